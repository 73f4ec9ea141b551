//! `ortho isofilter`

use super::Common;
use super::generate::Notation;
use super::io::{self, FILE_LIMIT, Outcome, say};
use crate::formats::{json, models};
use crate::model::{Element, Symmetry};
use crate::support::{joined, parallel};
use clap::Args;
use serde_json::json;
use std::path::PathBuf;

/// Drop isomorphic copies from a stream of models
#[derive(Args)]
#[command(after_help = "Example:\n  ortho random lattice --size 7 --number 5000 | ortho isofilter --canonical")]
pub struct Isofilter {
    /// Models in any format that `scan` reads
    #[arg(default_value = "-")]
    models: PathBuf,
    /// Print the canonical form of each, which isomorphic models share
    #[arg(long)]
    canonical: bool,
    /// Follow each with a comment that gives the order and generators of its automorphism group
    #[arg(long)]
    groups: bool,
    /// Print only the number of classes
    #[arg(long, conflicts_with_all = ["canonical", "groups"])]
    count: bool,
    /// Rewrite the models in this format
    #[arg(long, value_enum)]
    format: Option<Notation>,
}

fn cycles(permutation: &[Element]) -> String {
    let cycle = |start: usize| {
        std::iter::successors(Some(start), |&x| Some(permutation[x] as usize).filter(|&next| next != start))
            .collect::<Vec<_>>()
    };
    let cycles =
        (0..permutation.len()).map(cycle).filter(|cycle| cycle.len() > 1 && cycle.iter().min() == cycle.first());
    cycles.map(|cycle| format!("({})", joined(cycle, " "))).collect()
}

impl Isofilter {
    /// The model's class, and what to print if it is the first of it.
    fn classify(&self, text: String, common: Common) -> Result<(String, String), String> {
        let model = models::parse_model(&text)?;
        let symmetry = Symmetry::of(&model);
        let canonical = symmetry.canonical(&model);
        let class = Notation::Line.of_model(&canonical);
        let (shown, symmetry) = if self.canonical {
            (&canonical, self.groups.then(|| Symmetry::of(&canonical)))
        } else {
            (&model, self.groups.then_some(symmetry))
        };
        let notation =
            common.json.then_some(Notation::Json).or(self.format).or(self.canonical.then_some(Notation::Line));
        let plain = || notation.map_or(text, |notation| notation.of_model(shown));
        Ok((
            class,
            match symmetry {
                Some(group) if notation == Some(Notation::Json) => {
                    let mut object = json::model(shown);
                    object["automorphisms"] =
                        json!({ "order": group.order().to_string(), "generators": group.generators() });
                    object.to_string()
                }
                Some(group) => format!(
                    "{}\n% {} automorphisms{}",
                    plain(),
                    group.order(),
                    group.generators().iter().map(|each| format!(", {}", cycles(each))).collect::<String>()
                ),
                None => plain(),
            },
        ))
    }

    pub fn run(self, common: Common) -> Outcome {
        let (mut seen, mut status) = (hashbrown::HashSet::new(), 0);
        let records = super::scan::bundled(models::records(io::lines(&self.models)?, FILE_LIMIT));
        let work = |bundle: Vec<Outcome<models::Record>>| {
            bundle
                .into_iter()
                .map(|record| record.map(|record| (record.line, self.classify(record.text, common))))
                .collect::<Vec<_>>()
        };
        parallel::ordered(records, common.jobs(), work, |bundle| {
            let mut text = String::new();
            for classified in bundle {
                match classified? {
                    (_, Ok((class, shown))) => {
                        text.extend((seen.insert(class.into_boxed_str()) && !self.count).then(|| shown + "\n"))
                    }
                    (line, Err(cause)) => {
                        io::complain(&format!("{}:{line}: {cause}", io::name(&self.models)));
                        status = 2;
                    }
                }
            }
            io::emit(text.as_bytes())
        })?;
        if self.count { say(seen.len()) } else { Ok(()) }.map(|()| status)
    }
}
