//! An active clause, with the record of how it was derived.

use super::flat::{self, Cell, NEGATIVE, POSITIVE, is_positive};
use std::ops::Range;

/// An inference, stored as the numbers of its premises and the positions in them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inference {
    Input(u32),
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
            Self::Input(_) => [None, None],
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
#[derive(Clone)]
pub struct Simplification {
    pub clause: usize,
    pub values: Vec<(usize, Vec<Cell>)>,
    pub rewrite: Option<(usize, Vec<Cell>)>,
}

pub struct ActiveClause {
    pub cells: Vec<Cell>,
    pub inference: Inference,
    /// The simplifications that turned the conclusion of the inference into this clause.
    pub trace: Vec<Simplification>,
    /// For each variable, the number that it had in that conclusion.
    pub names: Vec<u8>,
    /// The conjectures from whose negations it is derived, as a bit set.
    pub conditions: u64,
    /// The length of the longest chain of inferences from the input.
    pub depth: u32,
    pub is_from_goal: bool,
    pub is_alive: bool,
    /// The positions of the sides that are eligible for inferences.
    pub eligible: Vec<usize>,
    /// The literals in which no side is the greater, as bits.
    pub unoriented: u64,
    /// The indices of its rewrite rules, if it is a demodulator.
    pub rules: Range<usize>,
    pub features: u64,
}

/// A feature set with a bit for each symbol under each sign. A clause subsumes only clauses with all its bits.
pub fn features(clause: &[Cell]) -> u64 {
    let of_literal = |literal: &[Cell]| {
        let symbols =
            literal.iter().filter(|cell| !cell.is_variable()).fold(0u32, |set, cell| set | 1 << (cell.symbol() % 32));
        u64::from(symbols) << if is_positive(literal) { 0 } else { 32 }
    };
    flat::terms(clause).map(of_literal).fold(0, |all, bits| all | bits)
}

pub fn flipped(sign: Cell) -> Cell {
    Cell::new(POSITIVE + NEGATIVE - sign.symbol(), sign.len())
}
