//! `ortho isofilter`

use super::io::{self, Outcome, say};
use super::notation::Notation;
use super::options::Common;
use clap::Args;
use ortho_formats::line::Parsed;
use ortho_formats::{mace4, models};
use ortho_structures::model::{Element, Model, Symmetry, congruence};
use ortho_support::{joined, parallel};
use serde_json::{Value, json};
use std::path::PathBuf;

/// Drop isomorphic copies from a stream of models
#[derive(Args)]
#[command(after_help = "Example:\n  ortho random lattice --size 7 --number 5000 | ortho isofilter --canonical")]
pub struct Isofilter {
    /// Posets, or models in any format that `scan` reads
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
    /// Keep only the simple models: those with exactly two congruences
    #[arg(long)]
    simple: bool,
    /// Keep only the subdirectly irreducible models
    #[arg(long)]
    subdirectly_irreducible: bool,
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
    fn admits(&self, structure: &Parsed) -> Result<bool, String> {
        match structure {
            _ if !self.simple && !self.subdirectly_irreducible => Ok(true),
            Parsed::Poset(_) => Err("a poset that is no lattice has no operations, and so no congruences".into()),
            Parsed::Model(model) if self.simple => Ok(congruence::is_simple(model)),
            Parsed::Model(model) => Ok(congruence::is_subdirectly_irreducible(model)),
        }
    }

    /// The structure's class, and what to print if it is the first of it. `None` if a filter drops it.
    fn classify(&self, text: String, common: Common) -> Result<Option<(String, String)>, String> {
        let notation = self.format.or((self.canonical || common.json).then_some(Notation::Line));
        let notation = notation.map(|notation| notation.unless_json(common)).transpose()?;
        let structure = match models::parse(&text)? {
            Parsed::Poset(poset) => poset.lattice().map_or(Parsed::Poset(poset), |model| Parsed::Model(model.into())),
            model => model,
        };
        if !self.admits(&structure)? {
            return Ok(None);
        }
        let is_relabelled = self.canonical || notation == Some(Notation::Mace4);
        let (class, written, group) = match structure {
            Parsed::Model(model) => {
                let symmetry = Symmetry::of(&model);
                notation.map_or(Ok(()), |notation| notation.check(&model))?;
                // The spelling of a built-in operation does not part two classes.
                let canonical = Model { symbols: Default::default(), ..symmetry.canonical(&model) };
                let class = Notation::Line.of_model(&canonical);
                let mut shown = if self.canonical { Model { symbols: model.symbols, ..canonical } } else { *model };
                if notation == Some(Notation::Mace4) {
                    shown = shown.relabelled(&mace4::places(&shown));
                }
                let group = self.groups.then(|| if is_relabelled { Symmetry::of(&shown) } else { symmetry });
                (class, notation.map(|notation| notation.of_model(&shown)), group)
            }
            Parsed::Poset(poset) => {
                let symmetry = Symmetry::of_poset(&poset);
                let canonical = symmetry.canonical_poset(&poset);
                let shown = if self.canonical { &canonical } else { &poset };
                let written = notation.map(|notation| notation.of_poset(shown)).transpose()?;
                let group = self.groups.then(|| if is_relabelled { Symmetry::of_poset(shown) } else { symmetry });
                (Notation::Line.of_poset(&canonical)?, written, group)
            }
        };
        let shown = written.unwrap_or_else(|| models::passed_on(&text));
        let Some((order, generators)) = group.map(|group| (group.order(), group.generators())) else {
            return Ok(Some((class, shown)));
        };
        if notation == Some(Notation::Json) {
            let mut object: Value = serde_json::from_str(&shown).map_err(|error| error.to_string())?;
            object["automorphisms"] = json!({ "order": order.to_string(), "generators": generators });
            return Ok(Some((class, object.to_string())));
        }
        let plural = if generators.is_empty() { "" } else { "s" };
        let generators: String = generators.iter().map(|each| format!(", {}", cycles(each))).collect();
        let [open, close] = if notation == Some(Notation::Ua) { ["<!--", " -->"] } else { ["%", ""] };
        Ok(Some((class, format!("{shown}\n{open} {order} automorphism{plural}{generators}{close}"))))
    }

    pub fn run(self, common: Common) -> Outcome {
        let (mut seen, mut status) = (hashbrown::HashSet::new(), 0);
        let records = super::stream::bundled(io::records(&self.models)?);
        let [opening, closing] = self.format.filter(|_| !self.count && !common.json).map_or([""; 2], Notation::frame);
        io::emit(opening.as_bytes())?;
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
                    (_, Ok(None)) => {}
                    (_, Ok(Some((class, shown)))) => {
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
        io::emit(closing.as_bytes())?;
        // The classes among the models that could be read are not those of the file.
        if self.count && status == 0 { say(seen.len()) } else { Ok(()) }.map(|()| status)
    }
}
