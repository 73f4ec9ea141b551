//! Runs the lanes of the schedule side by side, and makes a verdict of the first finding that checks.
//!
//! Work is dealt out in rounds, by shares. Of the findings of one round the first lane's counts, so
//! the outcome is the same on any number of threads.

use super::order::OrderSearch;
use super::schedule::{Kind, LANES, Lane};
use super::selection::Selection;
use super::{LemmaSource, Limits, Refutation, Verdict, report, solve};
use ortho_check::format::Certificate;
use ortho_evidence::Lemma;
use ortho_evidence::clauses::{Clausal, Contradiction};
use ortho_logic::{Problem, Theory};
use ortho_models::Countermodel;
use ortho_support::joined;
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Progress, Search};
use std::cell::{Cell, OnceCell};
use std::sync::{Arc, Mutex};
use std::time::Instant;

/// The work of the first round and of the longest. A round is lost to the winner, and must outweigh a thread's start.
const ROUNDS: [u64; 2] = [300_000, 30_000_000];
const THREAD_WORK: u64 = 500_000;
/// Past this work the leading lane has had its chance, and no lane gets less than this part of what it gets.
const LEVELLING: (u64, u64) = (2_500_000_000, 6);
/// How many times its usual share a search for what the user expects gets.
pub const FAVOUR: u64 = 8;

pub enum Finding {
    Proof(Box<Certificate>),
    Clauses(Box<Contradiction>),
    /// A countermodel, and whether the search for a smaller one ran its course.
    Model(Countermodel, bool),
    /// One that the checker has accepted.
    Checked(Box<Refutation>),
}

impl From<Contradiction> for Finding {
    fn from(contradiction: Contradiction) -> Self {
        Self::Clauses(contradiction.into())
    }
}

impl From<Countermodel> for Finding {
    fn from(countermodel: Countermodel) -> Self {
        Self::Model(countermodel, true)
    }
}

pub enum Runner<'a> {
    OrderSearch(Box<OrderSearch<'a>>),
    Here(Box<dyn Search<Finding> + 'a>),
    /// It may run on another thread.
    Anywhere(Box<dyn Search<Finding> + Send>),
}

impl<'a> Runner<'a> {
    fn search(&mut self) -> &mut (dyn Search<Finding> + 'a) {
        match self {
            Self::OrderSearch(search) => &mut **search,
            Self::Here(search) => &mut **search,
            Self::Anywhere(search) => &mut **search,
        }
    }
}

/// What the lanes start from.
pub struct Context<'a> {
    pub problem: &'a Arc<Problem>,
    pub limits: &'a Limits,
    pub lemmas: LemmaSource<'a>,
    /// The theory that the axioms have been found to give.
    pub seen_as: &'a Cell<Option<Theory>>,
    clausal: OnceCell<Clausal>,
    with_lemmas: OnceCell<Clausal>,
}

impl Context<'_> {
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

struct Entry<'a> {
    lane: &'static Lane,
    share: u64,
    delay: u64,
    runner: Option<Runner<'a>>,
    meter: Meter,
    /// The work that it has been dealt.
    allowance: u64,
    is_done: bool,
    outcome: Result<Progress<Finding>, Stop>,
}

fn run_out(
    search: &mut (impl Search<Finding> + ?Sized),
    meter: &mut Meter,
    allowance: u64,
) -> Result<Progress<Finding>, Stop> {
    while meter.spent() < allowance {
        match meter.spend(100).and_then(|()| search.step(meter))? {
            Progress::More => {}
            end => return Ok(end),
        }
    }
    Ok(Progress::More)
}

/// Lets each lane do the work that it has been dealt. Those after one with a finding may be left out.
fn round(entries: &mut [&mut Entry], threads: usize) {
    let (mut here, mut anywhere) = (Vec::new(), Vec::new());
    for Entry { runner, meter, allowance, outcome, .. } in entries.iter_mut().map(|entry| &mut **entry) {
        if threads == 1 || !matches!(runner, Some(Runner::Anywhere(_))) {
            here.extend(runner.as_mut().map(|runner| (runner.search(), meter, *allowance, outcome)));
        } else if let Some(Runner::Anywhere(search)) = runner {
            anywhere.push((search, meter, *allowance, outcome));
        }
    }
    let helpers = anywhere.len().min(threads - 1);
    let anywhere = Mutex::new(anywhere);
    let help = || {
        while let Some((search, meter, allowance, outcome)) = anywhere.lock().ok().and_then(|mut queue| queue.pop()) {
            *outcome = run_out(&mut **search, meter, allowance);
        }
    };
    let mut lead = || {
        for (search, meter, allowance, outcome) in here.drain(..) {
            *outcome = run_out(search, meter, allowance);
            if matches!(outcome, Ok(Progress::Found(_))) {
                break;
            }
        }
    };
    if helpers == 0 {
        return lead();
    }
    std::thread::scope(|scope| {
        // The work of a thread that cannot start falls to the others.
        (0..helpers).for_each(|_| drop(std::thread::Builder::new().spawn_scoped(scope, help)));
        lead();
        help();
    });
}

