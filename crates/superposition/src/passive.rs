//! The passive set: inferences whose conclusions wait to be the given clause.

use super::clause::Inference;
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Which passive clause is selected.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Queue {
    Lightest,
    Shortest,
    Oldest,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Entry {
    pub inference: Inference,
    pub weight: u32,
    /// The number of its symbols, or 0 if it stays out of the queue of the shortest.
    pub length: u16,
}

/// What is saved of it is the entries, from which [`Passive::rebuild`] makes the queues.
#[derive(Default, Serialize, Deserialize)]
pub struct Passive {
    /// The inferences in order of age. One that has been selected is `None`.
    entries: Vec<Option<Entry>>,
    /// No heavier clause is kept. It is set once clauses have been dropped for lack of memory.
    pub weight_limit: Option<u32>,
    #[serde(skip)]
    oldest: usize,
    /// The position of the entry that was last weighed again.
    #[serde(skip)]
    rescored: usize,
    /// The queues by weight and by length. A key has that in its upper half, and a position in its lower half.
    #[serde(skip)]
    heaps: [BinaryHeap<Reverse<u64>>; 2],
}

impl Passive {
    pub fn push(&mut self, entry: Entry) {
        if self.weight_limit.is_none_or(|limit| entry.weight <= limit) {
            self.enqueue(self.entries.len(), entry);
            self.entries.push(Some(entry));
        }
    }

    fn enqueue(&mut self, position: usize, Entry { weight, length, .. }: Entry) {
        self.heaps[0].push(Reverse(u64::from(weight) << 32 | position as u64));
        self.heaps[1].extend((length > 0).then_some(Reverse(u64::from(length) << 32 | position as u64)));
    }

    /// The least weight in the queue, whose entry may have been selected otherwise already.
    pub fn least(&self) -> u32 {
        self.heaps[0].peek().map_or(u32::MAX, |key| (key.0 >> 32) as u32)
    }

    /// Takes the first entry of the queue, or the lightest if that queue is empty.
    pub fn pop(&mut self, queue: Queue) -> Option<Inference> {
        loop {
            let position = match queue {
                Queue::Oldest if self.oldest < self.entries.len() => {
                    self.oldest += 1;
                    self.oldest - 1
                }
                Queue::Shortest if let Some(key) = self.heaps[1].pop() => key.0 as u32 as usize,
                _ => self.heaps[0].pop()?.0 as u32 as usize,
            };
            if let Some(entry) = self.entries[position].take() {
                return Some(entry.inference);
            }
        }
    }

    /// The next entry of a sweep that goes round all of them, with its position.
    pub fn sweep(&mut self) -> Option<(usize, Inference)> {
        self.rescored = if self.rescored + 1 < self.entries.len() { self.rescored + 1 } else { self.oldest };
        Some((self.rescored, (*self.entries.get(self.rescored)?)?.inference))
    }

    /// Removes an entry that has become redundant, or moves it forward if it has become lighter.
    pub fn rescore(&mut self, position: usize, new: Option<Entry>) {
        match (self.entries[position], new) {
            (Some(old), Some(new)) if new.weight >= old.weight => {}
            _ => {
                self.entries[position] = new;
                new.into_iter().for_each(|new| self.enqueue(position, new));
            }
        }
    }

    /// The memory that it takes, with room for one of its arrays to be moved.
    pub fn bytes(&self) -> usize {
        let keys = self.heaps[0].len() + self.heaps[1].len();
        2 * size_of::<Option<Entry>>() * self.entries.len() + 2 * size_of::<u64>() * keys
    }

    /// Discards the heavier half and all later clauses that are heavier still, which makes the saturation incomplete.
    pub fn trim(&mut self) {
        self.heaps = Default::default();
        let keys = self.entries.iter().zip(0u32..).filter_map(|(entry, position)| Some(((*entry)?.weight, position)));
        let mut keys = Vec::from_iter(keys);
        let half = keys.len() / 2;
        let limit = if keys.is_empty() { (0, 0) } else { *keys.select_nth_unstable(half).1 };
        let mut positions = 0u32..;
        self.entries.retain(|entry| {
            positions.next().zip(*entry).is_some_and(|(position, entry)| (entry.weight, position) < limit)
        });
        self.entries.shrink_to_fit();
        self.weight_limit = Some(limit.0);
        self.rebuild();
    }

    /// Makes the queues from the entries.
    pub fn rebuild(&mut self) {
        (self.oldest, self.rescored, self.heaps) = Default::default();
        for position in 0..self.entries.len() {
            self.entries[position].into_iter().for_each(|entry| self.enqueue(position, entry));
        }
    }
}
