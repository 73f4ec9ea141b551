//! The methods for a theory with an order: first those that decide, and then the searches in turns.

mod chains;
mod decide;
mod stronger;

pub use chains::Chains;
pub use stronger::Stronger;

use super::race::{FAVOUR, Finding};
use super::schedule::{Phase, SEARCHES};
use super::{LemmaSource, Refutation};
use ortho_check::format::{Certificate, Evidence};
use ortho_evidence::Lemma;
use ortho_logic::{Law, Problem, Theory};
use ortho_models::{Countermodel, Target};
use ortho_order::{Decided, Lacks, Table};
use ortho_support::joined;
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Progress, Search};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

/// Work before a goal gets lemmas and other styles, and work to spend on making a countermodel smaller.
const ALONE: u64 = 5_000_000;
const SHRINKING: u64 = 400_000_000;
/// Work within which small countermodels show up.
const EARLY: u64 = 150_000_000;
/// Work within which the Greechie diagrams that break the known laws show up.
const SAMPLING: u64 = 150_000_000;
/// A frame whose lattice is no larger is given as tables.
pub const TABULATED: usize = 64;
/// How many times their share the proofs of a theory without laws get once it is late.
const LATE_FAVOUR: u64 = 20;

/// What the caller wants of a search.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wishes {
    /// If false, only the decision procedures may prove.
    pub seeks_proofs: bool,
    pub seeks_models: bool,
    pub expects_failure: bool,
    pub shrinks: bool,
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
    pub target: Rc<Target>,
    pub wishes: Wishes,
    /// The saturated table, if proofs are sought.
    pub table: Option<Table>,
    pub lemmas: Vec<Arc<Lemma>>,
}

struct Entry {
    finder: Finder,
    /// Its share of the work, and what it has used divided by that.
    share: u64,
    used: u64,
    /// Work that it may do out of turn.
    credit: u64,
    is_done: bool,
}

pub struct OrderSearch<'a> {
    setting: Setting,
    lemmas: LemmaSource<'a>,
    /// `None` until the decision procedures have run.
    phase: Option<Phase>,
    /// The work of the searches.
    spent: u64,
    entries: Vec<Entry>,
    best: Option<(Countermodel, Certificate)>,
    /// A decision's proof that waits for a plainer one.
    pub held: Option<Certificate>,
    notes: Vec<String>,
    /// The memory limit ended one search and not all.
    pub has_lacked_memory: bool,
}

impl<'a> OrderSearch<'a> {
    pub fn new(problem: Arc<Problem>, mut wishes: Wishes, lemmas: LemmaSource<'a>) -> Self {
        wishes.seeks_models &= problem.predicates().is_empty() && !problem.theory.is_hilbert();
        let setting = Setting { target: Target::new(problem).into(), wishes, table: None, lemmas: Vec::new() };
        Self {
            setting,
            lemmas,
            phase: None,
            spent: 0,
            entries: Vec::new(),
            best: None,
            held: None,
            notes: Vec::new(),
            has_lacked_memory: false,
        }
    }

    /// A proof within `work`, not yet checked, for use in another.
    pub fn prove(problem: Problem, lacks: Lacks, work: u64, meter: &mut Meter) -> Result<Option<Arc<Lemma>>, Stop> {
        let wishes = Wishes { seeks_proofs: true, seeks_models: true, lacks, is_helper: true, ..Wishes::default() };
        let mut order = OrderSearch::new(problem.clone().into(), wishes, &Vec::new);
        Ok(match meter.turn(work, |meter| order.finish(meter))?.flatten() {
            Some(Finding::Proof(certificate)) => Some(Lemma { problem, certificate: *certificate }.into()),
            _ => None,
        })
    }

    /// Keeps a countermodel if the checker accepts it.
    fn offer(&mut self, countermodel: Countermodel, meter: &mut Meter) -> Result<Result<(), ortho_check::Error>, Stop> {
        let certificate = countermodel.certificate(&self.setting.target.problem);
        Ok(self.setting.wishes.check(&certificate, meter)?.map(|()| self.keep(countermodel, certificate)))
    }