pub struct Race<'a> {
    context: Context<'a>,
    entries: Vec<Entry<'a>>,
    clock: Meter,
    notes: Vec<String>,
    stops: Vec<Stop>,
    /// The proof by the rules of order that a proof by clauses was made from.
    pub gist: Option<Arc<Lemma>>,
}

impl<'a> Race<'a> {
    pub fn new(
        problem: &'a Arc<Problem>,
        lemmas: LemmaSource<'a>,
        limits: &'a Limits,
        seen_as: &'a Cell<Option<Theory>>,
    ) -> Self {
        let (kind, clock) = (Kind::of(problem) as usize, limits.meter());
        let is_wanted = |lane: &&Lane| {
            lane.shares[kind] > 0 && (lane.seeks_models || limits.seeks_proofs) && (lane.applies)(problem)
        };
        let lanes = || LANES.iter().filter(is_wanted);
        let total = lanes().map(|lane| lane.shares[kind]).sum();
        let entry = |lane: &'static Lane| Entry {
            lane,
            share: lane.shares[kind] * if limits.expects_failure && lane.seeks_models { FAVOUR } else { 1 },
            delay: lane.delays[kind],
            runner: None,
            meter: clock.branch(lane.shares[kind], total),
            allowance: 0,
            is_done: false,
            outcome: Ok(Progress::More),
        };
        let context =
            Context { problem, limits, lemmas, seen_as, clausal: OnceCell::new(), with_lemmas: OnceCell::new() };
        Self { context, entries: lanes().map(entry).collect(), clock, notes: Vec::new(), stops: Vec::new(), gist: None }
    }

    /// A proof from the axioms that are nearest to the goal, if there are many.
    fn by_selection(&mut self) -> Result<Option<Verdict>, Stop> {
        let Context { problem, limits, .. } = self.context;
        let Some(selection) = Selection::new(problem, &mut self.clock)? else { return Ok(None) };
        let certificate = selection.prove(|problem, work| {
            let timeout = self.clock.time_left().unwrap_or(limits.timeout);
            let limits = Limits { timeout, work: work.min(limits.work), shrinks: false, ..limits.clone() };
            solve(problem.into(), false, &Vec::new, &limits).verdict.proof().map(|lemma| lemma.certificate.clone())
        });
        certificate.map_or(Ok(None), |certificate| self.judge(Finding::Proof(certificate.into())))
    }

    pub fn run(&mut self) -> Verdict {
        match if self.context.limits.seeks_proofs { self.by_selection() } else { Ok(None) } {
            Ok(Some(verdict)) => return verdict,
            Ok(None) | Err(Stop::Work) => {}
            Err(stop) => return Verdict::Unknown(report::tried(Vec::new(), &[stop], self.context.limits)),
        }
        let (mut dealt, mut work, limits) = (0, ROUNDS[0], self.context.limits);
        let mut told = Instant::now();
        while let Some(first) = self.entries.iter().filter(|entry| !entry.is_done).map(|entry| entry.delay).min() {
            dealt = first.max(dealt);
            let mut running: Vec<_> =
                self.entries.iter_mut().filter(|entry| !entry.is_done && entry.delay <= dealt).collect();
            for entry in &mut running {
                entry.meter.follow(&self.clock);
                if entry.runner.is_none() {
                    entry.outcome = (entry.lane.start)(&self.context, &mut entry.meter)
                        .map(|runner| entry.runner = Some(runner))
                        .map(|()| Progress::More);
                    self.clock.follow(&entry.meter);
                }
            }
            let share = |entry: &mut &mut Entry| {
                entry.share * entry.runner.as_mut().map_or(0, |runner| runner.search().promise())
            };
            let least = running.iter_mut().map(share).max().filter(|_| dealt > LEVELLING.0).unwrap_or(0) / LEVELLING.1;
            let share = |entry: &mut &mut Entry| share(entry).max(least);
            let total = running.iter_mut().map(share).sum::<u64>().max(1);
            running.iter_mut().for_each(|entry| entry.allowance += 1 + work * share(entry) / total);
            round(&mut running, if work >= THREAD_WORK * 4 { limits.threads.max(1) } else { 1 });
            (dealt, work) = (dealt + work, ROUNDS[1].min(work + work / 2));
            self.entries.iter().for_each(|entry| self.clock.follow(&entry.meter));
            if let Some(verdict) = self.collect() {
                return verdict;
            }
            if told.elapsed().as_secs() > 0 {
                (limits.watch)(&joined(self.reports(), "; "));
                told = Instant::now();
            }
            let is_spent = self.entries.iter().map(|entry| entry.meter.spent()).sum::<u64>() >= limits.work;
            if let Some(stop) = self.clock.check().err().or(is_spent.then_some(Stop::Work)) {
                self.stops.extend(self.entries.iter().any(|entry| !entry.is_done).then_some(stop));
                break;
            }
        }
        let (reports, mut held) = (self.reports(), None);
        if let Some(Runner::OrderSearch(order)) = self.entries.first_mut().and_then(|entry| entry.runner.as_mut()) {
            self.stops.extend(order.has_lacked_memory.then_some(Stop::Memory));
            // A quick search leaves it, so that the full one can find the plainer proof.
            held = order.held.take().filter(|_| self.stops.contains(&Stop::Time));
        }
        let verdict = held.and_then(|certificate| self.judge(Finding::Proof(certificate.into())).ok()?);
        verdict.unwrap_or_else(|| Verdict::Unknown(report::tried(reports, &self.stops, limits)))
    }

    fn reports(&mut self) -> Vec<String> {
        let runners = self.entries.iter_mut().filter_map(|entry| entry.runner.as_mut());
        runners.map(|runner| runner.search().report()).chain(self.notes.iter().cloned()).collect()
    }

    fn collect(&mut self) -> Option<Verdict> {
        for place in 0..self.entries.len() {
            let outcome = std::mem::replace(&mut self.entries[place].outcome, Ok(Progress::More));
            let judged = match outcome {
                Ok(Progress::More) => continue,
                Ok(Progress::Exhausted) => Ok(None),
                Ok(Progress::Found(finding)) => self.judge(finding),
                Err(stop) => Err(stop),
            };
            match judged {
                Ok(Some(verdict)) => return Some(verdict),
                Ok(None) => {}
                Err(stop) => self.stops.push(stop),
            }
            self.entries[place].is_done = true;
        }
        None
    }

    fn accepts(&mut self, certificate: &Certificate) -> Result<bool, Stop> {
        let checked = self.context.limits.wishes().check(certificate, &mut self.clock)?;
        let Err(error) = checked else { return Ok(true) };
        debug_assert!(
            error == ortho_check::Error::TooLarge,
            "{error}\n{}",
            ortho_syntax::print::problem(self.context.problem)
        );
        self.notes.push(format!("a certificate that the checker did not accept ({error})"));
        Ok(false)
    }

    fn judge(&mut self, finding: Finding) -> Result<Option<Verdict>, Stop> {
        let problem = self.context.problem;
        let certificate = match finding {
            Finding::Proof(certificate) => Some(*certificate),
            Finding::Clauses(contradiction) => {
                let Contradiction { ledger, step, gist } = *contradiction;
                let prove = |law, meter: &mut Meter| OrderSearch::prove(law, Default::default(), u64::MAX, meter);
                self.gist = gist;
                ledger.finish(
                    step,
                    &prove,
                    &mut self.clock.clone().with_work(u64::MAX).extended(self.context.limits.grace()),
                )?
            }
            Finding::Checked(refutation) => return Ok(Some(Verdict::Refuted((*refutation).into()))),
            Finding::Model(countermodel, is_final) => {
                let certificate = countermodel.certificate(problem);
                if !self.accepts(&certificate)? {
                    return Ok(None);
                }
                let mut refutation = Refutation { countermodel, certificate, is_final };
                if let Some(Entry { runner: Some(Runner::OrderSearch(order)), meter, .. }) = self.entries.first_mut() {
                    refutation = order.smaller_than(refutation, meter);
                }
                return Ok(Some(Verdict::Refuted(refutation.into())));
            }
        };
        match certificate {
            Some(certificate) if self.accepts(&certificate)? => {
                Ok(Some(Verdict::Proved(Lemma { problem: Problem::clone(problem), certificate }.into())))
            }
            _ => Ok(None),
        }
    }
}
