//! Terms as trees, with matching, unification, and the orderings KBO and LPO.

use crate::context::Context;
use crate::error::{Error, Result};
use std::collections::BTreeMap;

/// The most symbols of a term. It bounds every recursion on one.
pub const SIZE_LIMIT: usize = 1024;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Head {
    Variable(usize),
    /// The position of the operation in the precedence.
    Operation(usize),
}

#[derive(Clone, PartialEq, Eq)]
pub struct Tree {
    pub head: Head,
    pub arguments: Vec<Tree>,
    pub size: usize,
}

pub type Substitution = BTreeMap<usize, Tree>;

impl Tree {
    pub fn leaf(head: Head) -> Self {
        Self { head, arguments: Vec::new(), size: 1 }
    }

    /// It takes the arguments one by one, so that it fails before a term gets too large.
    pub fn new(head: Head, arguments: impl IntoIterator<Item = Result<Self>>) -> Result<Self> {
        arguments.into_iter().try_fold(Self::leaf(head), |mut tree, argument| {
            tree.arguments.push(argument?);
            tree.size += tree.arguments[tree.arguments.len() - 1].size;
            if tree.size > SIZE_LIMIT { Err(Error::TooLarge) } else { Ok(tree) }
        })
    }

    /// The term and its subterms, in prefix order.
    pub fn subterms(&self) -> impl Iterator<Item = &Self> {
        let mut open = vec![self];
        std::iter::from_fn(move || open.pop().inspect(|tree| open.extend(tree.arguments.iter().rev())))
    }

    /// Each occurrence of a variable.
    pub fn variables(&self) -> impl Iterator<Item = usize> {
        self.subterms().filter_map(|tree| if let Head::Variable(variable) = tree.head { Some(variable) } else { None })
    }

    /// The term with a value for each variable, all at once.
    pub fn instance(&self, value: &impl Fn(usize) -> Self) -> Result<Self> {
        match self.head {
            Head::Variable(variable) => Ok(value(variable)),
            head => Self::new(head, self.arguments.iter().map(|argument| argument.instance(value))),
        }
    }

    pub fn under(&self, values: &Substitution) -> Result<Self> {
        self.instance(&|variable| values.get(&variable).cloned().unwrap_or(Self::leaf(Head::Variable(variable))))
    }

    /// The term with `new` at this position of [`Self::subterms`].
    pub fn replaced(&self, position: usize, new: &Self) -> Result<Self> {
        let Some(mut rest) = position.checked_sub(1) else { return Ok(new.clone()) };
        Self::new(
            self.head,
            self.arguments.iter().map(|argument| {
                let inside = rest;
                rest = rest.wrapping_sub(argument.size);
                if inside < argument.size { argument.replaced(inside, new) } else { Ok(argument.clone()) }
            }),
        )
    }

    /// Extends the values so that this pattern becomes the term, if that can be done.
    pub fn matches<'a>(&self, term: &'a Self, values: &mut BTreeMap<usize, &'a Self>) -> bool {
        match self.head {
            Head::Variable(variable) => *values.entry(variable).or_insert(term) == term,
            head => head == term.head && self.arguments.iter().zip(&term.arguments).all(|(a, b)| a.matches(b, values)),
        }
    }

    /// A most general unifier, by Robinson's algorithm: the first disagreement is bound, until there is none.
    pub fn unifier(&self, other: &Self, context: &Context) -> Result<Option<Substitution>> {
        let (mut values, mut sides) = (Substitution::new(), [self.clone(), other.clone()]);
        loop {
            context
                .spend(16 * (sides[0].size + sides[1].size + values.values().map(|value| value.size).sum::<usize>()))?;
            let binding = match sides[0].subterms().zip(sides[1].subterms()).find(|(a, b)| a.head != b.head) {
                None => return Ok(Some(values)),
                Some(
                    (&Self { head: Head::Variable(variable), .. }, value)
                    | (value, &Self { head: Head::Variable(variable), .. }),
                ) if value.variables().all(|inner| inner != variable) => {
                    Substitution::from([(variable, value.clone())])
                }
                Some(_) => return Ok(None),
            };
            for tree in sides.iter_mut().chain(values.values_mut()) {
                *tree = tree.under(&binding)?;
            }
            values.extend(binding);
        }
    }
}

/// A reduction ordering that is total on ground terms.
#[derive(Clone, Copy)]
pub struct Ordering<'a> {
    pub context: &'a Context<'a>,
    /// KBO's weight for each operation. Without any, the ordering is LPO.
    pub weights: Option<&'a [u32]>,
    /// Whether only those instances count in which a variable with a higher number has a greater value.
    pub is_ranked: bool,
}

impl Ordering<'_> {
    /// If it is true, then each ground instance of `s` is above that of `t`.
    pub fn greater(self, s: &Tree, t: &Tree) -> Result<bool> {
        self.context.spend(4 * (s.size + t.size))?;
        let (f, g) = match (s.head, t.head) {
            (_, Head::Variable(x)) => return Ok(s != t && s.variables().any(|y| y == x || (self.is_ranked && y > x))),
            (Head::Variable(_), _) => return Ok(false),
            (Head::Operation(f), Head::Operation(g)) => (f, g),
        };
        let differing = s.arguments.iter().zip(&t.arguments).position(|(a, b)| a != b).filter(|_| f == g);
        let wins_at_root =
            || differing.map_or(Ok(f > g), |place| self.greater(&s.arguments[place], &t.arguments[place]));
        if let Some(weights) = self.weights {
            let (mut surplus, mut balance) = (0, BTreeMap::new());
            for (tree, sign) in
                [(s, 1), (t, -1)].into_iter().flat_map(|(tree, sign)| tree.subterms().zip(std::iter::repeat(sign)))
            {
                surplus += sign * if let Head::Operation(f) = tree.head { i64::from(weights[f]) } else { 1 };
                if let Head::Variable(x) = tree.head {
                    *balance.entry(x).or_insert(0) += sign;
                }
            }
            // A greater value weighs no less, so where variables are ranked, one can make up for a lower one.
            let mut spare = 0;
            let is_covered = balance.values().rev().all(|count| {
                spare = count + if self.is_ranked { spare } else { 0 };
                spare >= 0
            });
            return Ok(is_covered && (surplus > 0 || (surplus == 0 && wins_at_root()?)));
        }
        // The arguments up to the first that differs need no further comparison.
        let rest = differing.map_or(0, |place| place + 1);
        match wins_at_root()? {
            true => t.arguments[rest..].iter().try_fold(true, |all, argument| Ok(all && self.greater(s, argument)?)),
            false => s.arguments[rest..]
                .iter()
                .try_fold(false, |any, argument| Ok(any || argument == t || self.greater(argument, t)?)),
        }
    }
}
