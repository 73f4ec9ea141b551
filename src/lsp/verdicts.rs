//! Which searches run for the statements that lack a verdict.
//!
//! Each statement gets a quick search first. What that leaves open goes on in the background, in the
//! order of its file, on threads of its own, so an edit never waits for a hard goal. A background search takes the
//! lemmas that are proved when it starts, and starts again if those change, so the verdicts end as those of
//! `ortho prove`.

use super::findings::{Context, Entry, Finding, Findings, ProofId, Stage, Standing};
use super::pool::Pool;
use super::settings::Settings;
use super::snapshot::{Key, Snapshot};
use hashbrown::{HashMap, HashSet};
use ortho_portfolio::{Answer, Limits, Verdict};
use ortho_support::meter::Cancel;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::OnceLock;

/// Quick searches in one job.
const BUNDLE: usize = 16;
/// Quick jobs under way for each thread, so that none idles while the loop takes in a result.
const JOBS_PER_THREAD: usize = 2;
/// How many times longer a search gets when the user asks for it.
const EXTENSION: u32 = 10;

pub enum Solved {
    Quick(Vec<(Key, Cancel, Option<Answer>)>),
    /// Without a finding if the search panicked.
    Background {
        key: Key,
        context: Context,
        uri: String,
        cancel: Cancel,
        finding: Option<Finding>,
    },
}

struct Lane {
    pool: Pool,
    threads: usize,
    /// Those under way, the cancelled ones included.
    jobs: usize,
}

impl Lane {
    fn new(threads: usize) -> Self {
        Self { pool: Pool::new(threads), threads, jobs: 0 }
    }
}

pub struct Verdicts {
    findings: Findings,
    open: Vec<Arc<Snapshot>>,
    queue: VecDeque<(Arc<Snapshot>, usize)>,
    quick: Lane,
    background: Lane,
    hurried: HashMap<Key, Cancel>,
    searching: HashMap<(Key, Context), Cancel>,
    /// The number of background searches that are due, or `None` after a change.
    backlog: Option<usize>,
    /// Hands a result to the server's loop.
    deliver: Arc<dyn Fn(Solved) + Send + Sync>,
}

/// The search of `ortho prove`, unless one of `known` was given the same lemmas.
fn search(
    snapshot: &Snapshot,
    index: usize,
    earlier: &[Standing],
    known: &[Finding],
    automatic: bool,
    limits: &Limits,
) -> Finding {
    let chosen = OnceLock::new();
    let choose = || {
        let ids = RefCell::new(HashMap::new());
        let lemmas = snapshot.library.lemmas(index, automatic, |lemma| {
            let (id, proof) = earlier[lemma].finding.as_ref()?.proof(snapshot.keys[lemma])?;
            ids.borrow_mut().insert(Arc::as_ptr(proof), id);
            Some(proof.clone())
        });
        let ids: Arc<[ProofId]> = lemmas.iter().map(|lemma| ids.borrow()[&Arc::as_ptr(lemma)]).collect();
        (ids, lemmas)
    };
    if let Some(same) = known.iter().find(|finding| finding.lemmas.as_ref() == Some(&chosen.get_or_init(choose).0)) {
        return same.clone();
    }
    let answer = snapshot.solve(index, &|| chosen.get_or_init(choose).1.clone(), limits);
    // No lemma helps to find a countermodel, but a chain has a verdict for each link.
    let is_general = matches!(answer.verdict, Verdict::Refuted(_)) && answer.links.is_empty();
    Finding { answer: answer.into(), lemmas: chosen.into_inner().filter(|_| !is_general).map(|(ids, _)| ids) }
}

/// Cancels and forgets the searches that are stale.
fn stop<K>(running: &mut HashMap<K, Cancel>, is_stale: impl Fn(&K) -> bool) {
    running.extract_if(|key, _| is_stale(key)).for_each(|(_, cancel)| cancel.cancel());
}

impl Verdicts {
    pub fn new(jobs: usize, deliver: Arc<dyn Fn(Solved) + Send + Sync>) -> Self {
        Self {
            findings: Findings::default(),
            open: Vec::new(),
            queue: VecDeque::new(),
            quick: Lane::new(jobs),
            background: Lane::new(jobs.saturating_sub(1).max(1)),
            hurried: HashMap::new(),
            searching: HashMap::new(),
            backlog: None,
            deliver,
        }
    }

    pub fn answers(&self, snapshot: &Snapshot, settings: &Settings) -> Vec<Option<Arc<Answer>>> {
        let standings = self.findings.standings(snapshot, settings.lemmas);
        standings.into_iter().map(|standing| Some(standing.finding?.answer)).collect()
    }

    /// Whether quick searches are still to come.
    pub fn is_hurrying(&self) -> bool {
        !self.queue.is_empty() || self.quick.jobs > 0
    }

    /// The number of statements that wait for the background, or are in it. It is known once the hurry is over.
    pub fn backlog(&self) -> usize {
        self.backlog.unwrap_or(0)
    }

    /// Takes the present documents, and cancels the work for statements that are in none of them.
    pub fn update(&mut self, open: Vec<Arc<Snapshot>>) {
        self.findings.update(&open);
        stop(&mut self.hurried, |&key| !self.findings.is_present(key));
        stop(&mut self.searching, |&(key, _)| !self.findings.is_present(key));
        self.queue.clear();
        let mut queued = HashSet::new();
        for snapshot in &open {
            for (index, _) in snapshot.goals() {
                let key = snapshot.keys[index];
                let is_new = self.findings.entries[&key].stage == Stage::Quick && !self.hurried.contains_key(&key);
                if is_new && queued.insert(key) {
                    self.queue.push_back((snapshot.clone(), index));
                }
            }
        }
        (self.open, self.backlog) = (open, None);
    }

