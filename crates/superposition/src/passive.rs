//! The passive set, and the clause weights by which the given clause is selected.

use super::clause::Inference;
use super::flat::{self, Cell, Substitution, same, sides};
use super::index::DiscriminationTree;
use super::strategy::Strategy;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// With up to this many hints, a clause is tested for subsuming each. With more, an index finds only its variants.
const HINT_SCAN: usize = 300;

#[derive(Default)]
pub struct Passive {
    /// The inferences in order of age. One that has been selected is `None`.
    entries: Vec<Option<Inference>>,
    oldest: usize,
    /// Each key has the weight in its upper half, and the position in `entries` in its lower half.
    queue: BinaryHeap<Reverse<u64>>,
    pub has_dropped: bool,
}

impl Passive {
    pub fn push(&mut self, inference: Inference, weight: u32) {
        self.queue.push(Reverse(u64::from(weight) << 32 | self.entries.len() as u64));
        self.entries.push(Some(inference));
    }

    /// The least weight in the queue, whose entry may have been selected by age already.
    pub fn least(&self) -> u32 {
        self.queue.peek().map_or(u32::MAX, |key| (key.0 >> 32) as u32)
    }

    /// Selects the oldest entry if `by_age`, and otherwise the lightest.
    pub fn pop(&mut self, by_age: bool) -> Option<Inference> {
        loop {
            let position = if by_age && self.oldest < self.entries.len() {
                self.oldest += 1;
                self.oldest - 1
            } else {
                self.queue.pop()?.0 as u32 as usize
            };
            if let Some(inference) = self.entries[position].take() {
                return Some(inference);
            }
        }
    }

    /// The memory that it takes, with room for growing and for trimming.
    pub fn bytes(&self) -> usize {
        64 * self.entries.len()
    }

    /// Discards the heavier half, which makes the saturation incomplete.
    pub fn trim(&mut self) {
        let old = std::mem::take(&mut self.entries);
        let mut keys: Vec<_> = self.queue.drain().map(|key| key.0).collect();
        keys.retain(|&key| old[key as u32 as usize].is_some());
        keys.sort_unstable();
        keys.truncate(keys.len() / 2);
        keys.sort_unstable_by_key(|&key| key as u32);
        (self.oldest, self.has_dropped) = (0, true);
        for key in keys {
            old[key as u32 as usize].into_iter().for_each(|inference| self.push(inference, (key >> 32) as u32));
        }
    }
}

/// The weight function. It favours small terms, subterms of the goal, and clauses that subsume a hint.
pub struct ClauseWeights {
    strategy: Strategy,
    /// The goal's compound subterms, sorted.
    goal_terms: Vec<Vec<Cell>>,
    /// Whether each symbol is in the goal.
    in_goal: Vec<bool>,
    pub hints: Vec<Vec<Cell>>,
    variants: DiscriminationTree<u32>,
}

impl ClauseWeights {
    pub fn new(symbols: usize, strategy: Strategy) -> Self {
        let (in_goal, variants) = (vec![false; symbols], DiscriminationTree::new(flat::TRUE));
        Self { strategy, goal_terms: Vec::new(), in_goal, hints: Vec::new(), variants }
    }

    pub fn add_goal(&mut self, goal: &[Cell]) {
        goal.iter().for_each(|cell| self.in_goal[cell.symbol()] = true);
        for term in (0..goal.len()).map(|at| flat::subterm(goal, at)) {
            let is_wanted =
                term.len() > 1 && term[0].symbol() > flat::TRUE && term.iter().all(|cell| !cell.is_variable());
            if let (true, Err(place)) = (is_wanted, self.goal_terms.binary_search_by(|known| known[..].cmp(term))) {
                self.goal_terms.insert(place, term.to_vec());
            }
        }
    }

    pub fn hint(&mut self, mut hint: Vec<Cell>) {
        flat::renumber(&mut hint);
        if !hint.is_empty() && !self.matches_a_hint(&hint, false) {
            self.variants.insert(flat::subterm(&hint, 0), self.hints.len() as u32, false);
            self.hints.push(hint);
        }
    }

    fn matches_a_hint(&self, clause: &[Cell], may_scan: bool) -> bool {
        let subsumes = |hint: &Vec<Cell>| {
            clause.len() <= hint.len() && Substitution::default().subsumes(clause, hint, 0, &mut 100)
        };
        if may_scan && self.hints.len() <= HINT_SCAN {
            return self.hints.iter().any(subsumes);
        }
        flat::terms(clause).any(|literal| {
            let ([left, right], mut turned) = (sides(literal), Vec::new());
            flat::push_literal(&mut turned, literal[0].symbol(), [right, left]);
            [literal, &turned].iter().any(|query| {
                self.variants.find(query, &mut [0; _], &mut 0, &mut |hint, _| subsumes(&self.hints[hint as usize]))
            })
        })
    }

    fn term(&self, term: &[Cell]) -> u32 {
        let (strategy, mut weight, mut at) = (&self.strategy, 0, 0);
        while at < term.len() {
            let (cell, subterm) = (term[at], flat::subterm(term, at));
            let is_repeated = || (0..at).any(|before| term[before] == cell && same(subterm, &term[before..]));
            let is_known = subterm.len() > 1
                && ((strategy.favours_goal_terms
                    && self.goal_terms.binary_search_by(|known| known[..].cmp(subterm)).is_ok())
                    || (strategy.shares && is_repeated()));
            weight += match cell.is_variable() {
                true => strategy.variable,
                false if is_known || !self.in_goal[cell.symbol()] => Strategy::SYMBOL,
                false if subterm.len() == 1 => strategy.goal_constant,
                false => strategy.goal_symbol,
            };
            at += if is_known { subterm.len() } else { 1 };
        }
        weight
    }

    /// Clauses that match a hint go before all others but the input.
    pub fn weight(&self, clause: &[Cell], depth: u32, is_from_goal: bool, work: &mut usize) -> u32 {
        *work += 2 * clause.len() + self.hints.len().min(HINT_SCAN);
        if clause.is_empty() || (!self.hints.is_empty() && self.matches_a_hint(clause, true)) {
            return clause.len() as u32 / 8;
        }
        let of_literal = |literal: &[Cell]| {
            let [a, b] = sides(literal).map(|side| self.term(side));
            // The larger side counts double, since it decides how often the equation rewrites.
            4 * a.max(b) + 2 * a.min(b)
        };
        let (strategy, size) = (&self.strategy, flat::terms(clause).map(of_literal).sum::<u32>());
        Strategy::FIRST + size * if is_from_goal { strategy.from_goal } else { 10 } / 10 + strategy.depth * depth
    }
}
