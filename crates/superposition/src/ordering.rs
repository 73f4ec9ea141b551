//! The reduction orderings: Knuth-Bendix (KBO) and the lexicographic path ordering (LPO).
//! Both are total on ground terms, stable under substitution, and have the subterm property.

use super::flat::{Cell, VARIABLES, arguments, same};

/// The most variables that the test for ground joinability orders. It tries each order: 541 of them for five.
pub const JOINABILITY_VARIABLES: usize = 5;

pub struct TermOrdering {
    /// Whether the ordering is LPO. Otherwise it is KBO.
    pub is_lpo: bool,
    /// The rank of each symbol. No two function symbols share one.
    pub precedence: Vec<u32>,
    /// KBO's weight for each symbol, or nothing if all weigh 1. A variable weighs 1, and only the greatest function
    /// symbol may weigh 0, if it is unary.
    pub weights: Vec<u8>,
    /// Whether a variable is taken to be above those with lower numbers, as in one case of ground joinability.
    pub orders_variables: bool,
}

/// The ordering constraint that an instance of a rule must meet in order to rewrite.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guard {
    /// The rule is oriented, so every instance rewrites.
    Always,
    /// If the values of these variables differ, the instance rewrites exactly when the first is the greater.
    Pair(usize, usize),
    /// The two sides of the instance must be compared.
    Compare,
}

impl TermOrdering {
    #[inline]
    pub fn greater(&self, s: &[Cell], t: &[Cell]) -> bool {
        if self.is_lpo { self.lpo(s, t) } else { self.kbo(s, t) }
    }

    /// Whether every instance of `s` is above that of the variable.
    fn is_above_variable(&self, s: &[Cell], variable: Cell) -> bool {
        match self.orders_variables {
            true => s != [variable] && s.iter().any(|cell| cell.is_variable() && cell.symbol() >= variable.symbol()),
            false => s[1..].contains(&variable),
        }
    }

    /// How much heavier `s` is than `t`. It is `None` if `s` is lighter or KBO's variable condition fails.
    #[inline]
    fn surplus(&self, s: &[Cell], t: &[Cell]) -> Option<usize> {
        let weight = |term: &[Cell]| match self.weights.is_empty() {
            true => term.len(),
            false => term.iter().map(|cell| usize::from(self.weights[cell.symbol()])).sum(),
        };
        let surplus = weight(s).checked_sub(weight(t))?;
        let (mut balance, mut has_deficit) = ([0i16; VARIABLES], false);
        s.iter().filter(|cell| cell.is_variable()).for_each(|cell| balance[cell.symbol() % VARIABLES] += 1);
        for cell in t.iter().filter(|cell| cell.is_variable()) {
            balance[cell.symbol() % VARIABLES] -= 1;
            has_deficit |= balance[cell.symbol() % VARIABLES] < 0;
        }
        let mut sum = 0;
        let is_covered = !has_deficit
            || self.orders_variables
                && balance[..JOINABILITY_VARIABLES].iter().rev().all(|count| {
                    sum += count;
                    sum >= 0
                });
        is_covered.then_some(surplus)
    }

    fn kbo<'a>(&self, mut s: &'a [Cell], mut t: &'a [Cell]) -> bool {
        loop {
            if t[0].is_variable() {
                return self.is_above_variable(s, t[0]);
            }
            match self.surplus(s, t).filter(|_| !s[0].is_variable()) {
                None => return false,
                Some(1..) => return true,
                _ if s[0].symbol() != t[0].symbol() => {
                    return self.precedence[s[0].symbol()] > self.precedence[t[0].symbol()];
                }
                _ => {}
            }
            let Some(pair) = arguments(s).zip(arguments(t)).find(|(a, b)| !same(a, b)) else { return false };
            (s, t) = pair;
        }
    }

    /// LPO in the form that never compares a pair twice (Löchner, "Things to Know When Implementing LPO").
    fn lpo(&self, s: &[Cell], t: &[Cell]) -> bool {
        if t[0].is_variable() || s[0].is_variable() {
            return t[0].is_variable() && self.is_above_variable(s, t[0]);
        }
        let reaches = |argument: &[Cell]| same(argument, t) || self.lpo(argument, t);
        if s[0].symbol() != t[0].symbol() {
            return match self.precedence[s[0].symbol()] > self.precedence[t[0].symbol()] {
                true => arguments(t).all(|argument| self.lpo(s, argument)),
                false => arguments(s).any(reaches),
            };
        }
        let mut pairs = arguments(s).zip(arguments(t));
        match pairs.find(|(a, b)| !same(a, b)) {
            Some((a, b)) if self.lpo(a, b) => pairs.all(|(_, later)| self.lpo(s, later)),
            Some(_) => pairs.any(|(later, _)| reaches(later)),
            None => false,
        }
    }

    /// The cheapest test for whether an instance of `left` is above that of `right`.
    pub fn guard<'a>(&self, mut left: &'a [Cell], mut right: &'a [Cell]) -> Guard {
        if self.greater(left, right) {
            return Guard::Always;
        }
        let leaves = |term: &[Cell]| {
            let mut symbols: Vec<_> = term.iter().map(|cell| cell.symbol()).collect();
            symbols.sort_unstable();
            symbols
        };
        // In KBO the first differing arguments decide a permutative equation. In LPO a later argument can overrule
        // them, unless two leading variables are exchanged, as in commutativity and `x * (y * z) = y * (x * z)`.
        let exchanges_leading_variables = || {
            let (mut exchanged, at) =
                (left.to_vec(), Vec::from_iter((0..left.len()).filter(|&at| left[at].is_variable())));
            at.windows(2).take(1).for_each(|pair| exchanged.swap(pair[0], pair[1]));
            let is_uniform = left.iter().all(|cell| cell.is_variable() || cell.symbol() == left[0].symbol());
            is_uniform && left.len() <= 5 && exchanged == right
        };
        let is_lexicographic = !self.is_lpo || exchanges_leading_variables();
        while is_lexicographic && left[0].symbol() == right[0].symbol() && leaves(left) == leaves(right) {
            let Some(pair) = arguments(left).zip(arguments(right)).find(|(a, b)| a != b) else { break };
            (left, right) = pair;
            if left[0].is_variable() && right[0].is_variable() {
                return Guard::Pair(left[0].symbol(), right[0].symbol());
            }
        }
        Guard::Compare
    }
}