    fn keep(&mut self, countermodel: Countermodel, certificate: Certificate) {
        let size = if let Countermodel::Tables { model, .. } = &countermodel { model.size } else { usize::MAX - 1 };
        self.setting.target.ceiling.set(size);
        self.best = Some((countermodel, certificate));
    }

    /// Runs one procedure. If it runs out of memory, the others still get their chance.
    fn attempt<T>(&mut self, result: Result<Option<T>, Stop>) -> Result<Option<T>, Stop> {
        if result.as_ref().is_err_and(|&stop| stop == Stop::Memory) {
            self.has_lacked_memory = true;
            return Ok(None);
        }
        result
    }

    fn enter(&mut self, phase: Phase, meter: &mut Meter) -> Result<(), Stop> {
        let (wishes, theory) = (self.setting.wishes, self.setting.target.problem.theory);
        self.phase = Some(phase);
        if phase == Phase::Stalled {
            self.setting.lemmas.extend(meter.paused(self.lemmas));
            self.setting.lemmas.retain(|lemma| matches!(lemma.certificate.evidence, Evidence::Proof { .. }));
        }
        for row in SEARCHES.iter().filter(|row| row.phase == phase) {
            let is_wanted = if row.is_for_models { wishes.seeks_models } else { self.setting.table.is_some() };
            let favour = if wishes.expects_failure && row.is_for_models { FAVOUR } else { 1 };
            let share = if is_wanted { favour * (row.share)(&self.setting) } else { 0 };
            let finder = if share > 0 { self.attempt((row.start)(&self.setting, meter))? } else { None };
            let used = self.entries.iter().filter(|entry| !entry.is_done).map(|entry| entry.used).min().unwrap_or(0);
            self.entries.extend(finder.map(|finder| Entry { finder, share, used, credit: 0, is_done: false }));
        }
        if phase == Phase::Late && theory.is_lawless() {
            let proofs = self.entries.iter_mut().filter(|entry| matches!(entry.finder, Finder::Proof(_)));
            proofs.for_each(|entry| entry.share *= LATE_FAVOUR);
        }
        if phase == Phase::Late && theory.is_just_orthomodular() && self.setting.target.problem.operations().is_empty()
        {
            // The quick proofs are past, so the diagrams, which are the last of the models, may catch up.
            let diagrams = self.entries.iter_mut().rfind(|entry| matches!(entry.finder, Finder::Model(_)));
            diagrams.into_iter().for_each(|entry| entry.credit = SAMPLING);
        }
        Ok(())
    }

    /// One step of the search that has had least of its share.
    fn turn(&mut self, meter: &mut Meter) -> Result<Option<Certificate>, Stop> {
        let Some(entry) = self.entries.iter_mut().filter(|entry| !entry.is_done).min_by_key(|entry| entry.used) else {
            return Ok(None);
        };
        let before = meter.spent();
        meter.spend(100)?;
        let result = match &mut entry.finder {
            Finder::Proof(search) => search.step(meter).map(|progress| progress.map(Ok)),
            Finder::Model(search) => search.step(meter).map(|progress| progress.map(Err)),
            Finder::Decision(search) => {
                let described = |found| Countermodel::described(found, &self.setting.target.problem, TABULATED);
                search.step(meter).map(|progress| progress.map(|decided| decided.map_err(described)))
            }
        };
        let work = meter.spent() - before;
        self.spent += work;
        entry.used += work.saturating_sub(entry.credit) / entry.share;
        entry.credit = entry.credit.saturating_sub(work);
        entry.is_done = !matches!(result, Ok(Progress::More));
        let is_decision = matches!(entry.finder, Finder::Decision(_));
        if self.setting.target.is_hopeless.get() {
            self.entries.iter_mut().for_each(|entry| entry.is_done |= matches!(entry.finder, Finder::Model(_)));
        }
        match self.attempt(result.map(Some))? {
            Some(Progress::Found(Ok(certificate))) if is_decision => {
                self.setting.target.is_hopeless.set(true);
                self.held = Some(certificate);
            }
            Some(Progress::Found(Err(countermodel))) if is_decision => {
                // It has taken no notice of axioms and congruence. Without those, no search can prove the goal.
                let fits = self.guess(countermodel, meter)?;
                let is_exact = self.setting.target.problem.axioms.is_empty()
                    && self.setting.target.problem.operations().is_empty();
                self.entries.retain(|entry| !(fits || is_exact) || matches!(entry.finder, Finder::Model(_)));
            }
            Some(Progress::Found(Ok(mut certificate))) => {
                // A proof in a reduct is a proof in the theory itself.
                certificate.theory = self.setting.target.problem.theory.name().into();
                return Ok(Some(certificate));
            }
            Some(Progress::Found(Err(countermodel))) => {
                if let Err(error) = self.offer(countermodel, meter)? {
                    debug_assert_eq!(error, ortho_check::Error::TooLarge);
                    self.notes.push(format!("a certificate that the checker did not accept ({error})"));
                }
            }
            _ => {}
        }
        Ok(None)
    }

