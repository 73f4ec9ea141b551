//! `ortho laws`

use super::io::{self, Failure, Outcome, Progress, say};
use super::options::{Common, Effort};
use crate::api::identities::{Inquiry, Scope, Separation, stopped};
use crate::api::{Input, Structure};
use clap::Args;
use ortho_export::report;
use ortho_logic::Theory;
use ortho_support::meter::Stop;
use serde_json::json;
use std::path::PathBuf;

/// List the shortest laws that hold in some finite structures
#[derive(Args)]
#[command(after_help = "Examples:\n  ortho laws --models M3\n  ortho laws --models group.ua --separate loop.ua")]
pub struct Laws {
    /// A theory and axioms to take for granted [default: the laws of lattices or ortholattices, where they hold]
    #[arg(conflicts_with = "theory")]
    file: Option<PathBuf>,
    /// The structures, in any form that `scan` reads, or as names such as `M3,N5`
    #[arg(long, value_name = "FILE")]
    models: PathBuf,
    /// Find a law that tells them from these, in each direction, or show that one side lies in the other's variety
    #[arg(long, value_name = "FILE", conflicts_with = "quasi")]
    separate: Option<PathBuf>,
    /// A theory to take for granted
    #[arg(long)]
    theory: Option<Theory>,
    /// The most variables of a law
    #[arg(long, value_name = "N", default_value_t = Scope::default().variables)]
    variables: usize,
    /// The most operations on each side
    #[arg(long, value_name = "N", default_value_t = Scope::default().size)]
    size: usize,
    /// Also list quasi-identities with one hypothesis, and at most N operations in all [default: 5]
    #[arg(long, value_name = "N", num_args = 0..=1, require_equals = true, default_missing_value = "5")]
    quasi: Option<usize>,
    #[command(flatten)]
    effort: Effort,
}

/// What ends a listing early.
enum Interruption {
    Limit(Stop),
    Output(Failure),
}

impl From<Stop> for Interruption {
    fn from(stop: Stop) -> Self {
        Self::Limit(stop)
    }
}

impl Laws {
    /// `sides` has the file of each side, with its structures.
    fn separation(
        found: Option<Separation>,
        [(ours, _), (theirs, structures)]: [(&str, &[Structure]); 2],
        name: &str,
        common: Common,
    ) -> String {
        match found {
            _ if common.json => {
                let (law, model, assignment) = found.map_or_else(Default::default, |found| {
                    (Some(found.law), Some(found.model), Some(found.assignment))
                });
                json!({ "holds_in": ours, "against": theirs, "in_variety": law.is_none(), "law": law, "model": model, "assignment": assignment }).to_string()
            }
            Some(Separation { law, model, assignment }) => {
                let at = report::assignment(&structures[model - 1].model, &assignment);
                let at = if at.is_empty() { at } else { format!(" at {at}") };
                let which = if structures.len() > 1 { format!("model {model} of ") } else { String::new() };
                ortho_check::escaped(&format!(
                    "goal {name}: {law}  # holds in {ours}, and fails in {which}{theirs}{at}"
                ))
            }
            None => ortho_check::escaped(&format!("# {theirs} lies in the variety of {ours}")),
        }
    }

    pub fn run(self, common: Common) -> Outcome {
        let paths = Vec::from_iter([&self.models].into_iter().chain(&self.separate));
        if paths.iter().copied().chain(&self.file).filter(|path| io::is_stdin(path)).count() > 1 {
            return Err("only one file can come from standard input".into());
        }
        let sides = paths.iter().map(|path| io::models(path)).collect::<Outcome<Vec<_>>>()?;
        let (first, places) = (sides[0].len(), Vec::from_iter(sides.iter().flatten().map(|model| model.1.clone())));
        let structures = Vec::from_iter(sides.into_iter().flatten().map(|model| Structure::new(model.0)));
        let axioms =
            self.file.clone().map(Input::File).or(self.theory.map(|theory| format!("theory {theory}").as_str().into()));
        let scope = Scope { variables: self.variables, size: self.size, quasi: self.quasi, axioms };
        let (inquiry, limits) =
            (Inquiry::new(&structures, &scope, &|position| places[position].clone())?, self.effort.limits());
        (!common.json).then(|| inquiry.preamble()).into_iter().try_for_each(say)?;
        let progress = Progress::new(None);
        let outcome = match &self.separate {
            None => inquiry.laws(&limits, common.jobs(), |found| {
                let doubt = if found.independent { "" } else { "  # it may follow from those above" };
                let text = if common.json {
                    json!(found).to_string()
                } else {
                    format!("goal {}: {}{doubt}", found.name, found.law)
                };
                say(text).map_err(Interruption::Output)
            }),
            Some(others) => {
                let (names, meter) = ([&self.models, others].map(|path| io::name(path)), &mut limits.meter());
                let (ours, theirs) = ((&*names[0], &structures[..first]), (&*names[1], &structures[first..]));
                [("first", [ours, theirs]), ("second", [theirs, ours])].into_iter().try_for_each(|(name, sides)| {
                    let found = inquiry.separate(first, name == "second", meter)?;
                    say(Self::separation(found, sides, name, common)).map_err(Interruption::Output)
                })
            }
        };
        drop(progress);
        match outcome {
            Ok(()) => Ok(0),
            Err(Interruption::Output(failure)) => Err(failure),
            Err(Interruption::Limit(stop)) => {
                io::note(&format!("the answer is incomplete: {}", stopped(&limits, stop)));
                Ok(1)
            }
        }
    }
}
