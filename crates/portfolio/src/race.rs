//! Runs the lanes side by side, and makes a verdict of the first finding that the checker accepts.
//!
//! Work is dealt out in rounds. Of the findings of one round the first lane's counts, so the outcome is the same on any
//! number of threads.

use crate::answer::{Refutation, Verdict};
use crate::context::Context;
use crate::finding::Finding;
use crate::lanes::{Kind, LANES, Lane, Runner};
use crate::limits::Limits;
use crate::order::{self, FAVOUR, LemmaSource, OrderSearch};
use crate::unknown::{Unknown, in_words};
use ortho_check::format::Certificate;
use ortho_evidence::Lemma;
use ortho_evidence::clauses::Contradiction;
use ortho_logic::{Problem, Theory};
use ortho_support::meter::{Meter, Stop};
use ortho_support::scheduler::{Round, Scheduler};
use ortho_support::search::{Attempt, Search};
use std::sync::Arc;
use std::time::Duration;

/// The work of the first round and of the longest. The other lanes finish the round in which one wins, so rounds
/// start short.
const ROUNDS: [u64; 2] = [300_000, 30_000_000];
/// A shorter round is not worth starting threads for.
const THREADED_ROUND: u64 = 2_000_000;
/// Past this work the leading lane has had its chance, and no lane gets less than its work divided by `SPREAD`.
const LEVELLING: u64 = 2_500_000_000;
const SPREAD: u64 = 6;
/// The time between two reports of progress.
const REPORT_EVERY: Duration = Duration::from_secs(1);

pub struct Race<'a> {
    context: Context<'a>,
    lanes: Scheduler<Runner<'a>>,
    meter: Meter,
    /// What the lanes that have ended tried, and the limits that ended them.
    attempts: Vec<Attempt>,
    stops: Vec<Stop>,
    /// The proof by the rules of order that a proof by clauses was made from.
    pub gist: Option<Arc<Lemma>>,
}

impl<'a> Race<'a> {
    pub fn new(problem: &'a Arc<Problem>, lemmas: LemmaSource<'a>, limits: &'a Limits, meter: Meter) -> Self {
        let context = Context::new(problem, limits, order::wishes(limits), lemmas);
        Self { context, lanes: Scheduler::default(), meter, attempts: Vec::new(), stops: Vec::new(), gist: None }
    }

    /// The problem's theory, or the one that its bare axioms were found to give.
    pub fn theory(&self) -> Theory {
        self.context.seen_as.lock().ok().and_then(|theory| *theory).unwrap_or(self.context.problem.theory)
    }

    fn start(&mut self, lane: &Lane, share: u64) {
        let share = share * if self.context.limits.expects_failure && lane.seeks_models { FAVOUR } else { 1 };
        let build = |meter: &mut Meter| (lane.start)(&self.context, meter).map(Some);
        self.stops.extend(self.lanes.start(lane.method.name(), share, &mut self.meter, build).err());
    }

    pub fn run(&mut self) -> Verdict {
        let Context { problem, limits, wishes, .. } = self.context;
        let kind = Kind::of(problem) as usize;
        let is_wanted = |lane: &&Lane| {
            lane.shares[kind] > 0
                && (lane.seeks_models || limits.seeks_proofs)
                && wishes.methods.contains(lane.method)
                && (lane.applies)(problem)
        };
        let mut waiting = Vec::from_iter(LANES.iter().filter(is_wanted));
        let (mut dealt, mut work, mut told) = (0, ROUNDS[0], (limits.clock)());
        loop {
            if self.lanes.next().is_none() {
                let Some(delay) = waiting.iter().map(|lane| lane.delays[kind]).min() else { break };
                dealt = delay.max(dealt);
            }
            for lane in waiting.extract_if(.., |lane| lane.delays[kind] <= dealt) {
                self.start(lane, lane.shares[kind]);
            }
            let spread = if dealt > LEVELLING { SPREAD } else { u64::MAX };
            let round = Round { work, spread, threads: if work >= THREADED_ROUND { limits.threads } else { 1 } };
            let endings = self.lanes.round(&round, &mut self.meter);
            if let Some(verdict) = self.collect(endings) {
                return verdict;
            }
            (dealt, work) = (dealt + work, ROUNDS[1].min(work + work / 2));
            if (limits.clock)() >= told + REPORT_EVERY {
                (limits.watch)(&in_words(&self.report()));
                told = (limits.clock)();
            }
            if let Err(stop) = self.meter.check() {
                self.stops.extend((self.lanes.next().is_some() || !waiting.is_empty()).then_some(stop));
                break;
            }
        }
        // A quick search leaves a proof that waits for a plainer one, so that the full search can find that.
        let is_out_of_time = self.stops.contains(&Stop::Time);
        let held = order_search(&mut self.lanes).and_then(|order| order.held.take()).filter(|_| is_out_of_time);
        let verdict = held.and_then(|certificate| self.judge(Finding::Proof(certificate.into())).ok()?);
        verdict.unwrap_or_else(|| Verdict::Unknown(Unknown::new(self.report(), self.stops.clone(), limits)))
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
            match self.lanes[place].search {
                // It stays, to make the countermodel of another lane smaller.
                Runner::Order(_) => self.lanes[place].share = 0,
                Runner::Other(_) => self.attempts.extend(self.lanes.remove(place).report()),
            }
        }
        None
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

fn order_search<'s, 'a>(lanes: &'s mut Scheduler<Runner<'a>>) -> Option<&'s mut OrderSearch<'a>> {
    lanes
        .iter_mut()
        .find_map(|lane| if let Runner::Order(order) = &mut lane.search { Some(&mut **order) } else { None })
}
