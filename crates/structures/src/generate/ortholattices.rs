//! Ortholattices, an atom and its complement at a time.
//!
//! Removing both leaves an ortholattice. A new atom goes where it could in the lattice, but never
//! under an element and its complement. Isomorphism is that of the orthogonality graph.

use super::augment::{Scratch, tied};
use super::lattices::{AtomPlaces, GrowingPoset};
use super::tree::Tree;
use crate::model::{Model, Shape, Table, well_known};
use ortho_support::bits::ones;

pub struct Ortholattices {
    pub size: usize,
    pub orthomodular: bool,
}

/// The complement of element `x` is `len - x`, and that of the top is the missing bottom.
fn complements(order: &GrowingPoset, set: u64) -> u64 {
    (set & !1).reverse_bits() >> (63 - order.len)
}

/// The top is orthogonal to nothing that is present.
fn orthogonality(order: &GrowingPoset) -> Vec<u64> {
    order.rows().iter().enumerate().map(|(x, &row)| complements(order, row) | 1 << x).collect()
}

/// No `x < y` has `x' & y = 0`: that is, `x` and `y'` have an upper bound below the top.
fn is_orthomodular(order: &GrowingPoset) -> bool {
    (1..order.len).all(|x| ones(order.up[x] & !(1 << x | 1)).all(|y| order.up[x] & order.up[order.len - y] != 1))
}

impl Tree for Ortholattices {
    type Node = GrowingPoset;
    const UNIT_HEIGHT: usize = 2;

    fn root(&self) -> GrowingPoset {
        GrowingPoset::EMPTY.under(0)
    }

    fn height(&self, order: &GrowingPoset) -> usize {
        if self.size % 2 == 1 { 0 } else { (self.size - 1 - order.len) / 2 }
    }

    fn children(&self, order: &GrowingPoset, scratch: &mut Scratch, children: &mut Vec<GrowingPoset>) {
        if self.height(order) == 0 {
            return;
        }
        let mut places = AtomPlaces::new(order, order.minimal());
        (1..order.len).for_each(|x| places.excluded[x] = 1 << (order.len - x));
        let shifted = |set: u64| (set & !1) << 1 | 1;
        for above in places.all(&orthogonality(order), scratch) {
            // The new coatom comes right after the top, and the new atom last.
            let (mut child, below) = (GrowingPoset::EMPTY.under(0).under(1), complements(order, above));
            (1..order.len).for_each(|x| child.up[x + 1] = shifted(order.up[x]) | (below >> x & 1) << 1);
            child.len = order.len + 1;
            let child = child.under(shifted(above));
            if self.orthomodular && self.height(&child) == 0 && !is_orthomodular(&child) {
                continue;
            }
            let new = child.len - 1;
            let rivals = tied(new, child.minimal() ^ 1 << new, |x| child.up[x].count_ones());
            if rivals.is_some_and(|rivals| rivals == 0 || scratch.is_canonical(&orthogonality(&child), new, rivals)) {
                children.push(child);
            }
        }
    }

    fn is_wanted(&self, order: &GrowingPoset) -> bool {
        order.len + 1 == self.size
    }

    fn shape(&self, order: &GrowingPoset) -> Shape {
        Shape::Lattice { order: order.bounded(), complement: Some(Table::unary((0..self.size).rev())), product: None }
    }
}

/// Finite modular ortholattices. Each is in one way a product of copies of 2 and of lattices MOn
/// with n > 1, since no finite projective plane has an orthocomplement (Baer).
pub struct Products {
    pub size: usize,
    pub boolean: bool,
}

impl Tree for Products {
    /// The sizes of the factors, ascending.
    type Node = Vec<usize>;
    const UNIT_HEIGHT: usize = 0;

    fn root(&self) -> Vec<usize> {
        Vec::new()
    }

    fn height(&self, factors: &Vec<usize>) -> usize {
        self.size / factors.iter().product::<usize>() - 1
    }

    fn children(&self, factors: &Vec<usize>, _: &mut Scratch, children: &mut Vec<Vec<usize>>) {
        let rest = self.height(factors) + 1;
        let sizes = (factors.last().copied().unwrap_or(2)..=rest)
            .step_by(2)
            .filter(|&size| size == 2 || (size > 4 && !self.boolean));
        children.extend(sizes.filter(|&size| rest.is_multiple_of(size)).map(|size| [&factors[..], &[size]].concat()));
    }

    fn is_wanted(&self, factors: &Vec<usize>) -> bool {
        self.height(factors) == 0
    }

    fn shape(&self, factors: &Vec<usize>) -> Shape {
        let point = Model {
            complement: Some(Table::unary([0])),
            ..Model::new(1, Table::binary(1, |_, _| 0), Table::binary(1, |_, _| 0))
        };
        let factor = |&size: &usize| well_known(&if size == 2 { "B1".into() } else { format!("MO{}", size / 2 - 1) });
        Shape::of(&factors.iter().filter_map(factor).fold(point, |product, factor| product.times(&factor)))
    }
}
