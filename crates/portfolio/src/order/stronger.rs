//! Where the axioms give the laws of a stronger theory, that theory's searches get the goal.
//!
//! Each law that is missing has a separate search, which ends at a small countermodel if it is false. Once one
//! is proved, the others start again in the strongest theory that is known.

use super::search::OrderSearch;
use super::setting::Wishes;
use crate::finding::Finding;
use ortho_check::format::Certificate;
use ortho_evidence::{Lemma, discharged};
use ortho_logic::{Clause, Formula, Law, Problem, Structure, Theory};
use ortho_support::meter::{Meter, Stop};
use ortho_support::scheduler::Scheduler;
use ortho_support::search::{Attempt, Progress, Search};
use ortho_syntax::laws;
use std::sync::Arc;

pub struct Stronger {
    problem: Problem,
    wishes: Wishes,
    theory: Theory,
    known: Vec<Arc<Lemma>>,
    /// The open laws, and the goal once a law is known. The search for each starts at its first turn.
    open: Scheduler<(Clause, Option<Box<OrderSearch<'static>>>)>,
}

/// Those of the theory's family that Horn laws can give, which totality is not.
fn family(start: Theory) -> impl Iterator<Item = Theory> {
    laws::family(start).filter(move |other| other.has(Structure::Chain) == start.has(Structure::Chain))
}

impl Stronger {
    pub fn new(problem: &Problem, wishes: Wishes) -> Self {
        let (mut problem, theory) = (problem.clone(), problem.theory);
        let mut laws: Vec<Law> = Vec::new();
        for law in family(theory).flat_map(Theory::laws) {
            laws.extend((!theory.obeys(law) && !laws.contains(&law)).then_some(law));
        }
        let mut open: Vec<_> = laws.iter().map(|law| law.clause(&mut problem.arena)).collect();
        if theory.is_ortho() && !theory.is_two_valued() {
            // This gives the distributive law at once, and having two variables it is far easier to prove.
            let [x, y] = ["x", "y"].map(|name| problem.arena.var(name));
            open.push(Clause::new("commutation", Vec::new(), Formula::commutes(&mut problem.arena, x, y)));
        }
        let wishes = Wishes { lacks: wishes.lacks, ..wishes.for_a_lemma() };
        let mut stronger = Self { problem, wishes, theory, known: Vec::new(), open: Scheduler::default() };
        open.into_iter().for_each(|law| _ = stronger.open.add("law", 1, (law, None)));
        stronger
    }

    fn learn(&mut self, lemma: Lemma) {
        self.known.push(lemma.into());
        let is_known = |law: &Law| {
            self.problem.theory.obeys(*law) || self.known.iter().any(|lemma| lemma.problem.goal.name == law.name())
        };
        let theories = family(self.theory).filter(|theory| theory.laws().iter().all(is_known));
        self.theory = theories.last().unwrap_or(self.theory);
        let goal = (self.known.len() == 1).then(|| self.problem.goal.clone());
        for clause in std::mem::take(&mut self.open).iter().map(|task| task.search.0.clone()).chain(goal) {
            self.open.add(if clause.says_the_same(&self.problem.goal) { "goal" } else { "law" }, 1, (clause, None));
        }
    }
}

impl Search<Certificate> for Stronger {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Certificate>, Stop> {
        let turn = self.open.turn(meter, |(goal, order), meter| {
            let order = order.get_or_insert_with(|| {
                let problem = Problem { theory: self.theory, ..self.problem.with_goal(goal) };
                let mut order = OrderSearch::new(problem.into(), self.wishes, &Vec::new);
                order.setting.lemmas = self.known.clone();
                order.into()
            });
            order.step(meter)
        });
        let Some((place, progress)) = turn else { return Ok(Progress::Exhausted) };
        let progress = progress?;
        if matches!(progress, Progress::More) {
            return Ok(Progress::More);
        }
        if let ((goal, Some(order)), Progress::Found(Finding::Proof(certificate))) = (self.open.remove(place), progress)
        {
            let lemma = Lemma { problem: Problem::clone(order.problem()), certificate: *certificate };
            if goal.says_the_same(&self.problem.goal) {
                return Ok(Progress::Found(discharged(&self.problem, &lemma.into(), self.known.iter())));
            }
            self.learn(lemma);
        }
        Ok(Progress::More)
    }

    fn report(&self) -> Vec<Attempt> {
        let words = format!("proofs in `{}`, whose laws the axioms give", self.theory);
        Vec::from_iter((self.theory != self.problem.theory).then(|| Attempt::new("stronger", self.known.len(), words)))
    }
}
