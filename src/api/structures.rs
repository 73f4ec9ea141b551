//! Finite structures, one for each isomorphism class.

use super::Error;
use ortho_formats::{json, line};
use ortho_logic::Theory;
use ortho_structures::generate::{Diagrams, Generator, Shard};
use ortho_structures::model::{Model, Shape, Symmetry, Table};
use std::fmt;

/// A finite lattice on the elements `0..size`. It prints as its line of `ortho generate`.
///
/// A method that is given an element out of range panics.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Structure(Model);

impl Structure {
    /// The number of elements.
    pub fn size(&self) -> usize {
        self.0.size
    }

    fn at(&self, table: &Table, x: usize, y: usize) -> usize {
        table.values[x * self.size()..][..self.size()][y].into()
    }

    /// `x & y`
    pub fn meet(&self, x: usize, y: usize) -> usize {
        self.at(&self.0.meet, x, y)
    }

    /// `x | y`
    pub fn join(&self, x: usize, y: usize) -> usize {
        self.at(&self.0.join, x, y)
    }

    /// `x'`, in an ortholattice.
    pub fn complement(&self, x: usize) -> Option<usize> {
        Some(self.0.complement.as_ref()?.values[x].into())
    }

    /// `x * y`, in a residuated lattice.
    pub fn product(&self, x: usize, y: usize) -> Option<usize> {
        Some(self.at(self.0.product.as_ref()?, x, y))
    }

    /// `x -> y`, in a residuated lattice.
    pub fn residuum(&self, x: usize, y: usize) -> Option<usize> {
        Some(self.at(self.0.residuum.as_ref()?, x, y))
    }

    /// The copy that all isomorphic structures share. It may differ between releases.
    pub fn canonical(&self) -> Self {
        Self(Symmetry::of(&self.0).canonical(&self.0))
    }

    /// Permutations of the elements that generate the automorphism group.
    pub fn automorphisms(&self) -> Vec<Vec<usize>> {
        Symmetry::of(&self.0)
            .generators()
            .into_iter()
            .map(|images| images.into_iter().map(usize::from).collect())
            .collect()
    }

    /// The tables, as `ortho generate --json` prints them.
    pub fn to_json(&self) -> String {
        json::model(&self.0).to_string()
    }
}

impl fmt::Display for Structure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&line::of_shape(&Shape::of(&self.0)))
    }
}

fn structures(generator: Result<Generator, String>) -> Result<impl Iterator<Item = Structure> + Send, Error> {
    Ok(generator.map_err(Error::Input)?.shapes(Shard::WHOLE).filter_map(|shape| shape.model().ok()).map(Structure))
}

/// Every model of `theory` with `size` elements, in constant memory.
///
/// ```
/// assert_eq!(ortho::generate(ortho::Theory::Lattice, 7)?.count(), 53);
/// let orthomodular: Vec<_> = ortho::generate(ortho::Theory::Oml, 6)?.collect();
/// assert_eq!(orthomodular[0].join(1, orthomodular[0].complement(1).unwrap()), 5);
/// # Ok::<(), ortho::Error>(())
/// ```
pub fn generate(theory: Theory, size: usize) -> Result<impl Iterator<Item = Structure> + Send, Error> {
    structures(Generator::new(theory, size, false))
}

/// The lattice of every connected Greechie diagram with this many blocks of three atoms. Without
/// `feet`, every block meets the others in at least two atoms.
///
/// ```
/// assert_eq!(ortho::greechie(5, false)?.map(|pentagon| pentagon.size()).collect::<Vec<_>>(), [22]);
/// # Ok::<(), ortho::Error>(())
/// ```
pub fn greechie(blocks: usize, feet: bool) -> Result<impl Iterator<Item = Structure> + Send, Error> {
    structures(Generator::diagrams(Diagrams { blocks: Some(blocks), atoms: None, feet }))
}
