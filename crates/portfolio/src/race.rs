//! Runs the lanes side by side, and makes a verdict of the first finding that the checker accepts.
//!
//! Work is dealt out in rounds. Of the findings of one round the first lane's counts, so the outcome is the same on any
//! number of threads.

use crate::answer::{Refutation, Verdict};
use crate::checkpoint::{Checkpoint, SavedLane};
use crate::context::Context;
use crate::finding::Finding;
use crate::lanes::{Entrant, Kind, LANES, Lane, MS, Runner, SATURATION};
use crate::limits::{Limits, Purpose};
use crate::methods::Method;
use crate::order::{self, FAVOUR, LemmaSource, OrderSearch};
use crate::strategies::Strategies;
use crate::unknown::{Unknown, in_words};
use ortho_check::format::Certificate;
use ortho_evidence::clauses::Contradiction;
use ortho_evidence::{Lemma, Loaded};
use ortho_logic::{Arena, Clause, Problem, Theory};
use ortho_models::Countermodel;
use ortho_structures::model::Implicit;
use ortho_superposition::{Prover, schedule};
use ortho_support::meter::{Meter, Stop};
use ortho_support::scheduler::Scheduler;
use ortho_support::search::{Attempt, Search};
use std::sync::Arc;
use std::time::Duration;

/// The other lanes finish the round in which one wins. So the first round has this much work, and a later one has a
/// part of what has been dealt: half of it up to the second figure, and then a thirtieth up to the third.
const ROUNDS: [u64; 3] = [300_000, 30 * MS, 2000 * MS];
/// A shorter round is not worth starting threads for.
const THREADED_ROUND: u64 = 2 * MS;
/// Past this work the leading lane has had its chance. Saturation then gets as much as it does, and no other lane gets
/// less than its work divided by `SPREAD`.
const LEVELLING: u64 = 2500 * MS;
const SPREAD: u64 = 6;
/// A finite countermodel says more than rewrite rules do, so those wait this long for one, or a quarter of the time limit.
const PATIENCE: u64 = 500 * MS;
/// The work that recognition gets after another lane has won within the second figure. Later it has had its chance.
const RECOGNITION_GRACE: u64 = 25 * MS;
const QUICK: u64 = 200 * MS;
/// The time between two reports of progress.
const REPORT_EVERY: Duration = Duration::from_secs(1);

pub struct Race<'a> {
    context: Context<'a>,
    kind: usize,
    lanes: Scheduler<Entrant<'a>>,
    /// The rows of the lanes that have not started. The number after the last stands for saturation.
    waiting: Vec<usize>,
    strategies: Option<Strategies>,
    /// The work of all rounds so far.
    dealt: u64,
    meter: Meter,
    /// What the lanes that have ended tried, and the limits that ended them.
    attempts: Vec<Attempt>,
    stops: Vec<Stop>,
    /// Rewrite rules that refute the goal, and the work until which they wait for a finite countermodel.
    held: Option<(u64, Refutation)>,
    /// Some saturation has ended with equations alone, whether or not the checker accepted them.
    has_rules: bool,
    /// The proof by the rules of order that a proof by clauses was made from.
    pub gist: Option<Arc<Lemma>>,
}

impl<'a> Race<'a> {
    pub fn new(problem: &'a Arc<Problem>, lemmas: LemmaSource<'a>, limits: &'a Limits, meter: Meter) -> Self {
        let (context, kind) =
            (Context::new(problem, limits, order::wishes(limits), lemmas), Kind::of(problem) as usize);
        let rows = LANES.iter().enumerate().filter(|(_, lane)| {
            lane.shares[kind] > 0
                && (limits.seeks_models || !lane.only_refutes)
                && context.wishes.methods.contains(lane.method)
                && (lane.applies)(problem)
        });
        // Saturation's first strategy mostly goes to the first shard, so the rows are dealt from the last one down.
        let is_ours = |place: usize| limits.shard.count - 1 - place % limits.shard.count == limits.shard.index;
        let rows = rows.enumerate().filter(|(place, _)| is_ours(*place)).map(|(_, (row, _))| row);
        let saturates = limits.seeks_proofs && limits.methods.contains(Method::Saturation);
        let waiting = rows.chain(saturates.then_some(LANES.len())).collect();
        let (lanes, strategies, dealt, attempts, stops, held, has_rules, gist) = Default::default();
        Self { context, kind, lanes, waiting, strategies, dealt, meter, attempts, stops, held, has_rules, gist }
    }

