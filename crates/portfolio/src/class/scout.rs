//! Looks ahead of a search that goes size by size, with the solver's own methods for lattices.
//!
//! Those build a countermodel around the goal, and so reach sizes whose lattices are too many to walk.

use super::{Class, Knowledge};
use crate::{Limits, Verdict, solve};
use ortho_logic::Problem;
use ortho_models::Countermodel;
use ortho_structures::model::Model;

/// The search's work before the first look, which is about what the solver takes to start.
const PATIENCE: u64 = 5_000_000;
/// A look gets this work, which settles most problems of lattices, or the search's so far if that is more.
const LEAST_WORK: u64 = 400_000_000;
/// Each look starts anew, so the next waits until the search has had this many times its work.
const SPACING: u64 = 2;

#[derive(Default)]
pub struct Scout {
    /// The work of the search so far, and that of the last look.
    searched: u64,
    looked: u64,
    /// There is no model with fewer elements.
    pub floor: usize,
    /// The smallest that it has seen. It lacks the witnesses.
    pub model: Option<Model>,
}

impl Scout {
    /// Takes note of more work by the search, and looks ahead if that is due.
    pub fn follow(&mut self, work: u64, class: &Class, problem: &Problem, limits: Limits) {
        self.searched += work;
        let is_due = self.searched >= PATIENCE.max(SPACING * self.looked) && self.floor == 0;
        if !is_due || !matches!(class.knowledge, Knowledge::Found(_)) {
            return;
        }
        self.looked = LEAST_WORK.max(self.searched);
        let limits = Limits { work: self.looked, expects_failure: true, ..limits };
        match solve(problem.clone().into(), false, &Vec::new, &limits).verdict {
            Verdict::Proved(_) => self.floor = usize::MAX,
            Verdict::Refuted(refutation) => {
                if let Countermodel::Tables { model, smallest, .. } = refutation.countermodel.clone() {
                    self.floor = if smallest { model.size } else { 0 };
                    let Model { size, operations, relations, .. } = *model;
                    self.model = Some(Model { operations, relations, ..Model::bare(size) });
                }
            }
            Verdict::Unknown(_) => {}
        }
    }
}
