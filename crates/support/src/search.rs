//! A search that runs in steps.

use crate::meter::{Meter, Stop};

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

/// A search that runs in steps, so that several can take turns.
pub trait Search<T> {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<T>, Stop>;
    /// What it has tried so far, for an unknown verdict.
    fn report(&self) -> String;

    /// The part of its share, in hundredths, that what it has seen so far deserves.
    fn promise(&self) -> u64 {
        100
    }

    /// Runs it to its end.
    fn finish(&mut self, meter: &mut Meter) -> Result<Option<T>, Stop> {
        loop {
            match meter.spend(100).and_then(|()| self.step(meter))? {
                Progress::More => {}
                Progress::Exhausted => return Ok(None),
                Progress::Found(found) => return Ok(Some(found)),
            }
        }
    }

    fn map<U>(self, convert: fn(T) -> U) -> Mapped<Self, T, U>
    where
        Self: Sized,
    {
        Mapped(self, convert)
    }
}

/// A search whose findings are converted.
pub struct Mapped<S, T, U>(S, fn(T) -> U);

impl<S: Search<T>, T, U> Search<U> for Mapped<S, T, U> {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<U>, Stop> {
        Ok(self.0.step(meter)?.map(self.1))
    }

    fn report(&self) -> String {
        self.0.report()
    }

    fn promise(&self) -> u64 {
        self.0.promise()
    }
}