    /// Searches again for an unknown statement, with more time.
    pub fn extend(&mut self, key: Key) {
        if let Some(entry) = self.findings.entries.get_mut(&key)
            && entry.reopen()
        {
            entry.extensions += 1;
            stop(&mut self.searching, |search| search.0 == key);
            self.backlog = None;
        }
    }

    /// Forgets the verdicts that may be others under the new settings.
    pub fn configure(&mut self, old: &Settings, new: &Settings) {
        let [old, new] = [old, new].map(|settings| (settings.limits.timeout, settings.limits.memory));
        self.backlog = None;
        if new == old {
            return;
        }
        stop(&mut self.hurried, |_| true);
        stop(&mut self.searching, |_| true);
        for entry in self.findings.entries.values_mut() {
            entry.extensions = 0;
            if new.0 < old.0 || new.1 < old.1 {
                *entry = Entry::default();
            }
            entry.reopen();
        }
        let open = std::mem::take(&mut self.open);
        self.update(open);
    }

    fn start_quick(&mut self, settings: &Settings) {
        let (mut tasks, mut failed) = (Vec::new(), Vec::new());
        for (snapshot, index) in self.queue.drain(..BUNDLE.min(self.queue.len())) {
            let cancel = Cancel::default();
            self.hurried.insert(snapshot.keys[index], cancel.clone());
            failed.push((snapshot.keys[index], cancel.clone(), None));
            tasks.push((snapshot, index, Limits { cancel, ..settings.limits.clone() }));
        }
        let search = |(snapshot, index, limits): (Arc<Snapshot>, usize, Limits)| {
            (snapshot.keys[index], limits.cancel.clone(), snapshot.quick(index, &limits))
        };
        let deliver = self.deliver.clone();
        self.quick.jobs += 1;
        self.quick.pool.run(
            move || tasks.into_iter().map(search).collect(),
            move |solved| deliver(Solved::Quick(solved.unwrap_or(failed))),
        );
    }

    fn start_background(
        &mut self,
        snapshot: Arc<Snapshot>,
        index: usize,
        standings: Arc<[Standing]>,
        settings: &Settings,
    ) {
        let (key, context, uri) = (snapshot.keys[index], standings[index].context, snapshot.uri.clone());
        let (entry, cancel) = (&self.findings.entries[&key], Cancel::default());
        let timeout = settings.limits.timeout.saturating_mul(EXTENSION.saturating_pow(entry.extensions));
        let limits = Limits { timeout, cancel: cancel.clone(), ..settings.limits.clone() };
        let known: Vec<_> = entry.placed().cloned().collect();
        let (automatic, deliver) = (settings.lemmas, self.deliver.clone());
        self.searching.insert((key, context), cancel.clone());
        self.background.jobs += 1;
        self.background.pool.run(
            move || search(&snapshot, index, &standings, &known, automatic, &limits),
            move |finding| deliver(Solved::Background { key, context, uri, cancel, finding }),
        );
    }

    /// Starts what there are threads for, and cancels the searches whose lemmas may have changed.
    pub fn dispatch(&mut self, settings: &Settings) {
        while !self.queue.is_empty() && self.quick.jobs < JOBS_PER_THREAD * self.quick.threads {
            self.start_quick(settings);
        }
        if self.is_hurrying() || self.backlog.is_some() {
            return;
        }
        let (mut due, mut wanted) = (Vec::new(), HashSet::new());
        for snapshot in &self.open {
            let standings: Arc<[_]> = self.findings.standings(snapshot, settings.lemmas).into();
            for (index, standing) in standings.iter().enumerate() {
                if standing.is_due && wanted.insert((snapshot.keys[index], standing.context)) {
                    due.push((snapshot.clone(), index, standings.clone()));
                }
            }
        }
        self.backlog = Some(due.len());
        stop(&mut self.searching, |search| !wanted.contains(search));
        due.retain(|(snapshot, index, standings)| {
            !self.searching.contains_key(&(snapshot.keys[*index], standings[*index].context))
        });
        // A goal without a verdict goes before a smaller countermodel or a second try.
        due.sort_by_key(|(_, index, standings)| standings[*index].finding.is_some());
        for (snapshot, index, standings) in due.into_iter().take(self.background.threads - self.background.jobs) {
            self.start_background(snapshot, index, standings, settings);
        }
    }

    /// Records the results of a job.
    pub fn accept(&mut self, solved: Solved) {
        self.backlog = None;
        match solved {
            Solved::Quick(results) => {
                self.quick.jobs -= 1;
                for (key, _, answer) in results.into_iter().filter(|(_, cancel, _)| !cancel.is_cancelled()) {
                    self.hurried.remove(&key);
                    let entry = self.findings.entries.entry(key).or_default();
                    let is_final = answer.as_ref().is_some_and(Answer::is_final);
                    entry.stage = if is_final { Stage::Settled } else { Stage::Background };
                    entry.general = answer.map(|answer| Finding { answer: answer.into(), lemmas: None });
                }
            }
            Solved::Background { key, context, uri, cancel, finding } => {
                self.background.jobs -= 1;
                if !cancel.is_cancelled() {
                    self.searching.remove(&(key, context));
                    let entry = self.findings.entries.entry(key).or_default();
                    match finding {
                        Some(finding) => entry.record(uri, context, finding),
                        None => entry.stage = Stage::Settled,
                    }
                }
            }
        }
    }
}
