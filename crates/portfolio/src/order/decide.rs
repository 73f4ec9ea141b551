//! The procedures that decide: normal forms, the saturated table, and the two-element algebra.

use super::search::{EARLY, OrderSearch, TABULATED};
use ortho_check::format::Certificate;
use ortho_evidence::Builder;
use ortho_logic::{Law, Problem, Structure, Theory};
use ortho_models::Countermodel;
use ortho_normal::basis;
use ortho_order::distributive::{self, Decision};
use ortho_order::{Heyting, Table, bisemilattice, normal};
use ortho_structures::free;
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Attempt, Search};

/// Terms from which the quadratic and the propositional procedures go before the cubic one.
const LARGE: usize = 400;
/// Terms from which nobody reads a proof, so that Kripke frames go before the table and its plainer proofs.
const UNREADABLE: usize = 80;
/// Variables from which a SAT solver tries the two-element algebra sooner than a walk would.
const MANY: usize = 20;

/// Whether it is a goal of modular lattices whose hypotheses only order its variables, as a poset
/// whose free modular lattice is finite.
fn has_finite_free_model(problem: &Problem, meter: &mut Meter) -> Result<bool, Stop> {
    let (variables, pairs) = (problem.goal.free_variables(&problem.arena), problem.goal.premises());
    let place = |term| variables.iter().position(|&variable| variable == term);
    let is_plain =
        problem.theory.laws() == [Law::Modular] && problem.axioms.is_empty() && problem.operations().is_empty();
    let pairs = pairs.into_iter().map(|(low, high)| place(low).zip(place(high)));
    match pairs.collect::<Option<Vec<_>>>().filter(|_| is_plain && problem.goal.is_horn() && variables.len() <= LARGE) {
        Some(pairs) => free::is_modular_finite(variables.len(), &pairs, meter),
        None => Ok(false),
    }
}

impl OrderSearch<'_> {
    /// Keeps a countermodel that was made without regard to axioms and logic, if it fits them.
    pub(super) fn guess(&mut self, countermodel: Countermodel, meter: &mut Meter) -> Result<bool, Stop> {
        let fits = self.setting.wishes.seeks_models && self.offer(countermodel, meter)?.is_ok();
        if fits {
            // Without logic, nothing fails in a model with one element.
            self.setting.target.rule_out(usize::from(self.setting.target.problem.goal.claim.is_positive()));
        }
        Ok(fits)
    }

    fn propositional(&mut self, problem: &Problem, meter: &mut Meter) -> Result<Option<Certificate>, Stop> {
        match self.attempt(distributive::decide(problem, meter).map(Some))? {
            Some(Decision::Proved(certificate)) => return Ok(Some(*certificate)),
            Some(Decision::Fails(assignment)) if problem.operations().is_empty() => {
                self.guess(Countermodel::new(distributive::two(problem.theory), assignment), meter)?;
            }
            _ => {}
        }
        Ok(None)
    }

    /// A proof, if these procedures give one. They may leave a countermodel, and the table for the searches.
    pub(super) fn decide(&mut self, meter: &mut Meter) -> Result<Option<Certificate>, Stop> {
        let problem = &*self.setting.target.problem.clone();
        let (theory, wishes) = (problem.theory, self.setting.wishes);
        let (is_provable, is_large) = (problem.goal.claim.is_positive(), problem.arena.len() > LARGE);
        let is_propositional = is_provable && theory.is_two_valued();
        let weak_basis = theory
            .has_complement()
            .then(|| if theory.has(Structure::ExcludedMiddle) { Theory::Ocbsl } else { Theory::Dmbsl });
        let strong_basis = (theory.is_lattice() && is_large && !is_propositional).then(|| basis(theory));
        for basis in weak_basis.into_iter().chain(strong_basis).filter(|_| is_provable) {
            if let Some(certificate) = self.attempt(normal::prove(problem, basis, meter))? {
                return Ok(Some(certificate));
            }
        }
        if is_provable && problem.arena.len() > UNREADABLE && theory.obeys(Law::Idempotent) {
            // Unless the table is too large, the searches for small models get their chance too.
            let decided =
                meter.turn(if is_large { u64::MAX } else { EARLY }, |meter| Heyting::new(problem).finish(meter));
            match self.attempt(decided.map(Option::flatten))? {
                Some(Ok(certificate)) => return Ok(Some(certificate)),
                Some(Err(frame)) => _ = self.guess(Countermodel::described(frame, problem, TABULATED), meter)?,
                None => {}
            }
            if self.best.is_some() {
                return Ok(None);
            }
        }
        let mut table = None;
        if !theory.is_lattice() && is_provable {
            if !(problem.axioms.is_empty() && problem.goal.hypotheses.is_empty()) {
                if let Some(certificate) = self.attempt(bisemilattice::prove(problem, meter))? {
                    return Ok(Some(certificate));
                }
            } else if !self.notes.iter().any(|note| note.lacked_memory) {
                self.notes.push(Attempt::new("normal forms", 0, "normal forms, which differ, so the claim is false"));
            }
        } else if theory.is_lattice()
            && !problem.goal.formulas().any(|formula| formula.has_quantifier() && !is_provable)
            && !(is_large && is_propositional)
        {
            let saturated = Table::new(Builder::new(problem.clone()), &[], meter)
                .and_then(|mut table| table.saturate(meter).map(|()| Some(table)));
            table = self.attempt(saturated)?;
        }
        if let Some(table) = table.as_mut().filter(|table| is_provable && table.is_proved()) {
            return self.attempt(table.certificate(meter).map(Some));
        }
        if is_propositional && let Some(certificate) = self.propositional(problem, meter)? {
            return Ok(Some(certificate));
        }
        if is_provable
            && !is_propositional
            && wishes.seeks_models
            && problem.goal.free_variables(&problem.arena).len() > MANY
        {
            meter.turn(EARLY, |meter| self.propositional(problem, meter))?;
        }
        let is_a_model = self.best.is_none() && wishes.seeks_models && theory.is_lawless() && problem.axioms.is_empty();
        if let Some(table) = table.as_ref().filter(|_| is_a_model)
            && let Some(frame) = self.attempt(table.frame(meter).map(Some))?
        {
            let tables = Countermodel::tabulated(&frame, problem, TABULATED);
            if !tables.map_or(Ok(false), |tables| self.guess(tables, meter))? {
                self.guess(Countermodel::Frame(frame), meter)?;
            }
        }
        if self.best.is_none() && is_provable && !theory.has_complement() && has_finite_free_model(problem, meter)? {
            // Then M3 decides, so no larger model is sought, and the table stops growing.
            self.setting.target.ceiling.set(6);
            self.notes.push(Attempt::new("free", 0, "M3, which decides goals over this poset"));
        }
        self.setting.table = table.filter(|_| is_provable && wishes.seeks_proofs);
        self.setting.table.iter_mut().for_each(|table| table.lacks = wishes.lacks);
        Ok(None)
    }
}