    /// The problem's theory, or the one that its bare axioms were found to give.
    pub fn theory(&self) -> Theory {
        self.context.seen_as.lock().ok().and_then(|theory| *theory).unwrap_or(self.context.problem.theory)
    }

    fn delay(&self, row: usize) -> u64 {
        LANES.get(row).map_or(SATURATION[1], |lane| lane.delays)[self.kind]
    }

    /// Starts the lane of this number, as [`Entrant`] counts them, from what it has saved.
    fn start(&mut self, SavedLane { number, allowance, state }: SavedLane) {
        let (context, strategies) = (&self.context, &self.strategies);
        let build = |meter: &mut Meter| {
            let runner = match (LANES.get(number), strategies) {
                (Some(lane), _) => (lane.start)(context, meter)?,
                (None, None) => return Ok(None),
                (None, Some(strategies)) => {
                    // The first strategy does not wait for lemmas, which slow it where they do not help.
                    let strategy = strategies.at(number - LANES.len());
                    let clausal = context.for_strategy(strategy, number > LANES.len(), meter)?;
                    let convert: fn(Contradiction) -> Finding = Finding::from;
                    Runner::Saturation(
                        Prover::new(clausal, &context.limits.hints, strategy, meter)?.map(convert).into(),
                    )
                }
            };
            let mut entrant = Entrant { number, runner };
            if !state.is_empty() {
                entrant.restore(&state);
            }
            Ok(Some(entrant))
        };
        let name = LANES.get(number).map_or(Method::Saturation, |lane| lane.method).name();
        match self.lanes.start(name, 1, &mut self.meter, build) {
            Ok(()) => self
                .lanes
                .iter_mut()
                .filter(|lane| lane.search.number == number)
                .for_each(|lane| lane.allowance = allowance),
            Err(stop) => self.stops.push(stop),
        }
    }

    /// Chooses saturation's schedule.
    fn plan(&mut self) {
        let (context, Limits { strategies, shard, .. }) = (&self.context, self.context.limits);
        let chosen = match strategies.is_empty() {
            true => context
                .with_laws(&mut self.meter)
                .map(|clausal| Strategies::scheduled(schedule::slots(schedule::class(&clausal)), *shard)),
            false => Ok(Strategies::fixed(strategies, *shard)),
        };
        self.strategies = chosen.map_err(|stop| self.stops.push(stop)).ok();
    }

    /// Starts what is due, and sets each lane's share of the next round. Returns the work of that round.
    fn prepare(&mut self) -> u64 {
        for row in std::mem::take(&mut self.waiting) {
            match self.delay(row) <= self.dealt {
                true if row == LANES.len() => self.plan(),
                true => self.start(SavedLane { number: row, allowance: u64::MAX, state: Vec::new() }),
                false => self.waiting.push(row),
            }
        }
        let work = (self.dealt / 2).min(ROUNDS[1]).max(self.dealt / 30).clamp(ROUNDS[0], ROUNDS[2]);
        let favour = if self.context.limits.expects_failure { FAVOUR } else { 1 };
        for lane in self.lanes.iter_mut() {
            lane.share =
                LANES.get(lane.search.number).map_or(1, |row| favour * row.shares[self.kind] * lane.search.promise());
        }
        let rows =
            || self.lanes.iter().filter(|lane| lane.search.slot().is_none() && lane.runs()).map(|lane| lane.share);
        let leader = if self.dealt > LEVELLING { rows().max().unwrap_or(0) } else { 0 };
        let saturation = leader.max(100 * SATURATION[0][self.kind]);
        let part = work * saturation / (saturation + rows().sum::<u64>());
        self.lanes.iter_mut().for_each(|lane| lane.share = lane.share.max(leader / SPREAD));
        while self.meter.check().is_ok()
            && let Some((slot, allowance)) =
                self.strategies.as_mut().and_then(|all| all.next(&mut self.lanes, self.dealt, part))
        {
            self.start(SavedLane { number: LANES.len() + slot, allowance, state: Vec::new() });
        }
        self.strategies.iter().for_each(|strategies| strategies.divide(&mut self.lanes, saturation));
        work
    }

