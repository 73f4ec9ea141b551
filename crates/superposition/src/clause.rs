//! An active clause, with the record of how it was derived.

use super::flat::{self, Cell, NEGATIVE, POSITIVE, is_positive};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Input(u32),
    /// An active clause that a later one simplifies.
    Again(u32),
    /// The side at `side` of `from` replaces the subterm at `at` of `into`. Between atoms it is resolution.
    Overlap {
        from: u32,
        side: u16,
        into: u32,
        at: u16,
    },
    /// The sides of the negative equation with a side at this position unify.
    Resolve(u32, u16),
    /// The sides at these positions, of two positive literals, unify.
    Factor(u32, u16, u16),
}

impl Origin {
    pub fn parents(self) -> impl Iterator<Item = usize> {
        let parents = match self {
            Self::Input(_) => [None, None],
            Self::Overlap { from, into, .. } => [Some(from), Some(into)],
            Self::Again(clause) | Self::Resolve(clause, _) | Self::Factor(clause, ..) => [Some(clause), None],
        };
        parents.into_iter().flatten().map(|parent| parent as usize)
    }
}

/// A use of a clause in simplifying another: the terms for its variables, and for a rule the
/// position and the new subterm.
#[derive(Clone)]
pub struct Event {
    pub clause: usize,
    pub values: Vec<(usize, Vec<Cell>)>,
    pub rewrite: Option<(usize, Vec<Cell>)>,
}

pub struct Active {
    pub cells: Vec<Cell>,
    pub origin: Origin,
    /// How the conclusion of the origin became this, and that conclusion's number for each variable.
    pub trace: Vec<Event>,
    pub names: Vec<u8>,
    /// The conjectures, as bits, whose denial it rests on.
    pub conditions: u64,
    pub depth: u32,
    pub is_from_goal: bool,
    pub is_alive: bool,
    /// Where the sides start that take part in inferences.
    pub eligible: Vec<usize>,
    /// The literals in which no side is the greater, as bits.
    pub unoriented: u64,
    pub rules: Range<usize>,
    pub features: u64,
}

/// Bits that a clause has if one that subsumes it does: for each symbol under each sign.
pub fn features(clause: &[Cell]) -> u64 {
    let of_literal = |literal: &[Cell]| {
        let symbols =
            literal.iter().filter(|cell| !cell.is_variable()).fold(0u32, |set, cell| set | 1 << (cell.symbol() % 32));
        u64::from(symbols) << if is_positive(literal) { 0 } else { 32 }
    };
    flat::terms(clause).map(of_literal).fold(0, |all, own| all | own)
}

pub fn flipped(sign: Cell) -> Cell {
    Cell::new(POSITIVE + NEGATIVE - sign.symbol(), sign.len())
}
