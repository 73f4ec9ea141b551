//! The built-in theories, as `build.rs` lists them from `theories/`, and the structure that their laws give.

use super::Law;
use ortho_support::text::excerpt;
use ortho_support::{joined, near_miss};
use std::fmt;

include!(concat!(env!("OUT_DIR"), "/theories.rs"));

/// Structure that a method may ask for, beside the named [`Law`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Structure {
    /// A meet and a join, each a semilattice, and bounds.
    Semilattices,
    Lattice,
    /// An involution `'` with De Morgan's laws.
    Complement,
    ExcludedMiddle,
    /// A product and its residuum.
    Residuation,
    Chain,
}

/// The axiom that gives each [`Structure`].
const GIVEN_BY: [&str; 6] =
    ["join_associative", "join_absorption", "de_morgan", "excluded_middle", "residuation", "total"];

struct Row {
    theory: Theory,
    name: &'static str,
    /// Sets of theories, of [`Structure`]s and of [`Law`]s, as bits.
    included: u64,
    structure: u32,
    laws: u32,
    text: &'static str,
}

impl Row {
    const fn new(
        theory: Theory,
        name: &'static str,
        mut included: &[Theory],
        axioms: &[&str],
        text: &'static str,
    ) -> Self {
        const fn has(mut axioms: &[&str], name: &str) -> u32 {
            while let [first, rest @ ..] = axioms {
                if first.eq_ignore_ascii_case(name) {
                    return 1;
                }
                axioms = rest;
            }
            0
        }
        let (mut row, mut place) = (Self { theory, name, included: 0, structure: 0, laws: 0, text }, 0);
        while let [first, rest @ ..] = included {
            (row.included, included) = (row.included | 1 << *first as u32, rest);
        }
        while place < Law::ALL.len() {
            row.laws |= has(axioms, Law::ALL[place].1) << Law::ALL[place].0 as u32;
            if place < GIVEN_BY.len() {
                row.structure |= has(axioms, GIVEN_BY[place]) << place;
            }
            place += 1;
        }
        row
    }
}

impl Theory {
    pub const COUNT: usize = TABLE.len();

    fn row(self) -> &'static Row {
        static ROWS: [Row; Theory::COUNT] = TABLE;
        &ROWS[self as usize]
    }

    pub fn with_none() -> impl Iterator<Item = Self> {
        TABLE.map(|row| row.theory).into_iter()
    }

    /// Every theory with a meet, a join and bounds that terms can be proved in, each after those that it includes.
    pub fn all() -> impl Iterator<Item = Self> {
        let mut all = Vec::from_iter(Self::with_none().filter(|own| own.has_order() && own.is_core()));
        all.sort_by_cached_key(|&own| {
            (Self::with_none().position(|other| other.includes(own)), own.row().included.count_ones())
        });
        all.into_iter()
    }

    /// The name in a `theory` line.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// Whether every law of `weaker` holds in this theory.
    pub fn includes(self, weaker: Self) -> bool {
        self.row().included >> weaker as usize & 1 == 1
    }

    /// Its file in `theories/`.
    pub fn text(self) -> &'static str {
        self.row().text
    }

    /// Whether the checker has its laws. Any other is read as a core theory with axioms.
    pub fn is_core(self) -> bool {
        ortho_check::knows(self.name())
    }

    /// The weakest core theory that includes all of `parts`.
    pub fn joining(parts: &[Self]) -> Option<Self> {
        let fits = |theory: &Self| theory.is_core() && parts.iter().all(|&part| theory.includes(part));
        Self::with_none().filter(fits).min_by_key(|theory| theory.row().included.count_ones())
    }

    pub fn has(self, structure: Structure) -> bool {
        self.row().structure >> structure as u32 & 1 == 1
    }

    pub fn obeys(self, law: Law) -> bool {
        self.row().laws >> law as u32 & 1 == 1
    }

    pub fn has_order(self) -> bool {
        self.has(Structure::Semilattices)
    }

    pub fn has_complement(self) -> bool {
        self.has(Structure::Complement)
    }

    pub fn is_lattice(self) -> bool {
        self.has(Structure::Lattice)
    }

    pub fn is_ortho(self) -> bool {
        self.is_lattice() && self.has(Structure::ExcludedMiddle)
    }

    pub fn is_residuated(self) -> bool {
        self.has(Structure::Residuation)
    }

    /// Whether its Horn laws are those of the two-element algebra.
    pub fn is_two_valued(self) -> bool {
        self.obeys(Law::Distributive) && !self.is_residuated()
    }

    /// Whether its models are the lattices of Hilbert spaces, which its axioms alone do not describe.
    pub fn is_hilbert(self) -> bool {
        self.includes(Self::Hilbert)
    }

    /// Says why its finite models cannot be listed, if they cannot.
    pub fn ensure_finite_models(self) -> Result<(), String> {
        let cause = "the models of `hilbert` are the subspaces of Hilbert spaces, so they cannot be listed; `oml` can";
        if self.is_hilbert() { Err(cause.into()) } else { Ok(()) }
    }

    /// Whether the orthomodular law is all that it adds to ortholattices.
    pub fn is_just_orthomodular(self) -> bool {
        self.obeys(Law::Orthomodular) && !self.obeys(Law::Modular)
    }

    /// Whether it has no Horn law beyond those of lattices, ortholattices and bisemilattices.
    pub fn is_lawless(self) -> bool {
        self.row().laws == 0
    }

    /// Its Horn laws beyond those of lattices, ortholattices and bisemilattices.
    pub fn laws(self) -> Vec<Law> {
        Law::ALL.iter().map(|law| law.0).filter(|&law| self.obeys(law)).collect()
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
        Self::with_none().find(|theory| theory.name() == lower).ok_or_else(|| {
            let hint = match near_miss(name, Self::with_none().map(Self::name)) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => format!("the theories are {}", joined(Self::with_none(), ", ")),
            };
            UnknownTheory { name: excerpt(name), hint }
        })
    }
}