    /// Goes on from a checkpoint, if there is one. It may hold the verdict.
    fn resume(&mut self) -> Option<Verdict> {
        let Context { problem, limits, .. } = self.context;
        let finding = match self.meter.paused(|| Checkpoint::load(problem, limits))? {
            Checkpoint::Running(dealt, position, lanes) => {
                self.dealt = dealt;
                if let Some(position) = position {
                    self.waiting.retain(|&row| row < LANES.len());
                    self.plan();
                    self.strategies.iter_mut().for_each(|strategies| strategies.position = position);
                }
                self.waiting.retain(|&row| lanes.iter().all(|lane| lane.number != row));
                lanes.into_iter().for_each(|lane| self.start(lane));
                return None;
            }
            Checkpoint::Proved(json) => {
                let certificate = ortho_check::parse(&json).ok()?;
                let stated = Loaded::problem(&certificate).0;
                let is_for_it = stated.with_goal(&stated.goal) == problem.with_goal(&problem.goal);
                Finding::Proof(
                    (is_for_it && ortho_check::check(&certificate).ok()?.proved()).then_some(certificate)?.into(),
                )
            }
            Checkpoint::Refuted(mut model, assignment, smallest) => {
                model.known = Some(problem.theory).filter(|theory| theory.is_lattice());
                Finding::Model(Countermodel::Tables { model, assignment, smallest }, true)
            }
        };
        self.judge(finding).ok()?
    }

    /// Saves the verdict, or else the state of each lane, if there is a store.
    fn save(&mut self, verdict: Option<&Verdict>) {
        let Context { problem, limits, .. } = self.context;
        // A lane that a limit kept from starting would be missing from the checkpoint.
        if limits.store.is_none() || (verdict.is_none() && self.stops.iter().any(|&stop| stop != Stop::Memory)) {
            return;
        }
        let checkpoint = match verdict {
            Some(Verdict::Proved(lemma)) => {
                Checkpoint::Proved(serde_json::to_vec(&lemma.certificate).unwrap_or_default())
            }
            Some(Verdict::Refuted(refutation))
                if let Countermodel::Tables { model, assignment, smallest } = refutation.countermodel.clone() =>
            {
                Checkpoint::Refuted(model, assignment, smallest)
            }
            Some(_) => return,
            None => {
                let lanes = self.lanes.iter().map(|lane| SavedLane {
                    number: lane.search.number,
                    allowance: lane.allowance,
                    state: lane.search.save(),
                });
                Checkpoint::Running(
                    self.dealt,
                    self.strategies.as_ref().map(|strategies| strategies.position),
                    lanes.collect(),
                )
            }
        };
        checkpoint.save(problem, limits);
    }