    /// Goes on with the exhaustive searches, below the size of the best countermodel.
    fn shrink(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let target = self.setting.target.clone();
        let is_settled = || target.floor.get() >= target.ceiling.get();
        self.entries.retain(|entry| matches!(entry.finder, Finder::Model(_)));
        if self.entries.is_empty() && !is_settled() {
            self.setting.table = None;
            self.enter(Phase::Start, meter)?;
        }
        while !is_settled() && self.entries.iter().any(|entry| !entry.is_done) {
            self.turn(meter)?;
        }
        Ok(())
    }

    /// The given refutation, or one that the searches find below it.
    pub fn smaller_than(&mut self, given: Refutation, meter: &mut Meter) -> Refutation {
        // What fails in a finite modular ortholattice fails in a plane, and the planes have been tried.
        let is_beyond_planes = matches!(&given.countermodel, Countermodel::Subspaces(found) if found.dimension > 2)
            && self.setting.target.problem.theory.includes(Theory::Mol);
        if is_beyond_planes || matches!(given.countermodel, Countermodel::Tables { smallest: true, .. }) {
            return given;
        }
        self.keep(given.countermodel.clone(), given.certificate.clone());
        self.refutation(meter).unwrap_or(given)
    }

    fn refutation(&mut self, meter: &mut Meter) -> Option<Refutation> {
        self.best.as_ref()?;
        let is_final = !self.setting.wishes.shrinks || meter.turn(SHRINKING, |meter| self.shrink(meter)).is_ok();
        let (mut countermodel, certificate) = self.best.take()?;
        if let Countermodel::Tables { model, smallest, .. } = &mut countermodel {
            *smallest = model.size <= self.setting.target.floor.get();
        }
        Some(Refutation { countermodel, certificate, is_final })
    }
}

impl Search<Finding> for OrderSearch<'_> {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Finding>, Stop> {
        let is_idle = self.entries.iter().all(|entry| entry.is_done);
        let waits = self.setting.target.problem.theory.obeys(Law::Prelinear) && !is_idle;
        let patience = self.setting.wishes.patience.filter(|_| waits).unwrap_or(0);
        if let Some(certificate) = self.held.take_if(|_| self.spent >= patience) {
            return Ok(Progress::Found(Finding::Proof(certificate.into())));
        }
        let proof = match self.phase.filter(|&phase| phase == Phase::Late || self.setting.table.is_some()) {
            _ if self.phase.is_none() => match self.decide(meter)? {
                None if self.best.is_none() => self.enter(Phase::Start, meter).map(|()| None)?,
                proof => proof,
            },
            Some(Phase::Start) if is_idle || self.spent > ALONE => self.enter(Phase::Stalled, meter).map(|()| None)?,
            Some(Phase::Stalled) if is_idle || self.spent > EARLY => self.enter(Phase::Late, meter).map(|()| None)?,
            _ if is_idle => return Ok(Progress::Exhausted),
            _ => self.turn(meter)?,
        };
        let finding = proof.map(|certificate| Finding::Proof(certificate.into()));
        Ok(finding
            .or_else(|| Some(Finding::Checked(self.refutation(meter)?.into())))
            .map_or(Progress::More, Progress::Found))
    }

    fn report(&self) -> String {
        let reports = self.entries.iter().map(|entry| match &entry.finder {
            Finder::Proof(search) => search.report(),
            Finder::Model(search) => search.report(),
            Finder::Decision(search) => search.report(),
        });
        joined(self.notes.iter().cloned().chain(reports), "; ")
    }
}
