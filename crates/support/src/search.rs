//! A search that runs in steps.

use crate::meter::{Meter, Stop};
use std::marker::PhantomData;

/// The least work of a step, so that a search which charges nothing still reaches its limits.
pub(crate) const STEP_WORK: usize = 100;

/// What one step of a search came to.
pub enum Progress<T> {
    More,
    /// The search has nothing left to try.
    Exhausted,
    Found(T),
}

impl<T> Progress<T> {
    pub fn try_map<U>(self, found: impl FnOnce(T) -> Result<U, Stop>) -> Result<Progress<U>, Stop> {
        Ok(match self {
            Self::More => Progress::More,
            Self::Exhausted => Progress::Exhausted,
            Self::Found(result) => Progress::Found(found(result)?),
        })
    }

    pub fn map<U>(self, found: impl FnOnce(T) -> U) -> Progress<U> {
        match self {
            Self::More => Progress::More,
            Self::Exhausted => Progress::Exhausted,
            Self::Found(result) => Progress::Found(found(result)),
        }
    }
}

/// What a search has tried without success, for an unknown verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attempt {
    /// Of the attempts with one topic, only the one with the greatest extent is worth telling.
    pub topic: &'static str,
    pub extent: usize,
    /// A phrase that can follow "tried". It is for people, and no code reads it.
    pub words: String,
    /// The search is refutationally complete and ran out of inferences, so there is no proof.
    pub is_saturated: bool,
    /// The memory limit ended the search, or made it drop something.
    pub lacked_memory: bool,
}

impl Attempt {
    pub fn new(topic: &'static str, extent: usize, words: impl Into<String>) -> Self {
        Self { topic, extent, words: words.into(), is_saturated: false, lacked_memory: false }
    }

    /// A search that the memory limit ended, and of which there is no more to tell.
    pub fn out_of_memory() -> Self {
        Self { lacked_memory: true, ..Self::new("", 0, "") }
    }

    /// No countermodel has a number of elements in this range. It says nothing if the range is empty.
    pub fn models(sizes: std::ops::Range<usize>) -> Vec<Self> {
        let last = sizes.end.saturating_sub(1);
        let from = if sizes.start > 1 { sizes.start.to_string() } else { "up".into() };
        let words = format!("all models of {from} to {}", crate::counted(last, "element"));
        Vec::from_iter((!sizes.is_empty()).then(|| Self::new("models", last, words)))
    }
}

/// A search that runs in steps, so that several can take turns, on any thread.
pub trait Search<T>: Send {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<T>, Stop>;

    /// What it has tried so far.
    fn report(&self) -> Vec<Attempt> {
        Vec::new()
    }

    /// The part of its share, in hundredths, that what it has seen so far deserves.
    fn promise(&self) -> u64 {
        100
    }

    /// Gives up some of what it has stored, if it can go on without that, and returns the bytes that it still holds.
    fn shed(&mut self) -> Option<usize> {
        None
    }

    /// What a later process needs in order to go on from here. A search that saves nothing starts anew.
    fn save(&self) -> Vec<u8> {
        Vec::new()
    }

    /// Goes on from what the same search has saved. It is called before the first step.
    fn restore(&mut self, _saved: &[u8]) {}

    /// Runs it to its end.
    fn finish(&mut self, meter: &mut Meter) -> Result<Option<T>, Stop> {
        loop {
            match meter.spend(STEP_WORK).and_then(|()| self.step(meter))? {
                Progress::More => {}
                Progress::Exhausted => return Ok(None),
                Progress::Found(found) => return Ok(Some(found)),
            }
        }
    }

    fn map<U, F: Fn(T) -> U + Send>(self, convert: F) -> Mapped<Self, T, F>
    where
        Self: Sized,
    {
        Mapped(self, convert, PhantomData)
    }
}

/// A search whose findings are converted.
pub struct Mapped<S, T, F>(pub S, F, PhantomData<fn(T)>);

impl<S: Search<T>, T, U, F: Fn(T) -> U + Send> Search<U> for Mapped<S, T, F> {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<U>, Stop> {
        Ok(self.0.step(meter)?.map(&self.1))
    }

    fn report(&self) -> Vec<Attempt> {
        self.0.report()
    }

    fn promise(&self) -> u64 {
        self.0.promise()
    }

    fn shed(&mut self) -> Option<usize> {
        self.0.shed()
    }

    fn save(&self) -> Vec<u8> {
        self.0.save()
    }

    fn restore(&mut self, saved: &[u8]) {
        self.0.restore(saved);
    }
}
