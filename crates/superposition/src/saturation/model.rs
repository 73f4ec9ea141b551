//! A saturated set of unit equations as a model (Janota, Rawson and Schulz, "Saturations as Explicit Models in
//! Equational Theories"). Its equations are convergent on ground terms, and the checker verifies that.

use super::Saturation;
use crate::convergent::normal_form;
use crate::flat::{self, BANK};
use ortho_evidence::clauses::Ledger;
use ortho_logic::{Formula, Rewriting, Term};

impl Saturation {
    /// The active equations, unless a clause or a symbol is of another kind. It is a model only if nothing is left to do.
    pub fn rewriting(&mut self, mut ledger: Ledger) -> Option<Rewriting> {
        let (order, variables) =
            (&self.active.rules.order, Vec::from_iter((0..BANK).map(|place| ledger.variable(place))));
        let mut symbols = Vec::from_iter(flat::TRUE + 1..order.precedence.len());
        symbols.sort_by_key(|&symbol| order.precedence[symbol]);
        let named = symbols.iter().map(|&symbol| self.signature.name(&ledger.problem.arena, symbol).map(str::to_owned));
        let mut precedence = named.collect::<Option<Vec<_>>>()?;
        let mut weights =
            Vec::from_iter(symbols.iter().map(|&symbol| order.weights.get(symbol).map_or(1, |&weight| weight.into())));
        // The symbols that no clause has go just above the least constant, which is made if there is none.
        let least =
            self.active.rules.least.and_then(|[least]| symbols.iter().position(|&symbol| symbol == least.symbol()));
        let mut others = Vec::from_iter(least.is_none().then(|| ledger.fresh("c")));
        others.extend(ledger.problem.operations().into_iter().map(|operation| operation.0));
        others.extend(ledger.constants.iter().map(|constant| ledger.problem.arena.name_of(constant.1).to_owned()));
        others.retain(|name| !precedence.contains(name));
        let place = least.map_or(0, |place| place + 1);
        weights.splice(place..place, others.iter().map(|_| 1));
        precedence.splice(place..place, others);
        weights.truncate(if order.is_lpo { 0 } else { usize::MAX });
        let mut equations = Vec::new();
        for clause in self.active.all.iter().filter(|clause| clause.is_alive) {
            flat::is_unit(&clause.cells).then_some(())?;
            let sides = flat::sides(&clause.cells).map(|side| self.signature.term(ledger.arena(), side, &variables));
            equations.extend(flat::is_equation(&clause.cells).then_some((sides, clause.unoriented == 0)));
        }
        let denials = ledger
            .problem
            .axioms
            .iter()
            .filter(|axiom| matches!(axiom.claim, Formula::Not(_)))
            .flat_map(|axiom| axiom.terms());
        let shown = [ledger.problem.arena.subterms(ledger.problem.goal.terms()), denials.collect()].concat();
        let normal_forms =
            shown.into_iter().filter_map(|term| Some((term, self.normal_form(&mut ledger, term)?))).collect();
        Some(Rewriting {
            assignment: ledger.constants,
            arena: ledger.problem.arena,
            precedence,
            weights,
            equations,
            normal_forms,
        })
    }

    /// The normal form of a term of the goal, with constants for its variables.
    fn normal_form(&mut self, ledger: &mut Ledger, term: Term) -> Option<Term> {
        let ground = ledger.problem.arena.substituted(term, &ledger.constants);
        normal_form(ledger.arena(), ground, (&mut self.signature, &self.active.rules), &mut self.scratch)
    }
}
