//! Saves a saturation as bytes, and goes on from them. The indices are not saved, but built again.

use super::Saturation;
use crate::clause::{ActiveClause, Inference};
use crate::passive::Passive;
use crate::splitter::Splitter;
use ortho_support::{mix, stable_hash};
use std::collections::VecDeque;

type State = (u64, Vec<ActiveClause>, VecDeque<Inference>, Passive, Splitter, bool, [usize; 2]);

impl Saturation {
    /// A hash of the strategy and the input, which decide what a saved state means.
    fn identity(&self) -> u64 {
        let symbols =
            self.inputs.iter().flat_map(|input| &input.cells).map(|cell| (cell.symbol() << 16 | cell.len()) as u64);
        symbols.fold(stable_hash(self.strategy.to_string().as_bytes()), |hash, symbol| mix(hash ^ symbol))
    }

    pub fn save(&self) -> Vec<u8> {
        let Self { active, unprocessed, passive, splitter, scratch, bytes, generated, .. } = self;
        let state =
            (self.identity(), &active.all, unprocessed, passive, splitter, scratch.has_dropped, [bytes, generated]);
        postcard::to_allocvec(&state).unwrap_or_default()
    }

    /// Takes the state that a saturation of the same clauses by the same strategy has saved, and ignores any other. It
    /// must not have advanced.
    pub fn restore(&mut self, saved: &[u8]) {
        let state = postcard::from_bytes::<State>(saved).ok().filter(|state| state.0 == self.identity());
        let Some((_, clauses, unprocessed, passive, splitter, has_dropped, counts)) = state else { return };
        (self.unprocessed, self.passive, self.splitter) = (unprocessed, passive, splitter);
        (self.scratch.has_dropped, [self.bytes, self.generated]) = (has_dropped, counts);
        self.passive.rebuild();
        self.splitter.rebuild();
        for (number, clause) in clauses.into_iter().enumerate() {
            if clause.lineage.depth == 0 && clause.lineage.is_from_goal {
                self.weights.add_goal(&clause.cells);
            }
            let is_alive = clause.is_alive;
            self.active.insert(clause);
            if is_alive {
                self.index(number, false);
            }
        }
    }
}
