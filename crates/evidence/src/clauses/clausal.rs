//! A problem as clauses, which is where the methods for all of first-order logic start.

use super::definitions::{Definition, eliminate_predicates, unfold_operation};
use super::{ClauseId, Ledger, Reason};
use crate::Lemma;
use ortho_logic::{Clause, Formula, Problem, Structure};
use ortho_support::meter::{Meter, Stop};
use ortho_syntax::laws;
use std::sync::Arc;

/// The work of copying a lemma, for each term of its proof.
const IMPORT_WORK: usize = 500;
/// The bytes that copies of the problem take for each atom, before clausification starts to count.
const ATOM_BYTES: usize = 400;

#[derive(Clone)]
pub struct Clausal {
    pub ledger: Ledger,
    pub axioms: Vec<ClauseId>,
    pub denial: Vec<ClauseId>,
    /// The symbols that have been removed from the clauses, in the order of their removal.
    pub definitions: Vec<Definition>,
}

impl Clausal {
    /// Clausifies the axioms and the negated goal. The theory's laws are left out, and `<=` stays a relation.
    pub fn new(problem: &Problem, meter: &mut Meter) -> Result<Self, Stop> {
        Self::with_lemmas(problem, &[], meter)
    }

    /// As [`Clausal::new`], but no defined predicate is eliminated.
    pub fn as_written(problem: &Problem, meter: &mut Meter) -> Result<Self, Stop> {
        let atoms = problem.clauses().flat_map(Clause::formulas).map(|formula| formula.atoms().len());
        meter.fits(ATOM_BYTES * atoms.sum::<usize>())?;
        let mut ledger = Ledger::new(problem.clone());
        let (axioms, denial) = (ledger.axioms(meter)?, ledger.denial(meter)?);
        Ok(Self { ledger, axioms, denial, definitions: Vec::new() })
    }

    /// As [`Clausal::new`], with earlier goals among the axioms.
    pub fn with_lemmas(problem: &Problem, lemmas: &[Arc<Lemma>], meter: &mut Meter) -> Result<Self, Stop> {
        let Self { mut ledger, mut axioms, denial, .. } = Self::as_written(problem, meter)?;
        for lemma in lemmas {
            meter.spend(IMPORT_WORK * lemma.certificate.terms.len())?;
            if let Some(step) = ledger.import(lemma) {
                axioms.extend(ledger.clausify(step, meter)?);
            }
        }
        let mut clausal = Self { ledger, axioms, denial, definitions: Vec::new() };
        clausal.eliminate(false, meter).map(|()| clausal)
    }

    /// Removes the predicates, and on request the order, that the axioms make equivalent to a literal.
    pub fn eliminate(&mut self, with_order: bool, meter: &mut Meter) -> Result<(), Stop> {
        let lists = &mut [&mut self.axioms, &mut self.denial];
        self.definitions.extend(eliminate_predicates(&mut self.ledger, lists, with_order, meter)?);
        Ok(())
    }

    /// Adds the theory's laws to the axioms, and replaces `x <= y` by `x | y = y`.
    pub fn with_laws(mut self, meter: &mut Meter) -> Result<Self, Stop> {
        let (ledger, mut steps) = (&mut self.ledger, Vec::new());
        let theory = ledger.problem.theory;
        if !theory.has_order() {
            return Ok(self);
        }
        let [x, y] = [0, 1].map(|place| ledger.variable(place));
        let (below, equal) = (Formula::Le(x, y), Formula::Eq(ledger.arena().join(x, y), y));
        let order =
            [[&below, &equal], [&equal, &below]].map(|[from, to]| Clause::new("order", vec![from.clone()], to.clone()));
        let basis = laws::basis(theory).filter(|law| law.goal.is_horn());
        let basis: Vec<_> = basis.map(|law| law.goal.copied(&law.arena, ledger.arena())).collect();
        steps.extend(order.into_iter().chain(basis).map(|law| ledger.law(law)));
        if theory.has(Structure::Chain) {
            let literals = [below, Formula::Le(y, x)].map(|atom| ledger.literal(atom));
            steps.push(ledger.add(literals.into(), Reason::Total));
        }
        self.axioms.splice(0..0, steps);
        self.eliminate(true, meter).map(|()| self)
    }

    pub fn clauses(&self) -> impl Iterator<Item = ClauseId> {
        self.axioms.iter().chain(&self.denial).copied()
    }

    /// Removes each operation that an axiom defines, if `is_wanted` holds of the definition's head.
    pub fn unfold(
        &mut self,
        is_wanted: impl Fn(&Ledger, ortho_logic::Term) -> bool,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        loop {
            let ledger = &self.ledger;
            let definition = |(place, &step): (usize, &ClauseId)| {
                Some((place, ledger.as_definition(step, |head| is_wanted(ledger, head))?))
            };
            let Some((place, sides)) = self.axioms.iter().enumerate().rev().find_map(definition) else { return Ok(()) };
            let rule = self.axioms.remove(place);
            for step in self.axioms.iter_mut().chain(&mut self.denial) {
                *step = unfold_operation(&mut self.ledger, *step, (rule, sides), meter)?;
            }
            self.definitions.push(Definition::Operation(sides[0], sides[1]));
        }
    }
}
