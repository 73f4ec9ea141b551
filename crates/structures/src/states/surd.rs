//! Exact complex numbers that square roots express, which is what the vectors of Kochen-Specker sets are made of.

use num_bigint::{BigInt, Sign};
use std::collections::{BTreeMap, BTreeSet};

/// An integer combination of products of the roots of distinct primes and of -1. These are independent, so it is 0
/// only if it has no term.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Sum(BTreeMap<BTreeSet<i32>, BigInt>);

impl Sum {
    fn of(terms: impl IntoIterator<Item = (BTreeSet<i32>, BigInt)>) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|(roots, factor)| *sum.0.entry(roots).or_default() += factor);
        sum.0.retain(|_, factor| factor.sign() != Sign::NoSign);
        sum
    }

    fn times(&self, other: &Self) -> Self {
        let pairs = self.0.iter().flat_map(|a| other.0.iter().map(move |b| (a, b)));
        Self::of(
            pairs.map(|((x, a), (y, b))| (x ^ y, x.intersection(y).fold(a * b, |factor, &square| factor * square))),
        )
    }

    fn conjugate(&self) -> Self {
        Self::of(
            self.0.iter().map(|(roots, factor)| (roots.clone(), factor * if roots.contains(&-1) { -1 } else { 1 })),
        )
    }
}

/// A quotient, which is never reduced.
#[derive(Clone, Debug)]
pub struct Surd(Sum, Sum);

impl Surd {
    pub fn integer(number: impl Into<BigInt>) -> Self {
        Self(Sum::of([(BTreeSet::new(), number.into())]), Sum::of([(BTreeSet::new(), 1.into())]))
    }

    pub fn root(number: i32) -> Self {
        let simple = |prime: i32| Self(Sum::of([([prime].into(), 1.into())]), Self::integer(1).0);
        let (mut root, mut rest) = (if number < 0 { simple(-1) } else { Self::integer(number.min(1)) }, number.abs());
        let mut prime = 2;
        while rest > 1 {
            match rest % prime {
                0 => (root, rest) = (root.times(&simple(prime)), rest / prime),
                _ => prime = if prime > rest / prime { rest } else { prime + 1 },
            }
        }
        root
    }

    pub fn is_zero(&self) -> bool {
        self.0.0.is_empty()
    }

    pub fn plus(&self, other: &Self) -> Self {
        if self.1 == other.1 {
            return Self(Sum::of(self.0.0.clone().into_iter().chain(other.0.0.clone())), self.1.clone());
        }
        Self(Sum::of(self.0.times(&other.1).0.into_iter().chain(other.0.times(&self.1).0)), self.1.times(&other.1))
    }

    pub fn negated(&self) -> Self {
        self.times(&Self::integer(-1))
    }

    pub fn times(&self, other: &Self) -> Self {
        Self(self.0.times(&other.0), self.1.times(&other.1))
    }

    pub fn over(&self, other: &Self) -> Option<Self> {
        (!other.is_zero()).then(|| Self(self.0.times(&other.1), self.1.times(&other.0)))
    }

    pub fn conjugate(&self) -> Self {
        Self(self.0.conjugate(), self.1.conjugate())
    }

    /// The numbers whose roots it has.
    pub fn roots(&self) -> impl Iterator<Item = i32> {
        self.0.0.keys().chain(self.1.0.keys()).flatten().copied()
    }

    /// About its size in machine words.
    pub fn size(&self) -> usize {
        self.0.0.values().chain(self.1.0.values()).map(|factor| 1 + factor.bits() as usize / 64).sum()
    }
}
