//! The orders on terms: Knuth and Bendix's, and the lexicographic path order.

use super::flat::{Cell, VARIABLES, arguments, same};

/// The most variables that the test for ground joinability orders. It tries each order: 541 of them for five.
pub const SPLIT_VARIABLES: usize = 5;

pub struct TermOrdering {
    pub is_path: bool,
    pub ranks: Vec<u32>,
    /// Whether a variable stands for more than those of lower numbers, as in a case of ground joinability.
    pub ranks_variables: bool,
}

/// When an equation that has no direction rewrites.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guard {
    Always,
    /// If the values of these variables differ, exactly when the first is the greater.
    Pair(usize, usize),
    Compare,
}

impl TermOrdering {
    #[inline]
    pub fn greater(&self, s: &[Cell], t: &[Cell]) -> bool {
        if self.is_path { self.by_path(s, t) } else { self.by_weight(s, t) }
    }

    /// Whether `s`, which is not the variable itself, is above it.
    fn is_above_variable(&self, s: &[Cell], variable: Cell) -> bool {
        match self.ranks_variables {
            true => s != [variable] && s.iter().any(|cell| cell.is_variable() && cell.symbol() >= variable.symbol()),
            false => s[1..].contains(&variable),
        }
    }

    /// How many more symbols `s` has, unless some instance of `t` could outweigh that of `s` by its variables.
    #[inline]
    fn surplus(&self, s: &[Cell], t: &[Cell]) -> Option<usize> {
        let surplus = s.len().checked_sub(t.len())?;
        let (mut balance, mut top) = ([0i16; VARIABLES], 0);
        s.iter().filter(|cell| cell.is_variable()).for_each(|cell| balance[cell.symbol() % VARIABLES] += 1);
        for cell in t.iter().filter(|cell| cell.is_variable()) {
            balance[cell.symbol() % VARIABLES] -= 1;
            top |= usize::from(balance[cell.symbol() % VARIABLES] < 0);
        }
        let mut sum = 0;
        let is_covered = top == 0
            || self.ranks_variables
                && balance[..SPLIT_VARIABLES].iter().rev().all(|count| {
                    sum += count;
                    sum >= 0
                });
        is_covered.then_some(surplus)
    }

    fn by_weight<'a>(&self, mut s: &'a [Cell], mut t: &'a [Cell]) -> bool {
        loop {
            if t[0].is_variable() {
                return self.is_above_variable(s, t[0]);
            }
            match self.surplus(s, t).filter(|_| !s[0].is_variable()) {
                None => return false,
                Some(1..) => return true,
                _ if s[0].symbol() != t[0].symbol() => return self.ranks[s[0].symbol()] > self.ranks[t[0].symbol()],
                _ => {}
            }
            let Some(pair) = arguments(s).zip(arguments(t)).find(|(a, b)| !same(a, b)) else { return false };
            (s, t) = pair;
        }
    }

    /// In the form that never compares a pair twice (Löchner, "Things to Know When Implementing LPO").
    fn by_path(&self, s: &[Cell], t: &[Cell]) -> bool {
        if t[0].is_variable() || s[0].is_variable() {
            return t[0].is_variable() && self.is_above_variable(s, t[0]);
        }
        let reaches = |argument: &[Cell]| same(argument, t) || self.by_path(argument, t);
        if s[0].symbol() != t[0].symbol() {
            return match self.ranks[s[0].symbol()] > self.ranks[t[0].symbol()] {
                true => arguments(t).all(|argument| self.by_path(s, argument)),
                false => arguments(s).any(reaches),
            };
        }
        let mut pairs = arguments(s).zip(arguments(t));
        match pairs.find(|(a, b)| !same(a, b)) {
            Some((a, b)) if self.by_path(a, b) => pairs.all(|(_, later)| self.by_path(s, later)),
            Some(_) => pairs.any(|(later, _)| reaches(later)),
            None => false,
        }
    }

    /// What decides whether an instance of `left` is above that of `right`.
    pub fn guard<'a>(&self, mut left: &'a [Cell], mut right: &'a [Cell]) -> Guard {
        if self.greater(left, right) {
            return Guard::Always;
        }
        let leaves = |term: &[Cell]| {
            let mut symbols: Vec<_> = term.iter().map(|cell| cell.symbol()).collect();
            symbols.sort_unstable();
            symbols
        };
        // In the path order this holds for the permutations of one operation.
        let is_uniform =
            !self.is_path || left.iter().all(|cell| cell.is_variable() || cell.symbol() == left[0].symbol());
        while is_uniform && left[0].symbol() == right[0].symbol() && leaves(left) == leaves(right) {
            let Some(pair) = arguments(left).zip(arguments(right)).find(|(a, b)| a != b) else { break };
            (left, right) = pair;
            if left[0].is_variable() && right[0].is_variable() {
                return Guard::Pair(left[0].symbol(), right[0].symbol());
            }
        }
        Guard::Compare
    }
}
