//! Countermodels among the subspaces of Q^n, by seeded random trials.
//!
//! Every finite modular ortholattice has factors of height two, so finite models miss most false laws of that
//! theory. Subspaces do not. They also embed in those of C^n, so they refute laws of Hilbert space.

mod plan;
#[cfg(test)]
mod tests;
mod trial;
mod values;

use ortho_check::format::{Certificate, Evidence};
use ortho_evidence::{Lemma, with_lemmas};
use ortho_logic::{Arena, Formula, Problem, Term, Theory};
use ortho_structures::model::Subspace;
use ortho_support::counted;
use ortho_support::meter::{Meter, Stop};
use ortho_support::scheduler::Scheduler;
use ortho_support::search::{Attempt, Progress, Search};
use plan::{Goal, is_leaf};
use std::sync::Arc;
use trial::Trial;
use values::Values;

/// A trial takes time cubic in the dimension, and past this one few would be made.
const DIMENSION_LIMIT: usize = 16;
/// The trials along one plan.
const BATCH: usize = 8;
/// Dimension n joins in once each lower one has had about n² times this work.
const HEAD_START: u64 = 100_000;
/// The share of the likeliest dimensions. The others get this divided by a number up to 13, all of which divide it.
const BEST_SHARE: u64 = 360_360;
/// After a success, the most work for each lower dimension, and then for smaller numbers.
const SHRINKING: u64 = 50_000_000;

/// A countermodel in the lattice of subspaces of Q^n.
#[derive(Clone, Debug)]
pub struct Subspaces {
    pub dimension: usize,
    /// Vectors that span each variable of the goal, and each application of an `op`.
    pub values: Vec<(Term, Vec<Vec<i64>>)>,
    /// Proofs that the axioms hold among subspaces.
    pub axioms: Vec<Arc<Lemma>>,
}

impl Subspaces {
    /// The value of each term that has one.
    pub fn of(&self, arena: &Arena, terms: &[Term]) -> Vec<Option<Subspace>> {
        let mut values = Values::new(arena, self.dimension);
        for (term, vectors) in &self.values {
            let exact = vectors.iter().map(|vector| vector.iter().map(|&entry| entry.into()).collect());
            values.set(*term, Subspace::span(self.dimension, exact));
        }
        terms.iter().map(|&term| values.of(term, &mut Meter::unlimited()).ok().flatten()).collect()
    }

    pub fn certificate(&self, problem: &Problem) -> Certificate {
        let values = self.values.iter().map(|(term, vectors)| (term.0, vectors.clone())).collect();
        let evidence = Evidence::Subspaces { dimension: self.dimension as u32, values, lemmas: Vec::new() };
        with_lemmas(problem, &self.axioms, evidence)
    }

    /// A measure of how hard the countermodel is to read: its dimension, and then the size of its numbers.
    fn bulk(&self) -> (usize, u128) {
        let entries = self.values.iter().flat_map(|value| value.1.iter().flatten());
        (self.dimension, entries.map(|entry| 1 + 2 * u128::from(entry.unsigned_abs())).sum())
    }
}

/// The search for [`Subspaces`]. It ignores the axioms, so the caller must show that they hold there.
pub struct Spans {
    goal: Goal,
    /// The leaves of the goal as it was stated.
    leaves: Vec<Term>,
    random: fastrand::Rng,
    dimensions: Scheduler<usize>,
    /// The work of all dimensions so far.
    spent: u64,
    /// For each dimension from 1, the trials that met the hypotheses.
    tested: [usize; DIMENSION_LIMIT],
}

impl Spans {
    /// Whether subspaces are models of the theory that the finite searches miss, and the goal can be evaluated in them.
    pub fn applies(Problem { theory, goal, .. }: &Problem) -> bool {
        let is_plain = |formula: &Formula| {
            !formula.has_quantifier() && !formula.atoms().iter().any(|atom| matches!(atom, Formula::Holds(..)))
        };
        (theory.is_hilbert() || (Theory::Mol.includes(*theory) && !theory.is_lawless()))
            && goal.formulas().all(is_plain)
    }

