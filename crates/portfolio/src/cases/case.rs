//! One case: do its true relations give one of its false ones?

use crate::finding::Finding;
use crate::methods::Method;
use crate::order::{LemmaSource, OrderSearch, Wishes};
use ortho_evidence::{Builder, Lemma};
use ortho_logic::{Clause, Formula, Problem, Structure, Term};
use ortho_models::Countermodel;
use ortho_order::Table;
use ortho_order::distributive::{self, Decision};
use ortho_structures::model::Model;
use ortho_support::meter::{Meter, Stop};
use ortho_support::scheduler::Scheduler;
use ortho_support::search::{Attempt, Progress, Search};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The elements up to which a countermodel is written as tables where nothing else will do. The check is cubic.
const TABLE_SIZE: usize = 256;
/// The table is cubic, so a larger case is left to the procedures that its searches start with.
const TABLE_LIMIT: usize = 3000;

pub enum Outcome {
    Closed(Arc<Lemma>),
    /// It may break the clauses that the case does not know of.
    Model(Countermodel, bool),
    Open,
    Stuck,
}

pub struct Case<'a> {
    /// The claim is the conjunction of the false relations.
    pub problem: Problem,
    hints: Vec<Term>,
    wishes: Wishes,
    lemmas: LemmaSource<'a>,
    /// Whether the decision procedures have had their turn.
    has_begun: bool,
    /// A search for each false relation that is open, and the number of those that have been started.
    searches: Scheduler<OrderSearch<'a>>,
    started: usize,
    /// What the searches that have ended tried.
    attempts: Vec<Attempt>,
    pub spent: u64,
}

impl<'a> Case<'a> {
    pub fn new(problem: Problem, hints: Vec<Term>, wishes: Wishes, lemmas: LemmaSource<'a>) -> Self {
        let (searches, attempts) = Default::default();
        Self { problem, hints, wishes, lemmas, has_begun: false, searches, started: 0, attempts, spent: 0 }
    }

    /// The problem for one false relation. With `is_whole`, a countermodel must keep the others false too.
    fn part(&self, place: usize, is_whole: bool) -> Problem {
        let (goal, denied) = (&self.problem.goal, self.problem.goal.claim.parts());
        let others = denied
            .iter()
            .enumerate()
            .filter(|relation| is_whole && relation.0 != place)
            .map(|relation| relation.1.clone().negated());
        let hypotheses = goal.hypotheses.iter().cloned().chain(others).collect();
        self.problem.with_goal(&Clause::new(
            &goal.name,
            hypotheses,
            denied.get(place).cloned().unwrap_or(Formula::FALSE),
        ))
    }

    fn by_table(&mut self, meter: &mut Meter) -> Result<Outcome, Stop> {
        let (problem, theory) = (&self.problem, self.problem.theory);
        let mut table = Table::new(Builder::new(problem.clone()), &self.hints, meter)?;
        table.saturate(meter)?;
        let (derived, mut first): (Vec<_>, _) = (table.derived().collect(), 0);
        for (place, relation) in problem.goal.claim.parts().iter().enumerate() {
            let count = relation.inequalities().len();
            if derived[first..][..count].iter().all(|&is_derived| is_derived) {
                table.narrow(relation.clone(), first);
                return Ok(Outcome::Closed(
                    Lemma { problem: self.part(place, false), certificate: table.certificate(meter)? }.into(),
                ));
            }
            first += count;
        }
        // Where the cases have ordered all the atoms of a chain, the frame is a chain too.
        if !self.wishes.seeks_models
            && problem.axioms.is_empty()
            && (theory.is_lawless() || theory.has(Structure::Chain))
        {
            return Ok(Outcome::Model(Countermodel::Frame(table.frame(meter)?), true));
        }
        Ok(Outcome::Open)
    }

