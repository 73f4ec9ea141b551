//! How a law of Hilbert space fares in the neighbouring theories.
//!
//! A proof in `mol` rules out a countermodel of subspaces, and a finite countermodel in `oml` rules out a proof in that
//! theory. Neither is a verdict, but each explains why there is none.

use crate::finding::Finding;
use crate::order::{OrderSearch, Wishes};
use ortho_logic::{Problem, Theory};
use ortho_models::{Countermodel, Spans, Subspaces};
use ortho_structures::model::{Model, well_known_name};
use ortho_support::counted;
use ortho_support::meter::{Meter, Stop};
use ortho_support::scheduler::Scheduler;
use ortho_support::search::{Attempt, Progress, Search};
use std::sync::Arc;

pub struct Neighbours {
    problem: Arc<Problem>,
    wishes: Wishes,
    searches: Scheduler<OrderSearch<'static>>,
    notes: Vec<Attempt>,
}

impl Neighbours {
    pub fn new(problem: &Arc<Problem>, wishes: Wishes) -> Self {
        let mut searches = Scheduler::default();
        for (theory, seeks_proofs) in [(Theory::Oml, false), (Theory::Mol, true)] {
            let wishes = Wishes { seeks_proofs, seeks_models: !seeks_proofs, is_helper: false, ..wishes.for_a_lemma() };
            let problem = Problem { theory, ..Problem::clone(problem) };
            searches.add(theory.name(), 1, OrderSearch::new(problem.into(), wishes, &Vec::new));
        }
        Self { problem: problem.clone(), wishes, searches, notes: Vec::new() }
    }

    /// The two-element lattice is that of a line, so what fails in it is refuted, if no axiom is in the way.
    fn on_a_line(&self, countermodel: &Countermodel) -> Option<Subspaces> {
        let Countermodel::Tables { model, assignment, .. } = countermodel else { return None };
        let Problem { arena, goal, axioms, .. } = &*self.problem;
        let mut values = Vec::from_iter(model.values(arena, &goal.terms(), assignment));
        values.retain(|&(term, _)| !arena.name_of(term).is_empty());
        values.sort_by_key(|&(term, _)| (arena.name_of(term), term));
        let values =
            values.into_iter().map(|(term, value)| (term, vec![vec![1]; (value == model.one).into()])).collect();
        (model.size == 2 && axioms.is_empty() && Spans::applies(&self.problem)).then_some(Subspaces {
            dimension: 1,
            values,
            axioms: Vec::new(),
        })
    }
}

fn hint(model: &Model) -> String {
    let name = well_known_name(model).or(model.diagram.as_ref().map(ToString::to_string));
    let name = name.map(|name| format!(" ({name})")).unwrap_or_default();
    format!(
        "finite lattices (a hint, and no refutation: it fails in an orthomodular lattice of {}{name}, which `theory oml` shows)",
        counted(model.size, "element")
    )
}

impl Search<Finding> for Neighbours {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Finding>, Stop> {
        let Some((place, progress)) = self.searches.turn(meter, OrderSearch::step) else {
            return Ok(Progress::Exhausted);
        };
        match progress? {
            Progress::More => return Ok(Progress::More),
            Progress::Found(Finding::Checked(refutation)) => {
                if let Some(subspaces) = self.on_a_line(&refutation.countermodel) {
                    return Ok(Progress::Found(Countermodel::Subspaces(subspaces).into()));
                }
                if let Countermodel::Tables { model, .. } = &refutation.countermodel {
                    self.notes.push(Attempt::new("oml", 0, hint(model)));
                }
            }
            Progress::Found(Finding::Proof(certificate)) if self.wishes.check(&certificate, meter)?.is_ok() => {
                self.notes.push(Attempt::new("mol", 0, "`mol`, which proves it, so it holds in every finite dimension"))
            }
            _ => {}
        }
        self.searches.remove(place);
        Ok(Progress::More)
    }

    fn report(&self) -> Vec<Attempt> {
        self.notes.clone()
    }
}
