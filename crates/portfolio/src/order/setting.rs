//! What the searches of an order table start from, and the form of a row of their schedule.

use crate::methods::{Method, Methods};
use ortho_check::format::Certificate;
use ortho_evidence::Lemma;
use ortho_models::{Countermodel, Target};
use ortho_order::{Decided, Lacks, Table};
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::Search;
use std::sync::Arc;
use std::time::Duration;

/// What the caller wants of a search.
#[derive(Clone, Copy)]
pub struct Wishes {
    pub schedule: &'static [Row],
    pub methods: Methods,
    /// If false, only the decision procedures may prove.
    pub seeks_proofs: bool,
    pub seeks_models: bool,
    pub expects_failure: bool,
    pub shrinks: bool,
    pub first_size: usize,
    pub lacks: Lacks,
    /// How long after the time is up a check may still end.
    pub grace: Duration,
    /// The work for which a decision under prelinearity waits for a proof by the plain rules. `None` if a proof by
    /// arithmetic is of no use, as where it must be restated.
    pub patience: Option<u64>,
    /// It serves another search, so it starts no searches of that kind itself.
    pub is_helper: bool,
}

impl Wishes {
    /// For a lemma that another search needs: by any method, with a proof by the plain rules.
    pub fn for_a_lemma(self) -> Self {
        Self {
            methods: Methods::ALL,
            seeks_proofs: true,
            seeks_models: true,
            expects_failure: false,
            shrinks: false,
            first_size: 1,
            lacks: Lacks::default(),
            patience: None,
            is_helper: true,
            ..self
        }
    }

    /// The checker's word, unless the time or a cancellation ends the check.
    pub fn check(&self, certificate: &Certificate, meter: &mut Meter) -> Result<Result<(), ortho_check::Error>, Stop> {
        match ortho_check::check_until(certificate, &|| meter.is_over(self.grace)) {
            Err(ortho_check::Error::Stopped) => Err(meter.check().err().unwrap_or(Stop::Time)),
            checked => Ok(checked.map(drop)),
        }
    }
}

pub enum Finder {
    Proof(Box<dyn Search<Certificate>>),
    Model(Box<dyn Search<Countermodel>>),
    Decision(Box<dyn Search<Decided>>),
}

/// What the searches start from.
pub struct Setting {
    pub target: Target,
    pub wishes: Wishes,
    /// The saturated table, if proofs are sought.
    pub table: Option<Table>,
    pub lemmas: Vec<Arc<Lemma>>,
}

/// When a search joins in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    Start,
    /// The first searches have not settled the goal at once, so it is worth its lemmas and other styles.
    Stalled,
    /// Small models have had their chance, so the work shifts to proofs.
    Late,
}

pub struct Row {
    pub method: Method,
    pub phase: Phase,
    pub is_for_models: bool,
    /// 0 where the problem lacks what it needs.
    pub share: fn(&Setting) -> u64,
    pub start: fn(&Setting, &mut Meter) -> Result<Option<Finder>, Stop>,
}
