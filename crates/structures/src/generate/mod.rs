//! One structure for each isomorphism class, and random structures.
//!
//! The generators use canonical augmentation (McKay, "Isomorph-Free Exhaustive Generation", 1998).
//! A structure is extended in one way for each orbit of extensions, and a child is kept only if
//! the new part is the one that a canonical rule would remove from it. So nothing is stored, and
//! subtrees are independent.

mod augment;
mod distributive;
mod forests;
mod geometry;
mod greechie;
mod lattices;
mod modular;
mod ortholattices;
pub mod random;
mod residuated;
pub mod statistics;
#[cfg(test)]
mod tests;
mod tree;

pub use forests::lukasiewicz;
pub use geometry::subspaces;
pub use greechie::Diagrams;
pub use tree::{Shard, Unit};

use crate::model::Shape;
use ortho_logic::{Law, Structure, Theory};
use std::sync::Arc;

/// The most elements of a generated lattice, and the most blocks of a diagram.
pub const SIZE_LIMIT: usize = 64;

/// A family of structures. Its order is the same in every run.
#[derive(Clone)]
pub struct Generator(Arc<dyn tree::Family>);

impl Generator {
    /// The models of `theory` with `size` elements; with `chains`, only the linearly ordered ones.
    pub fn new(theory: Theory, size: usize, chains: bool) -> Result<Self, String> {
        let limit = if theory.is_residuated() { residuated::SIZE_LIMIT } else { SIZE_LIMIT };
        if !theory.is_lattice() || !theory.is_core() {
            return Err(format!("there is no generator for `{theory}`, whose models need not be lattices"));
        }
        theory.ensure_finite_models()?;
        if !(1..=limit).contains(&size) {
            return Err(format!("the size must be from 1 to the limit of {limit}"));
        }
        if chains && !theory.is_residuated() {
            return Err("only the residuated kinds can be restricted to chains".into());
        }
        let distributive =
            distributive::Distributive { size, chains: chains || theory.has(Structure::Chain), has_product: false };
        Ok(Self(match theory {
            Theory::Residuated if !chains => {
                Arc::new(residuated::Residuated::new(lattices::Lattices { size }, theory, size))
            }
            _ if theory.includes(Theory::Bl) => Arc::new(forests::Forests::new(theory, size, chains)),
            _ if theory.obeys(Law::Idempotent) => {
                Arc::new(distributive::Distributive { has_product: true, ..distributive })
            }
            _ if theory.is_residuated() => Arc::new(residuated::Residuated::new(distributive, theory, size)),
            Theory::Modular if size > 2 => Arc::new(modular::Modular { size }),
            Theory::Distributive | Theory::Chain => Arc::new(distributive),
            Theory::Ol | Theory::Oml if size > 1 => {
                Arc::new(ortholattices::Ortholattices { size, orthomodular: theory == Theory::Oml })
            }
            _ if theory.is_ortho() => Arc::new(ortholattices::Products { size, boolean: theory == Theory::Boolean }),
            _ => Arc::new(lattices::Lattices { size }),
        }))
    }

    /// Connected Greechie diagrams with blocks of three atoms.
    pub fn diagrams(wanted: Diagrams) -> Result<Self, String> {
        match (wanted.blocks, wanted.atoms) {
            (None, None) => Err("give the number of blocks, of atoms, or both".into()),
            (Some(0 | 65..), _) => Err(format!("the number of blocks must be from 1 to the limit of {SIZE_LIMIT}")),
            (None, Some(0 | 49..)) => {
                Err("without a number of blocks, the number of atoms must be from 1 to the limit of 48".into())
            }
            _ => Ok(Self(Arc::new(wanted))),
        }
    }

    /// Small, independent pieces of a shard.
    pub fn units(&self, shard: Shard) -> Box<dyn Iterator<Item = Unit> + Send> {
        self.0.clone().units(shard)
    }

    /// The number of parts that the units of a shard belong to. It costs little beside the shard.
    pub fn parts(&self, shard: Shard) -> usize {
        self.0.clone().parts(shard)
    }

    pub fn shapes(&self, shard: Shard) -> impl Iterator<Item = Shape> + Send + use<> {
        self.units(shard).flat_map(Unit::shapes)
    }
}
