//! Where the axioms give the laws of a stronger theory, that theory's searches get the goal.
//!
//! Each law that is missing has a search of its own, which ends at a small countermodel if it is false. Once one
//! is proved, the others start again in the strongest theory that is known.

use super::{OrderSearch, Wishes};
use crate::race::Finding;
use ortho_check::format::Certificate;
use ortho_evidence::{Lemma, discharged};
use ortho_logic::{Clause, Formula, Law, Problem, Structure, Theory};
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Progress, Search};
use ortho_syntax::laws;
use std::sync::Arc;

pub struct Stronger {
    problem: Problem,
    wishes: Wishes,
    theory: Theory,
    known: Vec<Arc<Lemma>>,
    /// The open laws, and the goal once one is known. Each has its search and the work of that.
    open: Vec<(Clause, Option<Box<OrderSearch<'static>>>, u64)>,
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
        let wishes = Wishes {
            seeks_models: true,
            expects_failure: false,
            shrinks: false,
            patience: None,
            is_helper: true,
            ..wishes
        };
        Self { problem, wishes, theory, known: Vec::new(), open: open.into_iter().map(|law| (law, None, 0)).collect() }
    }

    fn learn(&mut self, lemma: Lemma) {
        self.known.push(lemma.into());
        let is_known = |law: &Law| {
            self.problem.theory.obeys(*law) || self.known.iter().any(|own| own.problem.goal.name == law.name())
        };
        self.theory = family(self.theory).filter(|own| own.laws().iter().all(is_known)).last().unwrap_or(self.theory);
        self.open.iter_mut().for_each(|own| (own.1, own.2) = (None, 0));
        if self.known.len() == 1 {
            self.open.push((self.problem.goal.clone(), None, 0));
        }
    }
}

impl Search<Certificate> for Stronger {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Certificate>, Stop> {
        let Some(place) = (0..self.open.len()).min_by_key(|&place| self.open[place].2) else {
            return Ok(Progress::Exhausted);
        };
        let ((goal, order, spent), before) = (&mut self.open[place], meter.spent());
        let order = order.get_or_insert_with(|| {
            let problem = Problem { theory: self.theory, ..self.problem.with_goal(goal) };
            let mut order = OrderSearch::new(problem.into(), self.wishes, &Vec::new);
            order.setting.lemmas = self.known.clone();
            order.into()
        });
        let progress = order.step(meter)?;
        *spent += 1 + meter.spent() - before;
        if matches!(progress, Progress::More) {
            return Ok(Progress::More);
        }
        let (problem, is_goal) =
            (Problem::clone(&order.setting.target.problem), goal.says_the_same(&self.problem.goal));
        self.open.remove(place);
        if let Progress::Found(Finding::Proof(certificate)) = progress {
            let lemma = Lemma { problem, certificate: *certificate };
            if is_goal {
                return Ok(Progress::Found(discharged(&self.problem, &lemma.into(), self.known.iter())));
            }
            self.learn(lemma);
        }
        Ok(Progress::More)
    }

    fn report(&self) -> String {
        match self.theory == self.problem.theory {
            true => String::new(),
            false => format!("proofs in `{}`, whose laws the axioms give", self.theory),
        }
    }
}
