//! The built-in theories: their signatures, laws and inclusions.

use super::{Arena, Clause, Formula, Term};
use crate::support::{joined, near_miss, text::excerpt};
use std::fmt;

/// A class of algebras. Every one has the bounds 0 and 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Theory {
    /// De Morgan bisemilattices.
    Dmbsl,
    /// Orthocomplemented bisemilattices.
    Ocbsl,
    /// Lattices.
    Lattice,
    /// Modular lattices.
    Modular,
    /// Distributive lattices.
    Distributive,
    /// Ortholattices.
    #[default]
    Ol,
    /// Orthomodular lattices.
    Oml,
    /// Modular ortholattices.
    Mol,
    /// Boolean algebras.
    Boolean,
    /// Commutative integral residuated lattices.
    Residuated,
    /// Prelinear residuated lattices.
    Mtl,
    /// Divisible MTL-algebras.
    Bl,
    /// Involutive BL-algebras.
    Mv,
    /// Idempotent BL-algebras.
    Godel,
}

use Theory::*;

/// Each theory's name, the theories just weaker than it, and the laws that it adds to them.
const TABLE: [(Theory, &str, &[Theory], &[Law]); 14] = [
    (Dmbsl, "dmbsl", &[], &[]),
    (Ocbsl, "ocbsl", &[Dmbsl], &[]),
    (Lattice, "lattice", &[], &[]),
    (Modular, "modular", &[Lattice], &[Law::Modular]),
    (Distributive, "distributive", &[Modular], &[Law::Distributive]),
    (Ol, "ol", &[Ocbsl, Lattice], &[]),
    (Oml, "oml", &[Ol], &[Law::Orthomodular]),
    (Mol, "mol", &[Oml, Modular], &[]),
    (Boolean, "boolean", &[Mol, Distributive], &[]),
    (
        Residuated,
        "residuated",
        &[Lattice],
        &[Law::Commutative, Law::Associative, Law::Unit, Law::Curry, Law::Uncurry, Law::Monotone],
    ),
    (Mtl, "mtl", &[Residuated, Distributive], &[Law::Prelinear]),
    (Bl, "bl", &[Mtl], &[Law::Divisible]),
    (Mv, "mv", &[Bl], &[Law::Involutive]),
    (Godel, "godel", &[Bl], &[Law::Idempotent]),
];

/// For each theory, those that it includes, as bits.
const INCLUDED: [u16; TABLE.len()] = {
    let (mut included, mut row) = ([0; TABLE.len()], 0);
    while row < TABLE.len() {
        included[row] = 1 << row;
        let mut parents = TABLE[row].2;
        while let [parent, rest @ ..] = parents {
            (included[row], parents) = (included[row] | included[*parent as usize], rest);
        }
        row += 1;
    }
    included
};

impl Theory {
    /// Every theory, each after those that it includes.
    pub fn all() -> impl Iterator<Item = Self> {
        TABLE.iter().map(|row| row.0)
    }

    /// The name in a `theory` line.
    pub fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    /// Whether every law of `weaker` holds in this theory.
    pub fn includes(self, weaker: Self) -> bool {
        INCLUDED[self as usize] >> weaker as usize & 1 == 1
    }

    /// Whether `'` is an involution with De Morgan's laws.
    pub(crate) fn has_complement(self) -> bool {
        self.includes(Dmbsl)
    }

    pub(crate) fn is_lattice(self) -> bool {
        self.includes(Lattice)
    }

    pub(crate) fn is_ortho(self) -> bool {
        self.includes(Ol)
    }

    pub(crate) fn is_residuated(self) -> bool {
        self.includes(Residuated)
    }

    /// Its laws beyond those of lattices, ortholattices and bisemilattices.
    pub(crate) fn laws(self) -> Vec<Law> {
        TABLE.iter().filter(|row| self.includes(row.0)).flat_map(|row| row.3).copied().collect()
    }
}

impl fmt::Display for Theory {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A name that is no theory's.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown theory `{name}`; {hint}")]
pub struct UnknownTheory {
    name: String,
    hint: String,
}

impl std::str::FromStr for Theory {
    type Err = UnknownTheory;

    fn from_str(name: &str) -> Result<Self, UnknownTheory> {
        let lower = name.to_lowercase().replace('ö', "o");
        Self::all().find(|theory| theory.name() == lower).ok_or_else(|| {
            let hint = match near_miss(name, Self::all().map(Self::name)) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => format!("the theories are {}", joined(Self::all(), ", ")),
            };
            UnknownTheory { name: excerpt(name), hint }
        })
    }
}

/// A law that certificates cite by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Law {
    Orthomodular,
    Modular,
    Distributive,
    Commutative,
    Associative,
    Unit,
    Curry,
    Uncurry,
    Monotone,
    Prelinear,
    Divisible,
    Involutive,
    Idempotent,
}

impl Law {
    pub const VARIABLES: [&str; 3] = ["x", "y", "z"];

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub fn clause(self, arena: &mut Arena) -> Clause {
        let values = Self::VARIABLES.map(|name| arena.var(name));
        let (hypotheses, claim) = self.instance(arena, values);
        Clause::new(&self.name(), hypotheses, claim)
    }

    /// The hypotheses and the claim, with the given terms for `x`, `y` and `z`.
    pub fn instance(self, arena: &mut Arena, [x, y, z]: [Term; 3]) -> (Vec<Formula>, Formula) {
        use Formula::{Eq, Le};
        let arena = std::cell::RefCell::new(arena);
        let meet = |a, b| arena.borrow_mut().meet(a, b);
        let join = |a, b| arena.borrow_mut().join(a, b);
        let times = |a, b| arena.borrow_mut().product(a, b);
        let to = |a, b| arena.borrow_mut().residuum(a, b);
        let not = |a| arena.borrow_mut().not(a);
        match self {
            Self::Orthomodular => (vec![Le(x, y)], Le(y, join(x, meet(y, not(x))))),
            Self::Modular => (vec![Le(x, z)], Le(meet(join(x, y), z), join(x, meet(y, z)))),
            Self::Distributive => (vec![Le(meet(x, z), y), Le(x, join(y, z))], Le(x, y)),
            Self::Commutative => (vec![], Eq(times(x, y), times(y, x))),
            Self::Associative => (vec![], Eq(times(times(x, y), z), times(x, times(y, z)))),
            Self::Unit => (vec![], Eq(times(x, Term::ONE), x)),
            Self::Curry => (vec![Le(times(x, y), z)], Le(x, to(y, z))),
            Self::Uncurry => (vec![Le(x, to(y, z))], Le(times(x, y), z)),
            Self::Monotone => (vec![Le(x, y)], Le(times(x, z), times(y, z))),
            Self::Prelinear => (vec![], Le(Term::ONE, join(to(x, y), to(y, x)))),
            Self::Divisible => (vec![], Le(meet(x, y), times(x, to(x, y)))),
            Self::Involutive => (vec![], Le(to(to(x, Term::ZERO), Term::ZERO), x)),
            Self::Idempotent => (vec![], Le(x, times(x, x))),
        }
    }
}
