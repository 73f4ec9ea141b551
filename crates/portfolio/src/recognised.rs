//! The lane for bare axioms: it finds their lattice, and then gives the cases to the table.

use super::order::{OrderSearch, Wishes};
use super::pair::Pair;
use super::race::{Context, Finding};
use crate::recognition::Recogniser;
use ortho_logic::Theory;
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Progress, Search};
use std::cell::Cell;

/// Its share, in hundredths of one saturation's, while it looks for the laws.
const LOOKING: u64 = 70;
/// Once it has a lesser structure, the table gets this many times the work of the search for a richer one.
const USING: u64 = 3;

pub struct Recognised<'a> {
    /// `None` once there is no more to find.
    recogniser: Option<Box<Recogniser>>,
    pair: Option<Box<Pair<'a>>>,
    /// The work of the recogniser and of the pair, since the pair was made.
    spent: [u64; 2],
    wishes: Wishes,
    seen_as: &'a Cell<Option<Theory>>,
}

impl<'a> Recognised<'a> {
    pub fn new(context: &Context<'a>, meter: &mut Meter) -> Result<Self, Stop> {
        Ok(Self {
            recogniser: Some(Recogniser::new(context.clausal(meter)?, meter)?.into()),
            pair: None,
            spent: [0; 2],
            wishes: Wishes { patience: None, ..context.limits.wishes() },
            seen_as: context.seen_as,
        })
    }
}

impl Search<Finding> for Recognised<'_> {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Finding>, Stop> {
        let (before, is_due) = (meter.spent(), self.recogniser.is_none() || self.spent[1] <= USING * self.spent[0]);
        if let Some(pair) = self.pair.as_mut().filter(|_| is_due) {
            let progress = pair.step(meter)?;
            self.spent[1] += meter.spent() - before;
            if matches!(progress, Progress::Exhausted) && self.recogniser.is_some() {
                self.pair = None;
                return Ok(Progress::More);
            }
            return Ok(progress);
        }
        let Some(recogniser) = &mut self.recogniser else { return Ok(Progress::Exhausted) };
        match recogniser.step(&OrderSearch::prove, meter)? {
            Progress::More => self.spent[0] += meter.spent() - before,
            Progress::Exhausted => self.recogniser = None,
            Progress::Found(bridge) => {
                self.seen_as.set((!bridge.lacks().meet).then_some(bridge.theory));
                self.pair = Some(Pair::new(recogniser.clausal.clone(), bridge, self.wishes, meter)?.into());
                self.spent = [0; 2];
                // The first case may be all that it takes, which is no reason to wait for another turn.
                return self.step(meter);
            }
        }
        Ok(Progress::More)
    }

    fn report(&self) -> String {
        self.pair.as_ref().map(|pair| pair.report()).unwrap_or_default()
    }

    fn promise(&self) -> u64 {
        self.pair.as_ref().map_or(LOOKING, |pair| pair.promise())
    }
}
