//! A proof by the rules of order as a few calculations.
//!
//! The steps are first restated as chains of terms, in which each link applies one law at one place. Then each
//! chain is searched for again, among its terms and those near them. All of it takes a fixed amount of work.

mod chain;
mod distribution;
mod draft;
mod expansion;
mod forms;
mod moves;
mod search;
mod translate;

pub use chain::Ground;
pub use draft::Draft;
pub use moves::Sense;
pub use translate::{law_name, rule_name};

use forms::{Forms, Head};
use ortho_check::format::{self, Step};
use ortho_evidence::Loaded;
use ortho_logic::{Clause, Formula, Law, Node, Problem};
use ortho_support::meter::{Meter, Stop};
use std::collections::BTreeSet;

/// The terms that a search expands for each line that it could save, in each pass over the claims.
const EFFORTS: [usize; 3] = [2, 12, 60];
/// The work of restating the steps as chains.
const RESTATING: u64 = 100_000_000;

impl Draft {
    /// `None` if the theory is no lattice, or the steps or their terms are too large. `goal` is the clause that
    /// they prove. `meter` bounds the search for shorter chains.
    pub fn new(
        (problem, loaded): (&mut Problem, &Loaded),
        lemmas: &[(format::Clause, Vec<Step>)],
        (goal, steps): (&Clause, &[Step]),
        meter: &mut Meter,
    ) -> Option<Self> {
        let theory = Some(problem.theory).filter(|theory| theory.is_lattice())?;
        let stated = problem.arena.subterms(problem.axioms.iter().chain([goal]).flat_map(Clause::terms));
        let has_product = stated.iter().any(|&term| matches!(problem.arena.node(term), Node::Product(_)));
        let product = if theory.obeys(Law::Idempotent) && !has_product { Head::Meet } else { Head::Product };
        let (claims, results, names, givens, commuting) = Default::default();
        let mut draft = Self { forms: Forms::new(theory, product), claims, results, names, givens, commuting };
        draft.read_statement(&mut problem.arena, goal)?;
        translate::translate(
            &mut draft,
            problem,
            loaded,
            lemmas,
            (goal, steps),
            &mut Meter::unlimited().with_work(RESTATING),
        )?;
        // Whenever the work runs out, the draft is whole.
        _ = EFFORTS.into_iter().try_for_each(|effort| draft.shorten(goal, effort, meter));
        draft.splice();
        draft.multiply_out(goal);
        Some(draft)
    }

    /// One pass over the claims, from the last, since a new chain may do without those before it.
    fn shorten(&mut self, goal: &Clause, effort: usize, meter: &mut Meter) -> Result<(), Stop> {
        for (place, relation) in goal.claim.conjuncts().into_iter().enumerate() {
            if matches!(relation, Formula::Eq(..))
                && let Some(chain) = self.search(&self.results[place].clone(), true, effort, meter)?
            {
                let result = vec![self.claim(chain)];
                self.offer_result(place, result);
            }
        }
        let mut done = BTreeSet::new();
        while let Some(claim) = self.needed().into_iter().rev().find(|&claim| done.insert(claim)) {
            // Whatever cites an equation may rely on both its directions.
            let is_equal = self.claims[claim].is_equal();
            let found = self.search(&[claim], is_equal, effort, meter)?;
            self.offer(claim, found);
            if !is_equal && effort > EFFORTS[0] {
                let found = self.residuated(claim, effort, meter)?;
                self.offer(claim, found);
            }
            self.pay(meter)?;
        }
        self.splice();
        Ok(())
    }
}
