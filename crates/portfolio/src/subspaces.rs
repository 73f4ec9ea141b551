//! The lane of subspaces. They count as a countermodel only if each axiom is proved to hold among them.

use crate::context::Context;
use crate::finding::Finding;
use crate::order::{OrderSearch, Wishes};
use ortho_evidence::Lemma;
use ortho_logic::{Clause, Problem, Theory};
use ortho_models::{Countermodel, Spans};
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Attempt, Progress, Search};
use std::sync::Arc;

/// The work for an axiom in each theory. A published law, however it is written, takes less.
const AXIOM_WORK: u64 = 100_000_000;

/// Most countermodels come within this work, so for that long the lane has this many times its share.
const EAGER: (u64, u64) = (50_000_000, 8);

pub struct Vouched {
    wishes: Wishes,
    problem: Arc<Problem>,
    spans: Spans,
    spent: u64,
    /// The axiom that ruled the subspaces out.
    obstacle: Option<String>,
}

impl Vouched {
    pub fn new(context: &Context, meter: &mut Meter) -> Result<Self, Stop> {
        let (problem, spans) = (context.problem.clone(), Spans::new(context.problem, meter)?);
        Ok(Self { wishes: context.wishes, problem, spans, spent: 0, obstacle: None })
    }

    fn prove(&self, axiom: &Clause, meter: &mut Meter) -> Result<Option<Arc<Lemma>>, Stop> {
        let has_complement = self.problem.theory.has_complement();
        let theories: &[_] = if has_complement { &[Theory::Hilbert, Theory::Mol] } else { &[Theory::Modular] };
        for &theory in theories.iter().filter(|_| axiom.claim.is_positive()) {
            let problem = Problem::extract(theory, &self.problem.arena, &[], axiom);
            if let Some(lemma) = OrderSearch::prove(problem, self.wishes, AXIOM_WORK, meter)? {
                return Ok(Some(lemma));
            }
        }
        Ok(None)
    }
}

impl Search<Finding> for Vouched {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Finding>, Stop> {
        let (before, progress) = (meter.spent(), self.spans.step(meter)?);
        self.spent += meter.spent() - before;
        let Progress::Found(mut found) = progress else { return Ok(Progress::More) };
        for axiom in &self.problem.axioms {
            let Some(lemma) = self.prove(axiom, meter)? else {
                self.obstacle = Some(axiom.name.clone());
                return Ok(Progress::Exhausted);
            };
            found.axioms.push(lemma);
        }
        Ok(Progress::Found(Countermodel::Subspaces(found).into()))
    }

    fn promise(&self) -> u64 {
        if self.spent < EAGER.0 { 100 * EAGER.1 } else { 100 }
    }

    fn report(&self) -> Vec<Attempt> {
        let Some(name) = &self.obstacle else { return self.spans.report() };
        let words = format!("subspaces, which break the goal but are not known to obey the axiom `{name}`");
        vec![Attempt::new("subspaces", 0, words)]
    }
}
