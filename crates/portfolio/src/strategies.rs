//! When each strategy of saturation runs in a race, and how they divide saturation's share.
//!
//! First the strategies of the schedule take their turns in order, a few at a time. Then all of them go on side by side,
//! and variations of them join one by one, so that a long run fills any number of cores. All of this follows the work
//! that has been dealt, and not the number of threads.

use crate::lanes::{Entrant, MS};
use ortho_structures::generate::Shard;
use ortho_superposition::Strategy;
use ortho_superposition::schedule::Slot;
use ortho_support::scheduler::Scheduler;
use serde::{Deserialize, Serialize};

/// One more strategy has its first turn beside the others each time the work has grown fourfold from this.
const WIDENING: u64 = 16 * MS;
/// A variation joins each time the work has grown by one part in this many.
const VARIATION: u64 = 8;

/// How far the schedule has got.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Position {
    /// The position of the next strategy to start.
    next: usize,
    /// The work at which the next variation joins, once all first turns are over.
    due: Option<u64>,
    /// No further strategy is to start.
    pub is_closed: bool,
}

pub struct Strategies {
    slots: Vec<Slot>,
    shard: Shard,
    /// The user has chosen them, so there are no variations.
    is_fixed: bool,
    pub position: Position,
}

impl Strategies {
    pub fn scheduled(slots: Vec<Slot>, shard: Shard) -> Self {
        Self { slots, shard, is_fixed: false, position: Position::default() }
    }

    pub fn fixed(strategies: &[Strategy], shard: Shard) -> Self {
        let slots = strategies.iter().map(|&strategy| Slot { strategy, work: MS }).collect();
        Self { is_fixed: true, ..Self::scheduled(slots, shard) }
    }

    /// The strategy at a position. Past the end of the schedule it is a variation of one in it.
    pub fn at(&self, position: usize) -> Strategy {
        let strategy = self.slots[position % self.slots.len()].strategy;
        if position < self.slots.len() { strategy } else { strategy.mutated(position as u64) }
    }

    /// The first position that has the same strategy. A later turn goes to the lane that started there.
    fn first(&self, position: usize) -> usize {
        let same = self
            .slots
            .get(position)
            .and_then(|slot| self.slots.iter().position(|other| other.strategy == slot.strategy));
        same.unwrap_or(position)
    }

    /// The position of a strategy that should start now, with its allowance. `part` is saturation's work in this round.
    pub fn next(&mut self, lanes: &mut Scheduler<Entrant>, dealt: u64, part: u64) -> Option<(usize, u64)> {
        let width = 1 + (4 * dealt / WIDENING).checked_ilog(4).unwrap_or(0) as usize;
        while !self.position.is_closed {
            let running = || lanes.iter().filter(|lane| lane.search.slot().is_some() && lane.runs());
            let (count, allowed) =
                (running().count(), running().fold(0u64, |sum, lane| sum.saturating_add(lane.allowance)));
            let next = (self.position.next..).find(|&next| self.shard.owns(self.first(next)))?;
            match self.position.due {
                None if count >= width && allowed >= part => break,
                None if let Some(&Slot { work, .. }) = self.slots.get(next) => {
                    self.position.next = next + 1;
                    if self.first(next) == next {
                        return Some((next, work));
                    }
                    lanes
                        .iter_mut()
                        .filter(|lane| lane.search.slot() == Some(self.first(next)))
                        .for_each(|lane| lane.allowance += work);
                }
                None => {
                    lanes
                        .iter_mut()
                        .filter(|lane| lane.search.slot().is_some())
                        .for_each(|lane| lane.allowance = u64::MAX);
                    // A shard may have no strategy of the schedule. Otherwise, if all have ended, variations would too.
                    self.position.due = Some(if self.position.next == 0 { 0 } else { dealt + dealt / VARIATION });
                }
                Some(due) if self.is_fixed || dealt < due || (count == 0 && due > 0) => break,
                Some(_) => {
                    (self.position.next, self.position.due) = (next + 1, Some(dealt + MS.max(dealt / VARIATION)));
                    return Some((next, u64::MAX));
                }
            }
        }
        None
    }

    /// Divides `share` among the strategies that run. After the first turns, those that had long ones get more.
    pub fn divide(&self, lanes: &mut Scheduler<Entrant>, share: u64) {
        let mean = self.slots.iter().map(|slot| slot.work).sum::<u64>() / self.slots.len() as u64;
        let turns = |first: usize| {
            (first..self.slots.len())
                .filter(|&later| self.first(later) == first)
                .map(|later| self.slots[later].work)
                .sum()
        };
        let weight = |slot: usize| mean + self.position.due.map_or(0, |_| turns(slot));
        let running = lanes.iter().filter(|lane| lane.allowance > 0).filter_map(|lane| lane.search.slot());
        let total = running.map(weight).sum::<u64>().max(1);
        for lane in lanes.iter_mut() {
            lane.share = lane.search.slot().map_or(lane.share, |slot| 1 + share * weight(slot) / total);
        }
    }
}
