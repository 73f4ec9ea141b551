//! An active clause, with the record of how it was derived.

use super::flat::{self, Cell, NEGATIVE, POSITIVE, is_positive};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// A component of a split clause, or a negated conjecture, which is assumed for the time being. Its number is that of a
/// propositional literal.
pub type Assertion = u32;

/// An inference, stored as the numbers of its premises and the positions in them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Inference {
    Input(u32),
    Component(Assertion),
    /// A clause that backward simplification has taken out of the active set.
    Simplified(u32),
    /// The side at `side` of `from` replaces the subterm at `at` of `into`. Between unit equations this gives a
    /// critical pair, and between atoms it is binary resolution.
    Superposition {
        from: u32,
        side: u16,
        into: u32,
        at: u16,
    },
    /// The sides of the negative equation with a side at this position unify.
    EqualityResolution(u32, u16),
    /// The sides at these positions, of two positive literals, unify.
    Factoring(u32, u16, u16),
}

impl Inference {
    pub fn parents(self) -> impl Iterator<Item = usize> {
        let parents = match self {
            Self::Input(_) | Self::Component(_) => [None, None],
            Self::Superposition { from, into, .. } => [Some(from), Some(into)],
            Self::Simplified(clause) | Self::EqualityResolution(clause, _) | Self::Factoring(clause, ..) => {
                [Some(clause), None]
            }
        };
        parents.into_iter().flatten().map(|parent| parent as usize)
    }
}

/// A use of a clause in simplifying another, with the terms for its variables. A demodulation step also has the
/// position and the new subterm.
#[derive(Clone, Serialize, Deserialize)]
pub struct Simplification {
    pub clause: usize,
    pub values: Vec<(usize, Vec<Cell>)>,
    pub rewrite: Option<(usize, Vec<Cell>)>,
}

/// Where a clause stands in the search.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Lineage {
    /// The length of the longest chain of inferences from the input.
    pub depth: u32,
    pub is_from_goal: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct ActiveClause {
    pub cells: Vec<Cell>,
    pub inference: Inference,
    /// The simplifications that turned the conclusion of the inference into this clause.
    pub trace: Vec<Simplification>,
    /// For each variable, the number that it had in that conclusion.
    pub names: Vec<u8>,
    /// What it rests on beside the input, in ascending order.
    pub assertions: Vec<Assertion>,
    pub lineage: Lineage,
    pub is_alive: bool,
    /// The positions of the sides that are eligible for inferences.
    pub eligible: Vec<usize>,
    /// The literals in which no side is the greater, as bits.
    pub unoriented: u64,
    /// The indices of its rewrite rules, if it is a demodulator.
    pub rules: Range<usize>,
    pub features: Features,
}

/// A feature vector (Schulz): how often the symbols of eight classes occur under each sign, in a byte each. A clause
/// subsumes only clauses in which no count is lower.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Features(u128);

impl Features {
    /// The highest bit of each byte, which no count reaches.
    const GUARDS: u128 = u128::MAX / 0xff * 0x80;

    pub fn of(clause: &[Cell]) -> Self {
        let mut counts = [0u8; 16];
        for literal in flat::terms(clause) {
            for cell in literal.iter().filter(|cell| !cell.is_variable() && cell.symbol() != flat::TRUE) {
                let count = &mut counts[cell.symbol() % 8 + if is_positive(literal) { 0 } else { 8 }];
                *count = (*count + 1).min(0x7f);
            }
        }
        Self(u128::from_le_bytes(counts))
    }

    #[inline]
    pub fn may_subsume(self, other: Self) -> bool {
        ((other.0 | Self::GUARDS) - self.0) & Self::GUARDS == Self::GUARDS
    }
}

pub fn flipped(sign: Cell) -> Cell {
    Cell::new(POSITIVE + NEGATIVE - sign.symbol(), sign.len())
}
