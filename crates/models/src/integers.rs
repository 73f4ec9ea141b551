//! Countermodels in the integers, for axioms such as those of lattice-ordered groups, which have no finite ones.
//!
//! Each operation is given one of a few meanings that random values do not rule out. Linear arithmetic then shows
//! the axioms, and finds values for the variables and the remaining constants.

use super::Countermodel;
use ortho_check::format::{self, Certificate, Meaning};
use ortho_check::linear::{Domain, failure};
use ortho_evidence::Simplex;
use ortho_logic::{Clause, Formula, Problem, Term};
use ortho_order::arithmetic::{cases, stated};
use ortho_structures::model::{Implicit, Integers};
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Progress, Search};
use std::collections::BTreeMap;
use std::sync::Arc;

/// A false axiom of this kind fails at most values, and at all but a few within this range.
const SAMPLES: usize = 24;
const RANGE: i32 = 4;
/// The work for the arithmetic of one choice of meanings.
const TURN: u64 = 100_000_000;

type Meanings = BTreeMap<String, Meaning>;

fn candidates(arity: usize) -> Vec<Meaning> {
    let linear = |all: &[&[i32]]| all.iter().map(|factors| Meaning::Linear(factors.to_vec())).collect();
    match arity {
        0 => linear(&[&[0]]),
        1 => linear(&[&[0, -1], &[0, 1]]),
        2 => [vec![Meaning::Min, Meaning::Max], linear(&[&[0, 1, 1], &[0, 1, -1], &[0, -1, 1]])].concat(),
        _ => Vec::new(),
    }
}

pub struct InIntegers {
    problem: Arc<Problem>,
    stated: Certificate,
    /// The operations that get a meaning. A constant that occurs only in ground axioms is solved for instead.
    operations: Vec<(String, usize)>,
    /// The stack of partial interpretations to try, each of an initial part of `operations`.
    open: Vec<Meanings>,
    random: fastrand::Rng,
}

impl InIntegers {
    pub fn new(problem: &Arc<Problem>) -> Self {
        let (arena, mut operations) = (&problem.arena, problem.operations());
        let general =
            problem.axioms.iter().map(Clause::terms).filter(|terms| !arena.variables(terms.clone()).is_empty());
        let spoken: Vec<_> = arena.subterms(general.flatten()).into_iter().map(|term| arena.name_of(term)).collect();
        operations.retain(|(name, arity)| *arity > 0 || spoken.contains(&&name[..]));
        // Those that the first axioms speak of come first, so that a wrong meaning shows early.
        operations
            .sort_by_cached_key(|operation| spoken.iter().position(|name| *name == operation.0).unwrap_or(usize::MAX));
        let open = if problem.predicates().is_empty() { vec![Meanings::new()] } else { Vec::new() };
        let random = fastrand::Rng::with_seed(0);
        Self { problem: problem.clone(), stated: stated(problem), operations, open, random }
    }

    /// Whether some random values break an axiom whose operations all have a meaning.
    fn breaks(&mut self, operations: &Meanings, axiom: usize, meter: &mut Meter) -> Result<bool, Stop> {
        let (arena, clause) = (&self.problem.arena, &self.problem.axioms[axiom]);
        let terms = arena.subterms(clause.terms());
        meter.spend(100 * terms.len())?;
        if !terms.iter().all(|&term| arena.is_var(term) || operations.contains_key(arena.name_of(term))) {
            return Ok(false);
        }
        let mut claim = &clause.claim;
        while let Formula::Forall(_, body) = claim {
            claim = body;
        }
        let mut model = Integers { operations: operations.clone(), cases: Vec::new(), assignment: BTreeMap::new() };
        meter.spend(100 * SAMPLES * terms.len())?;
        Ok((0..SAMPLES).any(|_| {
            let value = |&x: &Term| (arena.name_of(x).to_owned(), self.random.i32(-RANGE..=RANGE));
            model.assignment = terms.iter().filter(|&&term| arena.is_var(term)).map(value).collect();
            let values = model.values(arena, &terms);
            let truth = |formula: &Formula| {
                formula.truth(&|atom| match atom {
                    Formula::Eq(a, b) => Some(values.get(a)? == values.get(b)?),
                    _ => None,
                })
            };
            clause.hypotheses.iter().all(|hypothesis| truth(hypothesis) == Some(true)) && truth(claim) == Some(false)
        }))
    }

    fn complete(&self, mut operations: Meanings, meter: &mut Meter) -> Result<Option<Integers>, Stop> {
        let (Certificate { terms, axioms, statement, .. }, arena) = (&self.stated, &self.problem.arena);
        let is_ground = |axiom: &(&format::Clause, &Clause)| arena.variables(axiom.1.terms()).is_empty();
        let ground = axioms.iter().zip(&self.problem.axioms).filter(is_ground).map(|(axiom, _)| {
            let denied = axiom.hypotheses.iter().map(|hypothesis| format::Formula::Not(hypothesis.clone().into()));
            format::Formula::Or(denied.chain([axiom.claim.clone()]).collect())
        });
        let (ground, mut assignment): (Vec<_>, _) = (ground.collect(), BTreeMap::new());
        let conditions: Vec<_> = ground.iter().map(|fact| (fact, true)).chain(failure(statement)).collect();
        let Some(Err(open)) = cases(terms, Domain::Integers(&operations, &assignment), &conditions, meter)? else {
            return Ok(None);
        };
        let Some(point) = Simplex::point(&open.assumed) else { return Ok(None) };
        for (term, place) in open.unknowns {
            match &terms[term as usize] {
                format::Term::Op(name, _) => drop(operations.insert(name.clone(), Meaning::Linear(vec![point[place]]))),
                format::Term::Var(name) => drop(assignment.insert(name.clone(), point[place])),
                _ => {}
            }
        }
        let mut all = Vec::new();
        for axiom in axioms {
            let Some(Ok(proof)) =
                cases(terms, Domain::Integers(&operations, &BTreeMap::new()), &failure(axiom), meter)?
            else {
                return Ok(None);
            };
            all.push(proof);
        }
        Ok(Some(Integers { operations, cases: all, assignment }))
    }
}

impl Search<Countermodel> for InIntegers {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Countermodel>, Stop> {
        let Some(meanings) = self.open.pop() else { return Ok(Progress::Exhausted) };
        for axiom in 0..self.problem.axioms.len() {
            if self.breaks(&meanings, axiom, meter)? {
                return Ok(Progress::More);
            }
        }
        if let Some((name, arity)) = self.operations.get(meanings.len()) {
            let with = |meaning| meanings.clone().into_iter().chain([(name.clone(), meaning)]).collect();
            self.open.extend(candidates(*arity).into_iter().rev().map(with));
            return Ok(Progress::More);
        }
        // Without an order or without a sum, a finite model does as well, and says more.
        let has = |wanted: fn(&Meaning) -> bool| meanings.values().any(wanted);
        if !has(|meaning| !matches!(meaning, Meaning::Linear(_)))
            || !has(|meaning| matches!(meaning, Meaning::Linear(all) if all.len() > 2))
        {
            return Ok(Progress::More);
        }
        let model = meter.turn(TURN, |meter| self.complete(meanings, meter))?.flatten();
        Ok(model.map_or(Progress::More, |model| Progress::Found(Countermodel::Implicit(Implicit::Integers(model)))))
    }
}
