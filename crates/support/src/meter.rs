//! Counts work, and stops a search at its limits.
//!
//! A unit of work is roughly a nanosecond. Searches take turns by work, so runs repeat; the clock
//! and cancellation only cut a run short.

use crate::clock::Clock;
use crate::profile::Profile;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Duration;

/// Work between two looks at the clock.
const CHECK_EVERY: u64 = 100_000;
pub const DEFAULT_MEMORY: usize = 2 << 30;

/// Why a search stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// Its turn is over.
    Work,
    Time,
    Memory,
    Cancelled,
}

/// What follows the subject of a sentence.
impl std::fmt::Display for Stop {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(match self {
            Self::Work => "reached the limit of a quick search",
            Self::Time => "reached the time limit",
            Self::Memory => "reached the memory limit",
            Self::Cancelled => "was cancelled",
        })
    }
}

/// Stops a running search from another thread, within a few milliseconds.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

/// A token that setting the flag cancels, which a signal handler may do.
impl From<Arc<AtomicBool>> for Cancel {
    fn from(flag: Arc<AtomicBool>) -> Self {
        Self(flag)
    }
}

impl Cancel {
    /// Stops every search that holds a clone of this token.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The most bytes that a search has claimed. It is atomic so that a claim needs no `&mut Meter`.
#[derive(Debug, Default)]
struct Peak(AtomicUsize);

impl Clone for Peak {
    fn clone(&self) -> Self {
        Self(self.0.load(Ordering::Relaxed).into())
    }
}

/// The work that a search has done, and the limits on its work, its time and its memory.
#[derive(Clone, Debug)]
pub struct Meter {
    spent: u64,
    limit: u64,
    next_check: u64,
    clock: Clock,
    deadline: Option<Duration>,
    memory: usize,
    claimed: Peak,
    cancel: Cancel,
    profile: Option<Profile>,
}

impl Meter {
    /// One without limits on work and time, which reads no clock.
    pub fn new(memory: usize, cancel: Cancel) -> Self {
        Self {
            spent: 0,
            limit: u64::MAX,
            next_check: CHECK_EVERY,
            clock: || Duration::ZERO,
            deadline: None,
            memory,
            claimed: Peak::default(),
            cancel,
            profile: None,
        }
    }

    pub fn unlimited() -> Self {
        Self::new(DEFAULT_MEMORY, Cancel::default())
    }

    /// The same, stopping after this much work.
    pub fn with_work(self, limit: u64) -> Self {
        Self { limit, ..self }
    }

    /// The same, stopping once this much time has passed on the clock.
    pub fn with_timeout(self, clock: Clock, timeout: Duration) -> Self {
        Self { clock, deadline: clock().checked_add(timeout), ..self }
    }

    pub fn with_profile(self, profile: Option<Profile>) -> Self {
        Self { profile, ..self }
    }

    pub fn extended(self, grace: Duration) -> Self {
        Self { deadline: self.deadline.and_then(|deadline| deadline.checked_add(grace)), ..self }
    }

    /// A meter for work on another thread, which [`join`](Self::join) adds to this one's.
    pub(crate) fn fork(&self) -> Self {
        Self { spent: 0, limit: self.limit.saturating_sub(self.spent), next_check: 0, ..self.clone() }
    }

    /// The deadline of a fork is later if it has been paused.
    pub(crate) fn join(&mut self, fork: &Self) {
        (self.spent, self.deadline) = (self.spent + fork.spent, self.deadline.max(fork.deadline));
    }

    /// Runs a part of the search of this name, which may claim `memory` bytes. Also gives the bytes that it claimed.
    pub(crate) fn nested<T>(
        &mut self,
        name: &'static str,
        memory: usize,
        run: impl FnOnce(&mut Self) -> T,
    ) -> (T, usize) {
        let outer_memory = std::mem::replace(&mut self.memory, memory);
        let outer_claim = std::mem::take(&mut self.claimed);
        let outer_profile = self.profile.take().map(|outer| (outer, self.spent, (self.clock)()));
        self.profile = outer_profile.as_ref().map(|(outer, ..)| outer.nested(name));
        let result = run(self);
        let claimed = std::mem::replace(&mut self.claimed, outer_claim).0.into_inner();
        if let (Some(profile), Some((outer, spent, start))) = (&mut self.profile, outer_profile) {
            std::mem::replace(profile, outer).record(self.spent - spent, (self.clock)() - start, claimed);
        }
        self.memory = outer_memory;
        (result, claimed)
    }

    pub(crate) fn memory(&self) -> usize {
        self.memory
    }

    /// Whether it is cancelled, or past its time by more than `grace`.
    pub fn is_over(&self, grace: Duration) -> bool {
        self.cancel.is_cancelled()
            || self.deadline.is_some_and(|deadline| (self.clock)().saturating_sub(deadline) > grace)
    }

    /// For work that cannot charge a meter.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_sub((self.clock)()))
    }

    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Stop> {
        self.spent += work as u64;
        if self.spent < self.next_check { Ok(()) } else { self.check() }
    }

    #[cold]
    pub fn check(&mut self) -> Result<(), Stop> {
        if self.cancel.is_cancelled() {
            return Err(Stop::Cancelled);
        }
        if self.deadline.is_some_and(|deadline| (self.clock)() >= deadline) {
            return Err(Stop::Time);
        }
        if self.spent >= self.limit {
            return Err(Stop::Work);
        }
        self.next_check = self.limit.min(self.spent + CHECK_EVERY);
        Ok(())
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Claims room for a structure of this many bytes, and fails if that would pass the memory cap. Claims do not
    /// add up: a search holds as much as its largest one.
    #[inline]
    pub fn fits(&self, bytes: usize) -> Result<(), Stop> {
        if bytes > self.memory {
            return Err(Stop::Memory);
        }
        if bytes > self.claimed.0.load(Ordering::Relaxed) {
            self.claimed.0.store(bytes, Ordering::Relaxed);
        }
        Ok(())
    }

    /// Runs `search` for at most `work`. `None` means that this turn, and no outer limit, ended it.
    pub fn turn<T>(&mut self, work: u64, search: impl FnOnce(&mut Self) -> Result<T, Stop>) -> Result<Option<T>, Stop> {
        let outer = self.limit;
        self.limit = outer.min(self.spent.saturating_add(work));
        self.next_check = self.next_check.min(self.limit);
        let result = search(self);
        self.limit = outer;
        match result {
            Err(Stop::Work) if self.spent < outer => Ok(None),
            other => other.map(Some),
        }
    }

    /// Runs `wait` with the clock stopped.
    pub fn paused<T>(&mut self, wait: impl FnOnce() -> T) -> T {
        let start = (self.clock)();
        let result = wait();
        self.deadline = self.deadline.and_then(|deadline| deadline.checked_add((self.clock)() - start));
        result
    }
}
