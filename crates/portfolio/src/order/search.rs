//! The lane of the order table: the decision procedures, and then the searches of the schedule in turns.

use super::setting::{Finder, Phase, Setting, Wishes};
use crate::answer::Refutation;
use crate::finding::Finding;
use ortho_check::format::{Certificate, Evidence};
use ortho_evidence::Lemma;
use ortho_logic::{Law, Problem, Theory};
use ortho_models::{Countermodel, Target};
use ortho_support::meter::{Meter, Stop};
use ortho_support::scheduler::Scheduler;
use ortho_support::search::{Attempt, Progress, Search};
use std::sync::Arc;

/// Work before a goal gets lemmas and other styles, and work to spend on making a countermodel smaller.
const ALONE: u64 = 5_000_000;
const SHRINKING: u64 = 400_000_000;
/// Work within which small countermodels show up.
pub(super) const EARLY: u64 = 150_000_000;
/// Work within which the Greechie diagrams that break the known laws show up.
const SAMPLING: u64 = 150_000_000;
/// A frame whose lattice is no larger is given as tables.
pub const TABULATED: usize = 64;
/// How many times their share the proofs of a theory without laws get once it is late.
const LATE_FAVOUR: u64 = 20;
/// How many times its usual share a search for what the user expects gets.
pub const FAVOUR: u64 = 8;
/// The work of choosing whose turn it is.
const TURN_WORK: usize = 100;

/// Gives the lemmas that a goal may use. It may wait for them, and is called only if they are needed.
pub type LemmaSource<'a> = &'a (dyn Fn() -> Vec<Arc<Lemma>> + Sync);

pub struct OrderSearch<'a> {
    pub(super) setting: Setting,
    lemmas: LemmaSource<'a>,
    /// `None` until the decision procedures have run.
    phase: Option<Phase>,
    /// The work of the searches.
    spent: u64,
    searches: Scheduler<Finder>,
    pub(super) best: Option<(Countermodel, Certificate)>,
    /// A decision's proof that waits for a plainer one.
    pub held: Option<Certificate>,
    /// What has been tried beside the searches that it still holds.
    pub(super) notes: Vec<Attempt>,
}

impl<'a> OrderSearch<'a> {
    pub fn new(problem: Arc<Problem>, mut wishes: Wishes, lemmas: LemmaSource<'a>) -> Self {
        wishes.seeks_models &= problem.predicates().is_empty() && !problem.theory.is_hilbert();
        let setting =
            Setting { target: Target::new(problem, wishes.first_size), wishes, table: None, lemmas: Vec::new() };
        Self {
            setting,
            lemmas,
            phase: None,
            spent: 0,
            searches: Scheduler::default(),
            best: None,
            held: None,
            notes: Vec::new(),
        }
    }

    pub fn problem(&self) -> &Arc<Problem> {
        &self.setting.target.problem
    }

    /// A proof within `work`, not yet checked, for use in another. Of the wishes it keeps the schedule and the lacks.
    pub fn prove(problem: Problem, wishes: Wishes, work: u64, meter: &mut Meter) -> Result<Option<Arc<Lemma>>, Stop> {
        let wishes = Wishes { lacks: wishes.lacks, ..wishes.for_a_lemma() };
        let mut order = OrderSearch::new(problem.clone().into(), wishes, &Vec::new);
        Ok(match meter.turn(work, |meter| order.finish(meter))?.flatten() {
            Some(Finding::Proof(certificate)) => Some(Lemma { problem, certificate: *certificate }.into()),
            _ => None,
        })
    }

    /// Keeps a countermodel if the checker accepts it.
    pub(super) fn offer(
        &mut self,
        countermodel: Countermodel,
        meter: &mut Meter,
    ) -> Result<Result<(), ortho_check::Error>, Stop> {
        let certificate = countermodel.certificate(self.problem());
        Ok(self.setting.wishes.check(&certificate, meter)?.map(|()| self.keep(countermodel, certificate)))
    }

    fn keep(&mut self, countermodel: Countermodel, certificate: Certificate) {
        let size = if let Countermodel::Tables { model, .. } = &countermodel { model.size } else { usize::MAX - 1 };
        self.setting.target.ceiling.set(size);
        self.best = Some((countermodel, certificate));
    }

    /// Runs one procedure. If it runs out of memory, the others still get their chance.
    pub(super) fn attempt<T>(&mut self, result: Result<Option<T>, Stop>) -> Result<Option<T>, Stop> {
        if result.as_ref().is_err_and(|&stop| stop == Stop::Memory) {
            self.notes.push(Attempt::out_of_memory());
            return Ok(None);
        }
        result
    }