    pub fn run(&mut self) -> Verdict {
        let Context { problem, limits, .. } = self.context;
        if let Some(verdict) = self.resume() {
            return verdict;
        }
        let [mut told, mut saved] = [(limits.clock)(); 2];
        loop {
            let work = self.prepare();
            if self.lanes.next().is_none() {
                let Some(delay) = self.waiting.iter().map(|&row| self.delay(row)).min() else { break };
                self.dealt = delay.max(self.dealt);
                continue;
            }
            let threads = if work >= THREADED_ROUND { limits.threads } else { 1 };
            let endings = self.lanes.round(work, threads, &mut self.meter);
            self.dealt += work;
            let (limit, now) = (self.meter.check(), (limits.clock)());
            let is_due = limit.is_err()
                || limits.store.as_ref().is_some_and(|store| now.saturating_sub(saved) >= store.interval());
            if is_due && endings.iter().all(|ending| ending.1.is_err()) {
                self.save(None);
                saved = now;
            }
            let recognition = |place: usize| LANES.get(self.lanes[place].search.number).is_some_and(Lane::recognises);
            let has_recognition_ended = endings.iter().any(|ending| recognition(ending.0));
            if let Some(verdict) = self.collect(endings) {
                let verdict = if has_recognition_ended { verdict } else { self.plainest(verdict) };
                self.save(Some(&verdict));
                return verdict;
            }
            if now >= told + REPORT_EVERY {
                (limits.watch)(&problem.goal.name, &in_words(&self.report()));
                told = now;
            }
            if self.held.as_ref().is_some_and(|held| held.0 <= self.dealt) {
                break;
            }
            if let Err(stop) = limit {
                let is_open = self.strategies.as_ref().is_some_and(|strategies| !strategies.position.is_closed);
                self.stops.extend((is_open || self.lanes.next().is_some() || !self.waiting.is_empty()).then_some(stop));
                break;
            }
        }
        if let Some((due, refutation)) = self.held.take() {
            let is_final = due <= self.dealt || self.meter.check().is_ok();
            return Verdict::Refuted(Refutation { is_final, ..refutation }.into());
        }
        self.stops
            .extend(self.meter.check().err().filter(|_| self.lanes.iter().any(|lane| lane.search.slot().is_some())));
        // A quick search leaves a proof that waits for a plainer one, so that the full search can find that.
        let is_out_of_time = self.stops.contains(&Stop::Time);
        let held = order_search(&mut self.lanes).and_then(|order| order.held.take()).filter(|_| is_out_of_time);
        let verdict = held.and_then(|certificate| self.judge(Finding::Proof(certificate.into())).ok()?);
        verdict.unwrap_or_else(|| Verdict::Unknown(Unknown::new(self.report(), self.stops.clone(), limits)))
    }

    /// Gives recognition a little more work alone. Its proofs are shorter, and its countermodels are named lattices.
    fn plainest(&mut self, verdict: Verdict) -> Verdict {
        let size = |verdict: &Verdict| match verdict {
            Verdict::Refuted(found) if let Countermodel::Tables { model, smallest, .. } = &found.countermodel => {
                Some((model.size, *smallest))
            }
            _ => None,
        };
        let Some(row) = LANES.iter().position(Lane::recognises) else { return verdict };
        let Limits { shrinks, purpose, .. } = *self.context.limits;
        if self.dealt > QUICK || !(size(&verdict).is_some() && shrinks || purpose == Purpose::Showing) {
            return verdict;
        }
        self.lanes.retain(|lane| lane.number == row);
        if self.waiting.contains(&row) {
            self.start(SavedLane { number: row, allowance: u64::MAX, state: Vec::new() });
        }
        let ending = self.lanes.round(RECOGNITION_GRACE, 1, &mut self.meter).pop();
        let other = ending.and_then(|ending| self.judge(ending.1.ok()??).ok()?);
        other.filter(|other| size(other) == size(&verdict)).unwrap_or(verdict)
    }

    /// Whether a saturation that is still there suggests that the clause follows from the axioms too.
    pub fn suggests(&mut self, arena: &Arena, clause: &Clause) -> bool {
        self.lanes.iter_mut().any(|lane| match &mut lane.search.runner {
            Runner::Saturation(prover) => prover.0.suggests(arena, clause),
            _ => false,
        })
    }

    fn report(&self) -> Vec<Attempt> {
        [self.lanes.report(), self.attempts.clone()].concat()
    }

