//! Which statements have verdicts, and which searches run for the others.
//!
//! Each statement gets a quick search first. What that leaves open goes on in the background, in the
//! order of its file, on threads of its own, so an edit never waits for a hard goal.

use super::Event;
use super::pool::Pool;
use super::settings::Settings;
use super::snapshot::{Key, QUICK, Snapshot};
use crate::proof::Lemma;
use crate::solve::{Answer, Limits, Verdict};
use crate::support::meter::Cancel;
use crossbeam_channel::Sender;
use hashbrown::HashMap;
use std::collections::VecDeque;
use std::sync::Arc;

/// Quick searches in one job.
const BUNDLE: usize = 16;
/// Verdicts of statements that have gone are kept for a while: they return with a paste or an undo.
const RETIRED: usize = 500;

#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    #[default]
    Quick,
    Background,
    /// Unknown, given the lemmas of this epoch.
    Unknown(u64),
    Settled,
}

#[derive(Default)]
struct Entry {
    answer: Option<Arc<Answer>>,
    stage: Stage,
    running: Option<Cancel>,
    /// How often the user has asked for ten times the time.
    extensions: u32,
    tried: Vec<Arc<Lemma>>,
    /// The last edit after which it was in a document.
    seen: u64,
}

pub struct Solved {
    key: Key,
    cancel: Cancel,
    /// `None` if there was nothing new to try.
    answer: Option<Answer>,
    lemmas: Vec<Arc<Lemma>>,
    epoch: u64,
}

pub struct Verdicts {
    entries: HashMap<Key, Entry>,
    open: Vec<Arc<Snapshot>>,
    queue: VecDeque<(Arc<Snapshot>, usize)>,
    /// For quick and for background searches: the threads, their number, and the jobs under way.
    lanes: [(Pool, usize, usize); 2],
    edits: u64,
    /// Counts the events that may give a goal a new lemma.
    epoch: u64,
    events: Sender<Event>,
}

impl Verdicts {
    pub fn new(jobs: usize, events: Sender<Event>) -> Self {
        let lanes = [jobs, jobs.saturating_sub(1).max(1)].map(|threads| (Pool::new(threads), threads, 0));
        Self { entries: HashMap::new(), open: Vec::new(), queue: VecDeque::new(), lanes, edits: 0, epoch: 0, events }
    }

    pub fn answers(&self, snapshot: &Snapshot) -> Vec<Option<Arc<Answer>>> {
        snapshot.keys.iter().map(|key| self.entries.get(key)?.answer.clone()).collect()
    }

    /// Whether quick searches are still to come.
    pub fn is_hurrying(&self) -> bool {
        !self.queue.is_empty() || self.lanes[0].2 > 0
    }

    /// The number of statements that wait for the background, or are in it.
    pub fn backlog(&self) -> usize {
        self.entries.values().filter(|entry| entry.stage == Stage::Background && entry.seen == self.edits).count()
    }

    /// Takes the present documents, and cancels the work for statements that are in none of them.
    pub fn update(&mut self, open: Vec<Arc<Snapshot>>) {
        (self.edits, self.epoch) = (self.edits + 1, self.epoch + 1);
        self.queue.clear();
        for snapshot in &open {
            for (index, _) in snapshot.goals() {
                let entry = self.entries.entry(snapshot.keys[index]).or_default();
                if std::mem::replace(&mut entry.seen, self.edits) != self.edits
                    && entry.stage == Stage::Quick
                    && entry.running.is_none()
                {
                    self.queue.push_back((snapshot.clone(), index));
                }
            }
        }
        self.open = open;
        let mut retired = Vec::new();
        for entry in self.entries.values_mut().filter(|entry| entry.seen != self.edits) {
            entry.running.take().iter().for_each(Cancel::cancel);
            retired.push(entry.seen);
        }
        if let Some(excess) = retired.len().checked_sub(2 * RETIRED).map(|excess| excess + RETIRED) {
            let cut = *retired.select_nth_unstable(excess).1;
            self.entries.retain(|_, entry| entry.seen >= cut);
        }
    }

    /// Searches again for one unknown statement with more time, or for all with the present settings.
    pub fn retry(&mut self, only: Option<Key>) {
        let is_open = |entry: &Entry| matches!(entry.stage, Stage::Background | Stage::Unknown(_));
        for (_, entry) in
            self.entries.iter_mut().filter(|(key, entry)| only.is_none_or(|only| only == **key) && is_open(entry))
        {
            entry.running.take().iter().for_each(Cancel::cancel);
            entry.answer.take_if(|answer| answer.verdict.certificate().is_none());
            (entry.stage, entry.extensions) =
                (Stage::Background, if only.is_some() { entry.extensions + 1 } else { 0 });
        }
    }

