//! What the lanes for one problem start from. Its clauses are made once, for the first lane that needs them.

use crate::limits::Limits;
use crate::order::{LemmaSource, Wishes};
use ortho_evidence::clauses::Clausal;
use ortho_logic::{Problem, Theory};
use ortho_support::meter::{Meter, Stop};
use std::cell::OnceCell;
use std::sync::{Arc, Mutex};

pub struct Context<'a> {
    pub problem: &'a Arc<Problem>,
    pub limits: &'a Limits,
    pub wishes: Wishes,
    pub lemmas: LemmaSource<'a>,
    /// The theory that the axioms have been found to give.
    pub seen_as: Arc<Mutex<Option<Theory>>>,
    clausal: OnceCell<Clausal>,
    with_lemmas: OnceCell<Clausal>,
}

impl<'a> Context<'a> {
    pub fn new(problem: &'a Arc<Problem>, limits: &'a Limits, wishes: Wishes, lemmas: LemmaSource<'a>) -> Self {
        let (seen_as, clausal, with_lemmas) = Default::default();
        Self { problem, limits, wishes, lemmas, seen_as, clausal, with_lemmas }
    }

    pub fn clausal(&self, meter: &mut Meter) -> Result<Clausal, Stop> {
        let clausal =
            self.clausal.get().cloned().map_or_else(|| Clausal::new(self.problem, meter).map(Clausal::aimed), Ok)?;
        meter.spend(clausal.ledger.bytes() / 2)?;
        Ok(self.clausal.get_or_init(|| clausal).clone())
    }

    pub fn with_laws(&self, meter: &mut Meter) -> Result<Clausal, Stop> {
        self.clausal(meter)?.with_laws(meter)
    }

    pub fn with_lemmas(&self, meter: &mut Meter) -> Result<Clausal, Stop> {
        if self.with_lemmas.get().is_none() {
            let lemmas = meter.paused(self.lemmas);
            let clausal = if lemmas.is_empty() {
                self.clausal(meter)?
            } else {
                Clausal::with_lemmas(self.problem, &lemmas, meter)?
            };
            let clausal = clausal.with_laws(meter)?;
            return Ok(self.with_lemmas.get_or_init(|| clausal).clone());
        }
        self.with_lemmas.get().cloned().ok_or(Stop::Work)
    }
}
