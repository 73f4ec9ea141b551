//! The built-in theories, as `build.rs` lists them from `theories/`, and the structure that their files declare.

use super::Law;
use ortho_support::text::excerpt;
use ortho_support::{joined, near_miss};
use std::fmt;
use std::sync::LazyLock;

include!(concat!(env!("OUT_DIR"), "/theories.rs"));

/// Structure that a method may ask for, beside the named [`Law`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Structure {
    /// A meet and a join, each a semilattice, and bounds.
    Semilattices,
    /// The absorption laws, which give both semilattices one order.
    Lattice,
    /// An involution `'` with De Morgan's laws.
    Complement,
    /// The laws `x | x' = 1` and `x & x' = 0`.
    ExcludedMiddle,
    /// A product and its residuum.
    Residuation,
    /// Any two elements are comparable.
    Chain,
}

impl Structure {
    /// Its bit in [`Row::provided`], above those of the laws.
    const fn bit(self) -> u32 {
        1 << (Law::ALL.len() + self as usize)
    }
}

struct Row {
    theory: Theory,
    name: &'static str,
    text: &'static str,
    /// A bit for the theory itself and for each that it extends.
    included: u64,
    /// A bit for each [`Law`] and each [`Structure`] that one of those theories declares.
    provided: u32,
}

impl Theory {
    pub const COUNT: usize = TABLE.len();

    fn row(self) -> &'static Row {
        &TABLE[self as usize]
    }

    /// Every built-in theory, starting with those of [`Theory::all`].
    pub fn with_none() -> impl Iterator<Item = Self> {
        static SORTED: LazyLock<Vec<Theory>> = LazyLock::new(|| {
            let mut theories = Vec::from_iter(TABLE.iter().map(|row| row.theory));
            theories.sort_by_key(|&theory| {
                let is_variety = !theory.is_hilbert() && !theory.has(Structure::Chain);
                let group = (!theory.is_core(), !theory.has_order(), !is_variety);
                let operations = (theory.is_lattice(), theory.is_residuated(), theory.has_complement());
                (group, operations, theory.row().provided, theory.row().included.count_ones())
            });
            theories
        });
        SORTED.iter().copied()
    }

    /// Every core theory with a meet, a join and bounds, each after those that it includes.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::with_none().filter(|theory| theory.has_order() && theory.is_core())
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

    /// Whether it is a core theory: one whose laws the checker has. Any other is read as a core theory with axioms.
    pub fn is_core(self) -> bool {
        ortho_check::knows(self.name())
    }

    /// The weakest core theory that includes all of `parts`.
    pub fn joining(parts: &[Self]) -> Option<Self> {
        let fits = |theory: &Self| theory.is_core() && parts.iter().all(|&part| theory.includes(part));
        Self::with_none().filter(fits).min_by_key(|theory| theory.row().included.count_ones())
    }

    pub fn has(self, structure: Structure) -> bool {
        self.row().provided & structure.bit() != 0
    }

    pub fn obeys(self, law: Law) -> bool {
        self.row().provided & law.bit() != 0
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
        !Law::ALL.into_iter().any(|law| self.obeys(law))
    }

    /// Its Horn laws beyond those of lattices, ortholattices and bisemilattices.
    pub fn laws(self) -> Vec<Law> {
        Law::ALL.into_iter().filter(|&law| self.obeys(law)).collect()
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

#[cfg(test)]
mod tests;
