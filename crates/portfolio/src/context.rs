//! What the lanes for one problem start from. Its clauses are made once, for the first lane that needs them.

use crate::limits::Limits;
use crate::order::{LemmaSource, Wishes};
use ortho_evidence::clauses::Clausal;
use ortho_logic::{Problem, Theory};
use ortho_models::Countermodel;
use ortho_models::finite::Graphs;
use ortho_superposition::{Strategy, eliminate_graphs};
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::Search;
use std::cell::OnceCell;
use std::sync::{Arc, Mutex};

pub struct Context<'a> {
    pub problem: &'a Arc<Problem>,
    pub limits: &'a Limits,
    pub wishes: Wishes,
    pub lemmas: LemmaSource<'a>,
    /// The theory that the axioms have been found to give.
    pub seen_as: Arc<Mutex<Option<Theory>>>,
    as_written: OnceCell<Clausal>,
    clausal: OnceCell<Clausal>,
    with_laws: OnceCell<Clausal>,
    with_lemmas: OnceCell<Clausal>,
}

impl<'a> Context<'a> {
    pub fn new(problem: &'a Arc<Problem>, limits: &'a Limits, wishes: Wishes, lemmas: LemmaSource<'a>) -> Self {
        let (seen_as, as_written, clausal, with_laws, with_lemmas) = Default::default();
        Self { problem, limits, wishes, lemmas, seen_as, as_written, clausal, with_laws, with_lemmas }
    }

    /// The clauses without defined predicates, and without the theory's laws.
    pub fn clausal(&self, meter: &mut Meter) -> Result<Clausal, Stop> {
        cached(&self.clausal, meter, |meter| {
            let mut clausal = self.as_written(meter)?;
            clausal.eliminate(false, meter)?;
            clausal = clausal.aimed();
            eliminate_graphs(&mut clausal, meter).map(|()| clausal)
        })
    }

    fn as_written(&self, meter: &mut Meter) -> Result<Clausal, Stop> {
        cached(&self.as_written, meter, |meter| Clausal::as_written(self.problem, meter))
    }

    pub fn with_laws(&self, meter: &mut Meter) -> Result<Clausal, Stop> {
        cached(&self.with_laws, meter, |meter| self.clausal(meter)?.with_laws(meter))
    }

    /// A search for finite models, from the clauses in which each functional relation is a partial operation.
    pub fn finite<S: Search<Countermodel>>(
        &self,
        start: fn(Clausal, usize, &mut Meter) -> Result<S, Stop>,
        meter: &mut Meter,
    ) -> Result<impl Search<Countermodel> + use<S>, Stop> {
        let graphs = Graphs::of(&self.with_laws(meter)?);
        let mut clausal = match graphs.is_empty() {
            true => self.with_laws(meter)?,
            false => Clausal::new(&graphs.encoded(self.problem), meter)?.aimed().with_laws(meter)?,
        };
        graphs.resolve(&mut clausal);
        Ok(start(clausal, self.limits.first_size, meter)?.map(move |mut found| {
            if let Countermodel::Tables { model, .. } = &mut found {
                graphs.decode(model);
            }
            found
        }))
    }

    /// The clauses that a strategy of saturation starts from. With `has_lemmas`, they may wait for earlier goals.
    pub fn for_strategy(&self, strategy: Strategy, has_lemmas: bool, meter: &mut Meter) -> Result<Clausal, Stop> {
        if strategy.keeps_predicates() {
            return self.as_written(meter)?.aimed().with_laws(meter);
        }
        if !has_lemmas {
            return self.with_laws(meter);
        }
        cached(&self.with_lemmas, meter, |meter| match meter.paused(self.lemmas) {
            lemmas if lemmas.is_empty() => self.with_laws(meter),
            lemmas => Clausal::with_lemmas(self.problem, &lemmas, meter)?.with_laws(meter),
        })
    }
}

/// A copy of the clauses in the cell, which are made if it is empty.
fn cached(
    cell: &OnceCell<Clausal>,
    meter: &mut Meter,
    make: impl FnOnce(&mut Meter) -> Result<Clausal, Stop>,
) -> Result<Clausal, Stop> {
    let clausal = match cell.get() {
        Some(clausal) => clausal,
        None => make(meter).map(|clausal| cell.get_or_init(|| clausal))?,
    };
    meter.spend(clausal.ledger.bytes() / 2).map(|()| clausal.clone())
}