    fn enter(&mut self, phase: Phase, meter: &mut Meter) -> Result<(), Stop> {
        let (wishes, theory) = (self.setting.wishes, self.problem().theory);
        self.phase = Some(phase);
        if phase == Phase::Stalled {
            self.setting.lemmas.extend(meter.paused(self.lemmas));
            self.setting.lemmas.retain(|lemma| matches!(lemma.certificate.evidence, Evidence::Proof { .. }));
        }
        for row in wishes.schedule.iter().filter(|row| row.phase == phase && wishes.methods.contains(row.method)) {
            let is_wanted = if row.is_for_models { wishes.seeks_models } else { self.setting.table.is_some() };
            let favour = if wishes.expects_failure && row.is_for_models { FAVOUR } else { 1 };
            let share = if is_wanted { favour * (row.share)(&self.setting) } else { 0 };
            if share > 0 {
                let build = |meter: &mut Meter| (row.start)(&self.setting, meter);
                let started = self.searches.start(row.method.name(), share, meter, build);
                self.attempt(started.map(Some))?;
            }
        }
        if phase == Phase::Late && theory.is_lawless() {
            let proofs = self.searches.iter_mut().filter(|task| matches!(task.search, Finder::Proof(_)));
            proofs.for_each(|task| task.share *= LATE_FAVOUR);
        }
        if phase == Phase::Late && theory.is_just_orthomodular() && self.problem().operations().is_empty() {
            // The quick proofs are past, so the diagrams, which are the last of the models, may catch up.
            let diagrams = self.searches.iter_mut().rfind(|task| matches!(task.search, Finder::Model(_)));
            diagrams.into_iter().for_each(|task| task.charge(-i128::from(SAMPLING)));
        }
        Ok(())
    }

    /// One step of the search that has had least of its share.
    fn turn(&mut self, meter: &mut Meter) -> Result<Option<Certificate>, Stop> {
        let (before, target) = (meter.spent(), &self.setting.target);
        let turn = self.searches.turn(meter, |finder, meter| {
            meter.spend(TURN_WORK)?;
            let described = |found| Countermodel::described(found, &target.problem, TABULATED);
            Ok(match finder {
                Finder::Proof(search) => search.step(meter)?.map(Ok),
                Finder::Model(search) => search.step(meter)?.map(Err),
                Finder::Decision(search) => search.step(meter)?.map(|decided| decided.map_err(described)),
            })
        });
        let Some((place, result)) = turn else { return Ok(None) };
        self.spent += meter.spent() - before;
        let is_decision = matches!(self.searches[place].search, Finder::Decision(_));
        match result {
            Ok(Progress::More) => {}
            Err(Stop::Memory) => self.notes.extend(report(&self.searches.remove(place))),
            _ => self.searches[place].share = 0,
        }
        if target.is_hopeless.get() {
            let models = self.searches.iter_mut().filter(|task| matches!(task.search, Finder::Model(_)));
            models.for_each(|task| task.share = 0);
        }
        match self.attempt(result.map(Some))? {
            Some(Progress::Found(Ok(certificate))) if is_decision => {
                self.setting.target.is_hopeless.set(true);
                self.held = Some(certificate);
            }
            Some(Progress::Found(Err(countermodel))) if is_decision => {
                // It has taken no notice of axioms and congruence. Without those, no search can prove the goal.
                let fits = self.guess(countermodel, meter)?;
                let is_exact = self.problem().axioms.is_empty() && self.problem().operations().is_empty();
                self.searches.retain(|finder| !(fits || is_exact) || matches!(finder, Finder::Model(_)));
            }
            Some(Progress::Found(Ok(mut certificate))) => {
                // A proof in a reduct is a proof in the theory itself.
                certificate.theory = self.problem().theory.name().into();
                return Ok(Some(certificate));
            }
            Some(Progress::Found(Err(countermodel))) => {
                if let Err(error) = self.offer(countermodel, meter)? {
                    debug_assert_eq!(error, ortho_check::Error::TooLarge);
                    self.notes.push(rejected(&error));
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
        self.searches.retain(|finder| matches!(finder, Finder::Model(_)));
        if self.searches.is_empty() && !is_settled() {
            self.setting.table = None;
            self.enter(Phase::Start, meter)?;
        }
        while !is_settled() && self.searches.next().is_some() {
            self.turn(meter)?;
        }
        Ok(())
    }

    /// The given refutation, or one that the searches find below it.
    pub fn smaller_than(&mut self, given: Refutation, meter: &mut Meter) -> Refutation {
        // What fails in a finite modular ortholattice fails in a plane, and the planes have been tried.
        let is_beyond_planes = matches!(&given.countermodel, Countermodel::Subspaces(found) if found.dimension > 2)
            && self.problem().theory.includes(Theory::Mol);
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
            *smallest = model.size <= self.setting.target.floor.get() && self.setting.target.first_size == 1;
        }
        Some(Refutation { countermodel, certificate, is_final })
    }
}

impl Search<Finding> for OrderSearch<'_> {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Finding>, Stop> {
        let is_idle = self.searches.next().is_none();
        let waits = self.problem().theory.obeys(Law::Prelinear) && !is_idle;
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

    fn report(&self) -> Vec<Attempt> {
        self.notes.iter().cloned().chain(self.searches.iter().flat_map(|task| report(&task.search))).collect()
    }

    fn save(&self) -> Vec<u8> {
        self.setting.target.floor.get().to_le_bytes().into()
    }

    fn restore(&mut self, saved: &[u8]) {
        saved.try_into().into_iter().for_each(|bytes| self.setting.target.floor.set(usize::from_le_bytes(bytes)));
    }
}

fn report(finder: &Finder) -> Vec<Attempt> {
    match finder {
        Finder::Proof(search) => search.report(),
        Finder::Model(search) => search.report(),
        Finder::Decision(search) => search.report(),
    }
}

/// The note for a certificate that was found and cannot be used.
pub fn rejected(error: &ortho_check::Error) -> Attempt {
    Attempt::new("rejected", 0, format!("a certificate that the checker did not accept ({error})"))
}