    pub fn new(problem: &Problem, meter: &mut Meter) -> Result<Self, Stop> {
        let mut leaves = problem.arena.subterms(problem.goal.terms());
        leaves.retain(|&term| is_leaf(&problem.arena, term));
        leaves.sort_by_key(|&term| problem.arena.name_of(term));
        let mut dimensions = Scheduler::default();
        for lower in 0..DIMENSION_LIMIT {
            // Most laws that fail do so in dimension 3 or 4, so the work falls off on both sides of those.
            let slowness = 1 + (2 * lower).abs_diff(5) as u64 / 2;
            let wait = HEAD_START * (lower * lower) as u64 / slowness;
            dimensions.add("dimension", BEST_SHARE / slowness, lower + 1).charge(wait.into());
        }
        Ok(Self {
            goal: Goal::new(problem, meter)?,
            leaves,
            random: fastrand::Rng::with_seed(0),
            dimensions,
            spent: 0,
            tested: [0; DIMENSION_LIMIT],
        })
    }

    fn batch(&mut self, dimension: usize, meter: &mut Meter) -> Result<Option<Subspaces>, Stop> {
        let plan = self.goal.plan(&mut self.random, meter)?;
        for _ in 0..BATCH {
            let mut trial = Trial::new(&self.goal, dimension, &mut self.random);
            let fails = trial.run(&plan, meter)?;
            self.tested[dimension - 1] += usize::from(fails.is_some());
            if fails != Some(true) {
                continue;
            }
            let mut values = Vec::new();
            for &leaf in &self.leaves {
                meter.spend(4 * values::work(dimension, 0))?;
                let basis = trial.values.of(self.goal.images[&leaf], meter)?.map(|value| value.short_basis());
                let small = |vector: &Vec<_>| vector.iter().map(|entry| i64::try_from(entry).ok()).collect();
                values.extend(basis.and_then(|basis| Some((leaf, basis.iter().map(small).collect::<Option<_>>()?))));
            }
            if values.len() == self.leaves.len() {
                return Ok(Some(Subspaces { dimension, values, axioms: Vec::new() }));
            }
        }
        Ok(None)
    }

    /// Tries the dimensions from the lowest up to that of `best` once more.
    fn shrink(&mut self, best: &mut Subspaces, meter: &mut Meter) -> Result<(), Stop> {
        // What was hard to find is hard to find again, and with few variables there is little to try.
        let (mut dimension, earned) = (1, self.spent / 4);
        while dimension <= best.dimension {
            let least = HEAD_START * (self.leaves.len() * dimension.pow(3)) as u64;
            let (work, start) = (least.max(earned).min(SHRINKING), meter.spent());
            while meter.spent() - start <= work {
                meter.spend(1000)?;
                if let Some(found) = self.batch(dimension, meter)?.filter(|found| found.bulk() < best.bulk()) {
                    *best = found;
                }
            }
            dimension += 1;
        }
        Ok(())
    }
}

impl Search<Subspaces> for Spans {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Subspaces>, Stop> {
        let (before, mut dimensions) = (meter.spent(), std::mem::take(&mut self.dimensions));
        let turn = dimensions.turn(meter, |&mut dimension, meter| self.batch(dimension, meter));
        (self.dimensions, self.spent) = (dimensions, self.spent + meter.spent() - before);
        let Some(mut found) = turn.map_or(Ok(None), |(_, found)| found)? else { return Ok(Progress::More) };
        // A limit that ends the shrinking leaves the countermodel as good as it was.
        _ = self.shrink(&mut found, meter);
        Ok(Progress::Found(found))
    }

    fn report(&self) -> Vec<Attempt> {
        let Some(lower) = self.tested.iter().rposition(|&tested| tested > 0) else { return Vec::new() };
        let assignments = counted(self.tested.iter().sum(), "assignment");
        vec![Attempt::new("subspaces", lower, format!("{assignments} of subspaces in dimensions up to {}", lower + 1))]
    }
}