    /// Each false relation is either derived, or fails in a two-element algebra; then the product of those serves.
    fn by_two_values(&self, meter: &mut Meter) -> Result<Outcome, Stop> {
        let (theory, arena) = (self.problem.theory, &self.problem.arena);
        let variables = arena.variables(self.problem.goal.terms());
        let mut assignment: BTreeMap<_, _> =
            variables.iter().map(|&variable| (arena.name_of(variable).to_owned(), 0)).collect();
        let (two, mut product) = (distributive::two(theory), None::<Model>);
        for (place, relation) in self.problem.goal.claim.parts().iter().enumerate() {
            if product.as_ref().is_some_and(|model| model.truth(arena, relation, &assignment) == Some(false)) {
                continue;
            }
            let problem = self.part(place, false);
            match distributive::decide(&problem, meter)? {
                Decision::Proved(certificate) => {
                    return Ok(Outcome::Closed(Lemma { problem, certificate: *certificate }.into()));
                }
                Decision::Fails(values) if product.as_ref().is_none_or(|model| model.size < TABLE_SIZE) => {
                    assignment
                        .iter_mut()
                        .for_each(|(name, value)| *value = 2 * *value + values.get(name).unwrap_or(&0));
                    product = Some(product.map_or(two.clone(), |model| model.times(&two)));
                }
                _ => {}
            }
        }
        let is_plain =
            self.problem.axioms.is_empty() && self.problem.operations().is_empty() && !self.wishes.seeks_models;
        Ok(product
            .filter(|_| is_plain)
            .map_or(Outcome::Open, |model| Outcome::Model(Countermodel::new(model, assignment), true)))
    }

    fn decide(&mut self, meter: &mut Meter) -> Result<Outcome, Stop> {
        let (theory, count) = (self.problem.theory, self.problem.goal.claim.parts().len());
        // With one false relation, its search starts with the same procedures.
        let is_left = count == 1 && self.wishes.seeks_models;
        let is_tabled = theory.is_lattice() && !is_left && self.problem.arena.len() <= TABLE_LIMIT;
        match if is_tabled { self.by_table(meter)? } else { Outcome::Open } {
            Outcome::Open if theory.is_two_valued() && !is_left => self.by_two_values(meter),
            outcome => Ok(outcome),
        }
    }

    pub fn step(&mut self, meter: &mut Meter) -> Result<Outcome, Stop> {
        let before = meter.spent();
        meter.spend(20_000 + 200 * self.problem.arena.len())?;
        if !std::mem::replace(&mut self.has_begun, true) {
            return self.decide(meter);
        }
        // The searches start one at a time, and only the first seeks models.
        if self.started < self.problem.goal.claim.parts().len().max(1) {
            let wishes = Wishes { seeks_models: self.wishes.seeks_models && self.started == 0, ..self.wishes };
            let problem = self.part(self.started, wishes.seeks_models);
            self.searches.add(Method::Table.name(), 1, OrderSearch::new(problem.into(), wishes, self.lemmas));
            self.started += 1;
        }
        // The searches share one wait for a plainer proof.
        let has_waited = Some(self.spent) >= self.wishes.patience;
        let turn = self.searches.turn(meter, |order, meter| match order.held.take_if(|_| has_waited) {
            Some(certificate) => Ok(Progress::Found(Finding::Proof(certificate.into()))),
            None => order.step(meter),
        });
        let Some((place, progress)) = turn else { return Ok(Outcome::Stuck) };
        self.spent += meter.spent() - before;
        Ok(match progress? {
            Progress::More => Outcome::Open,
            Progress::Found(Finding::Proof(certificate)) => {
                let problem = Problem::clone(self.searches[place].search.problem());
                Outcome::Closed(Lemma { problem, certificate: *certificate }.into())
            }
            end => {
                let order = self.searches.remove(place);
                self.attempts.extend(order.report());
                let Progress::Found(Finding::Checked(refutation)) = end else { return Ok(Outcome::Open) };
                let countermodel = match refutation.countermodel {
                    Countermodel::Frame(frame) => Countermodel::tabulated(&frame, order.problem(), TABLE_SIZE),
                    tables => Some(tables),
                };
                countermodel.map_or(Outcome::Open, |countermodel| Outcome::Model(countermodel, refutation.is_final))
            }
        })
    }

    pub fn report(&self) -> Vec<Attempt> {
        [self.attempts.clone(), self.searches.report()].concat()
    }
}
