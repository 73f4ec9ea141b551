//! Counts work, and stops a search at its limits.
//!
//! A unit of work is roughly a nanosecond. Searches take turns by work, so runs repeat; the clock
//! and cancellation only cut a run short.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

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

#[derive(Clone, Debug)]
pub struct Meter {
    spent: u64,
    limit: u64,
    next_check: u64,
    deadline: Option<Instant>,
    memory: usize,
    cancel: Cancel,
}

impl Meter {
    pub fn new(timeout: Option<Duration>, memory: usize, cancel: Cancel) -> Self {
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Self { spent: 0, limit: u64::MAX, next_check: CHECK_EVERY, deadline, memory, cancel }
    }

    /// The same, stopping after this much work.
    pub fn with_work(self, limit: u64) -> Self {
        Self { limit, ..self }
    }

    /// A meter for a search of its own, with the same clock and with this much of the memory.
    pub fn branch(&self, part: u64, whole: u64) -> Self {
        let memory = (self.memory as u128 * u128::from(part) / u128::from(whole.max(1))) as usize;
        Self { spent: 0, limit: self.limit.saturating_sub(self.spent), next_check: 0, memory, ..self.clone() }
    }

    pub fn extended(self, grace: Duration) -> Self {
        Self { deadline: self.deadline.and_then(|deadline| deadline.checked_add(grace)), ..self }
    }

    /// Takes over the clock of a meter that has been paused.
    pub fn follow(&mut self, other: &Self) {
        self.deadline = self.deadline.max(other.deadline);
    }

    /// Whether it is cancelled, or past its time by more than `grace`.
    pub fn is_over(&self, grace: Duration) -> bool {
        self.cancel.is_cancelled()
            || self.deadline.is_some_and(|deadline| Instant::now().saturating_duration_since(deadline) > grace)
    }

    /// For work that cannot charge a meter.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub fn unlimited() -> Self {
        Self::new(None, DEFAULT_MEMORY, Cancel::default())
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
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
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

    /// Fails if a structure of this many bytes would pass the memory cap.
    pub fn fits(&self, bytes: usize) -> Result<(), Stop> {
        if bytes <= self.memory { Ok(()) } else { Err(Stop::Memory) }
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
        let start = Instant::now();
        let result = wait();
        self.deadline = self.deadline.and_then(|deadline| deadline.checked_add(start.elapsed()));
        result
    }
}
