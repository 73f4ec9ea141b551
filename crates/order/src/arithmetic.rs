//! Decides goals of MV- and BL-algebras, by linear arithmetic in their generic chains.

use super::Decided;
use ortho_check::Error;
use ortho_check::format::{self, Case, Certificate, Evidence, Formula, Rule};
use ortho_check::linear::{self, Domain, Open};
use ortho_evidence::{Builder, Fact, Loaded, Simplex, assemble};
use ortho_logic::{Law, Node, Problem, Term};
use ortho_structures::model::{Chain, Implicit};
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Attempt, Progress, Search};
use std::cell::RefCell;

/// The work of the first try. The case analysis cannot be resumed, so each later try gets four times as much.
const FIRST_TURN: u64 = 20_000_000;
const CASE_BYTES: usize = 200;

/// The case analysis that refutes the conditions, or an open case that satisfies them. It is `None` if the numbers grow
/// too large.
pub fn cases(
    terms: &[format::Term],
    domain: Domain,
    conditions: &[(&Formula, bool)],
    meter: &mut Meter,
) -> Result<Option<Result<Vec<Case>, Open>>, Stop> {
    let (meter, mut simplex, mut cases) = (RefCell::new((meter, Ok(()))), Simplex::default(), Vec::new());
    let charge = |work: usize, bytes: usize| {
        let (meter, stop) = &mut *meter.borrow_mut();
        *stop = meter.spend(work).and(meter.fits(bytes));
        stop.map_err(|_| Error::Stopped)
    };
    let mut advise = |assumed: &[_], form: &_| {
        let case = simplex.advise(assumed, form)?;
        cases.push(case.clone());
        charge(500 + std::mem::take(&mut simplex.work), CASE_BYTES * cases.len()).map(|()| case)
    };
    let open = linear::open_case(terms, domain, conditions, &|work| charge(2 * work, 0), &mut advise);
    meter.into_inner().1?;
    Ok(open.ok().map(|open| open.map_or(Ok(cases), Err)))
}

/// The problem as a certificate states it.
pub fn stated(problem: &Problem) -> Certificate {
    assemble(problem, Vec::new(), Evidence::Proof { lemmas: Vec::new(), steps: Vec::new() })
}

pub struct Arithmetic {
    proof: Builder,
    stated: Certificate,
    loaded: Loaded,
    hypotheses: Vec<Fact>,
    facts: Vec<Fact>,
    turn: u64,
}

impl Arithmetic {
    pub fn new(problem: &Problem) -> Self {
        let (mut proof, stated) = (Builder::new(problem.clone()), stated(problem));
        let (loaded, hypotheses) = (Loaded::new(&stated, proof.arena()), proof.hypotheses());
        Self { proof, stated, loaded, hypotheses, facts: Vec::new(), turn: FIRST_TURN }
    }

    /// The finite chain in which a point of the open case lies.
    fn chain(&self, open: &Open, is_mv: bool) -> Option<Chain> {
        let (point, problem) = (Simplex::point(&open.assumed)?, &self.proof.problem);
        let (steps, level) = (point[0], |place: usize| if is_mv { 0 } else { point[place + 1] });
        let below_top = open.unknowns.iter().filter(|unknown| point[unknown.1] < steps);
        let levels: std::collections::BTreeSet<_> = below_top.map(|unknown| level(unknown.1)).chain([0]).collect();
        let top = steps.checked_mul(levels.len() as i32)?;
        let element = |place: usize| match point[place] {
            height if height == steps => top,
            height => steps * levels.range(..level(place)).count() as i32 + height,
        };
        let values: hashbrown::HashMap<_, _> =
            open.unknowns.iter().map(|&(term, place)| (self.loaded.term(term), element(place) as u32)).collect();
        let mut terms = problem.arena.subterms(problem.goal.terms());
        terms.retain(|&term| matches!(problem.arena.node(term), Node::Var(_) | Node::Op(..)));
        let values = terms.into_iter().map(|term| (term, values.get(&term).copied().unwrap_or(0))).collect();
        Some(Chain { steps: steps as u32, components: levels.len() as u32, values })
    }
}

impl Search<Decided> for Arithmetic {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Decided>, Stop> {
        let problem = &self.proof.problem;
        let Some(&claim) = problem.goal.claim.inequalities().get(self.facts.len()) else {
            return Ok(Progress::Found(Ok(self.proof.finish(&self.facts))));
        };
        let is_mv = problem.theory.obeys(Law::Involutive);
        let places: hashbrown::HashMap<_, _> =
            (0..self.stated.terms.len() as u32).map(|index| (self.loaded.term(index), index)).collect();
        let relation = |(low, high): (Term, Term)| Formula::Le(places[&low], places[&high]);
        let relations: Vec<_> = problem.goal.premises().into_iter().chain([claim]).map(relation).collect();
        let conditions: Vec<_> =
            relations.iter().zip(1..).map(|(relation, number)| (relation, number < relations.len())).collect();
        let domain = if is_mv { Domain::Mv } else { Domain::Bl };
        match meter.turn(self.turn, |meter| cases(&self.stated.terms, domain, &conditions, meter))? {
            None => self.turn *= 4,
            Some(None) => return Ok(Progress::Exhausted),
            Some(Some(Err(open))) => {
                let found = |chain| Progress::Found(Err(Implicit::Chain(chain)));
                return Ok(self.chain(&open, is_mv).map_or(Progress::Exhausted, found));
            }
            Some(Some(Ok(cases))) => {
                let rule = Rule::Linear((is_mv, cases).into());
                self.facts.push(self.proof.by_rule(rule, claim.into(), &self.hypotheses));
            }
        }
        Ok(Progress::More)
    }

    fn report(&self) -> Vec<Attempt> {
        vec![Attempt::new("arithmetic", 0, "linear arithmetic in chains")]
    }
}