    /// Judges what the lanes that ended in a round have found, and takes them out of the race.
    fn collect(&mut self, endings: Vec<(usize, Result<Option<Finding>, Stop>)>) -> Option<Verdict> {
        let places = Vec::from_iter(endings.iter().map(|(place, _)| *place));
        for (_, outcome) in endings {
            match outcome.and_then(|finding| finding.map_or(Ok(None), |finding| self.judge(finding))) {
                Ok(Some(verdict)) => return Some(verdict),
                Ok(None) => {}
                Err(stop) => self.stops.push(stop),
            }
        }
        for place in places.into_iter().rev() {
            self.hold_rewriting(place);
            match self.lanes[place].search.runner {
                // It stays, to make the countermodel of another lane smaller.
                Runner::Order(_) => self.lanes[place].allowance = 0,
                _ => self.attempts.extend(self.lanes.remove(place).report()),
            }
        }
        // Once one strategy has saturated the clauses, no other can refute them. Another may still give rewrite rules
        // that the checker accepts.
        let is_saturated = self.attempts.iter().any(|attempt| attempt.is_saturated);
        if let Some(strategies) =
            self.strategies.as_mut().filter(|_| is_saturated && (self.held.is_some() || !self.has_rules))
        {
            strategies.position.is_closed = true;
            self.lanes.retain(|lane| lane.slot().is_none());
        }
        None
    }

    /// Keeps the model that the lane at this place gives, if it is a saturation that has ended with convergent equations.
    fn hold_rewriting(&mut self, place: usize) {
        let Context { problem, limits, wishes, .. } = self.context;
        let Runner::Saturation(prover) = &mut self.lanes[place].search.runner else { return };
        let Some(system) = (self.held.is_none() && limits.seeks_models).then(|| prover.0.rewriting()).flatten() else {
            return;
        };
        let countermodel = Countermodel::Implicit(Implicit::Rewriting(system.into()));
        let certificate = countermodel.certificate(problem);
        self.has_rules = true;
        if wishes.check(&certificate, &mut self.meter).is_ok_and(|checked| checked.is_ok()) {
            let patience = if limits.shrinks { (limits.timeout / 4).as_nanos().min(PATIENCE.into()) as u64 } else { 0 };
            self.held = Some((self.dealt + patience, Refutation { countermodel, certificate, is_final: true }));
        }
    }

    fn accepts(&mut self, certificate: &Certificate) -> Result<bool, Stop> {
        let Err(error) = self.context.wishes.check(certificate, &mut self.meter)? else { return Ok(true) };
        debug_assert!(
            error == ortho_check::Error::TooLarge,
            "{error}\n{}",
            ortho_syntax::print::problem(self.context.problem)
        );
        self.attempts.push(order::rejected(&error));
        Ok(false)
    }

    /// The verdict that a finding gives, if the checker accepts it.
    pub fn judge(&mut self, finding: Finding) -> Result<Option<Verdict>, Stop> {
        let problem = self.context.problem;
        let certificate = match finding {
            Finding::Proof(certificate) => Some(*certificate),
            Finding::Clauses(contradiction) => {
                let Contradiction { ledger, step, gist } = *contradiction;
                let prove = |law, meter: &mut Meter| OrderSearch::prove(law, self.context.wishes, u64::MAX, meter);
                self.gist = gist;
                ledger.finish(
                    step,
                    &prove,
                    &mut self.meter.clone().with_work(u64::MAX).extended(self.context.limits.grace()),
                )?
            }
            Finding::Checked(refutation) => return Ok(Some(Verdict::Refuted((*refutation).into()))),
            Finding::Model(countermodel, is_final) => {
                let certificate = countermodel.certificate(problem);
                if !self.accepts(&certificate)? {
                    return Ok(None);
                }
                let mut refutation = Refutation { countermodel, certificate, is_final };
                if let Some(order) = order_search(&mut self.lanes) {
                    refutation = order.smaller_than(refutation, &mut self.meter);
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

fn order_search<'s, 'a>(lanes: &'s mut Scheduler<Entrant<'a>>) -> Option<&'s mut OrderSearch<'a>> {
    lanes
        .iter_mut()
        .find_map(|lane| if let Runner::Order(order) = &mut lane.search.runner { Some(&mut **order) } else { None })
}
