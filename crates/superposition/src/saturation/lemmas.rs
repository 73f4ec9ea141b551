//! What a saturation has derived on its way: short equations, which constrain a search for finite models, and other goals.

use super::{Saturation, input};
use crate::flat::{self, BANK};
use ortho_evidence::clauses::Ledger;
use ortho_logic::{Arena, Clause, Term};

impl Saturation {
    /// Whether the active clauses make this one redundant. They include the negated goal, so that is only a suggestion.
    pub fn subsumes(&mut self, arena: &Arena, clause: &Clause) -> bool {
        let symbols = self.active.rules.order.precedence.len();
        let flat = input::flat_hint(&mut self.signature, arena, clause);
        let Some(raw) = flat.filter(|cells| cells.iter().all(|cell| cell.symbol() < symbols)) else { return false };
        let mut cells = Vec::new();
        !self.active.simplify(&raw, true, &mut cells, &mut self.scratch) || self.is_joinable(&cells)
    }

    /// The derived equations of at most this many symbols that rest on no assertion, the shortest first.
    pub fn short_equations(&mut self, ledger: &mut Ledger, symbols: usize) -> Vec<[Term; 2]> {
        let variables = Vec::from_iter((0..BANK).map(|place| ledger.variable(place)));
        let mut found = Vec::from_iter(self.active.all.iter().filter(|clause| {
            let is_derived = clause.is_alive && clause.lineage.depth > 0 && clause.assertions.is_empty();
            let is_short = || flat::sides(&clause.cells).iter().map(|side| side.len()).sum::<usize>() <= symbols;
            is_derived && flat::is_equation(&clause.cells) && is_short()
        }));
        found.sort_by_key(|clause| clause.cells.len());
        let sides = found.iter().map(|clause| flat::sides(&clause.cells));
        sides.map(|sides| sides.map(|side| self.signature.term(ledger.arena(), side, &variables))).collect()
    }
}