    fn start(&mut self, lane: usize, statements: Vec<(Arc<Snapshot>, usize)>, settings: &Settings) {
        let proof = |answer: Option<Arc<Answer>>| {
            if let Verdict::Proved(lemma) = &answer?.verdict { Some(lemma.clone()) } else { None }
        };
        let proofs: Vec<_> =
            statements.iter().take(lane).flat_map(|(snapshot, _)| self.answers(snapshot)).map(proof).collect();
        let (epoch, automatic, mut tasks) = (self.epoch, settings.lemmas, Vec::new());
        for (snapshot, index) in statements {
            let entry = self.entries.entry(snapshot.keys[index]).or_default();
            let limits = Limits {
                timeout: settings.limits.timeout.saturating_mul(10u32.saturating_pow(entry.extensions)),
                work: if lane == 0 { QUICK } else { u64::MAX },
                cancel: entry.running.insert(Cancel::default()).clone(),
                ..settings.limits.clone()
            };
            tasks.push((
                snapshot,
                index,
                limits,
                matches!(entry.stage, Stage::Unknown(_)).then(|| entry.tried.clone()),
            ));
        }
        let blank = move |snapshot: &Snapshot, index: usize, limits: &Limits| Solved {
            key: snapshot.keys[index],
            cancel: limits.cancel.clone(),
            answer: None,
            lemmas: Vec::new(),
            epoch,
        };
        let failed: Vec<_> = tasks.iter().map(|(snapshot, index, limits, _)| blank(snapshot, *index, limits)).collect();
        let search =
            move |(snapshot, index, limits, tried): (Arc<Snapshot>, usize, Limits, Option<Vec<Arc<Lemma>>>)| {
                let lemmas = if lane == 0 {
                    Vec::new()
                } else {
                    snapshot.library.lemmas(index, automatic, |earlier| proofs[earlier].clone())
                };
                let is_new =
                    |tried: &Vec<_>| lemmas.iter().any(|lemma| !tried.iter().any(|old| Arc::ptr_eq(old, lemma)));
                let answer = tried
                    .as_ref()
                    .is_none_or(is_new)
                    .then(|| snapshot.library.solve(index, &|| lemmas.clone(), &limits));
                Solved { answer, lemmas, ..blank(&snapshot, index, &limits) }
            };
        let events = self.events.clone();
        self.lanes[lane].2 += 1;
        self.lanes[lane].0.run(
            move || tasks.into_iter().map(search).collect(),
            move |solved| drop(events.send(Event::Solved(lane, solved.unwrap_or(failed)))),
        );
    }

    /// Starts what there are threads for.
    pub fn dispatch(&mut self, settings: &Settings) {
        while !self.queue.is_empty() && self.lanes[0].2 < 2 * self.lanes[0].1 {
            let bundle = self.queue.drain(..BUNDLE.min(self.queue.len())).collect();
            self.start(0, bundle, settings);
        }
        while !self.is_hurrying() && self.lanes[1].2 < self.lanes[1].1 {
            let goals =
                || self.open.iter().flat_map(|snapshot| snapshot.goals().map(move |(index, _)| (snapshot, index)));
            let waiting = |wanted: &dyn Fn(&Entry) -> bool| {
                goals().find(|(snapshot, index)| {
                    self.entries
                        .get(&snapshot.keys[*index])
                        .is_some_and(|entry| entry.running.is_none() && wanted(entry))
                })
            };
            // A goal without a verdict goes before a smaller countermodel, and that before a second try.
            let next = waiting(&|entry| entry.stage == Stage::Background && entry.answer.is_none())
                .or_else(|| waiting(&|entry| entry.stage == Stage::Background))
                .or_else(|| waiting(&|entry| matches!(entry.stage, Stage::Unknown(epoch) if epoch < self.epoch)));
            let Some((snapshot, index)) = next else { break };
            self.start(1, vec![(snapshot.clone(), index)], settings);
        }
    }

    /// Records the results of a job. False if it only confirmed an unknown verdict.
    pub fn accept(&mut self, lane: usize, results: Vec<Solved>) -> bool {
        self.lanes[lane].2 -= 1;
        let mut is_changed = lane == 0;
        for Solved { key, cancel, answer, lemmas, epoch } in results {
            let Some(entry) = self.entries.get_mut(&key).filter(|_| !cancel.is_cancelled()) else { continue };
            is_changed |= answer.is_some() || entry.stage == Stage::Background;
            (entry.running, entry.stage) = (None, if lane == 0 { Stage::Background } else { Stage::Unknown(epoch) });
            let Some(answer) = answer else { continue };
            match &answer.verdict {
                Verdict::Unknown(_) if lane == 0 => continue,
                Verdict::Unknown(_) if entry.answer.as_ref().is_some_and(|old| old.verdict.certificate().is_some()) => {
                    entry.stage = Stage::Settled;
                    continue;
                }
                Verdict::Unknown(_) => entry.tried = lemmas,
                _ if lane == 0 && !answer.is_final() => {}
                _ => (entry.stage, entry.tried, self.epoch) = (Stage::Settled, Vec::new(), self.epoch + 1),
            }
            entry.answer = Some(answer.into());
        }
        is_changed
    }
}
