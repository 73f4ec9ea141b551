//! Guesses the set of support for a problem that states its negated goal among its axioms.

use super::{Clausal, ClauseId};
use hashbrown::HashSet;
use ortho_logic::Term;

impl Clausal {
    /// If the goal gave no clauses, these take their place: the negative clauses, and those with a constant that occurs
    /// in no law. A law is a clause with a variable and a positive literal.
    pub fn aimed(mut self) -> Self {
        let (ledger, arena) = (&self.ledger, &self.ledger.problem.arena);
        if !self.denial.is_empty() {
            return self;
        }
        let asserts = |step: ClauseId| ledger.literals(step).iter().any(|literal| literal.is_positive());
        let laws = self.axioms.iter().filter(|&&step| asserts(step) && !ledger.variables(step).is_empty());
        let in_laws: HashSet<_> = arena.subterms(laws.flat_map(|&step| ledger.terms(step))).into_iter().collect();
        let is_goal_constant =
            |term: Term| !arena.is_var(term) && arena.arguments(term).is_empty() && !in_laws.contains(&term);
        let is_goal =
            |&step: &ClauseId| !asserts(step) || arena.subterms(ledger.terms(step)).into_iter().any(is_goal_constant);
        (self.denial, self.axioms) = self.axioms.iter().copied().partition(is_goal);
        self
    }
}
