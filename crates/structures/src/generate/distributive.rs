//! Distributive lattices, as the lattices of up-sets of posets (Birkhoff).
//!
//! Posets grow by a minimal element at a time. That only adds up-sets, so a poset with too many
//! is not extended.

use super::augment::Scratch;
use super::lattices::GrowingPoset;
use super::tree::Tree;
use crate::model::{Poset, Shape, Table};

pub struct Distributive {
    pub size: usize,
    pub chains: bool,
    /// Whether the meet is a product too, which makes Heyting algebras of them.
    pub has_product: bool,
}

/// A poset and its up-sets, each after its subsets.
type Node = (GrowingPoset, Vec<u64>);

impl Tree for Distributive {
    type Node = Node;
    const UNIT_HEIGHT: usize = 6;

    fn root(&self) -> Node {
        (GrowingPoset::EMPTY, vec![0])
    }

    fn height(&self, (_, sets): &Node) -> usize {
        self.size - sets.len()
    }

    fn children(&self, node @ (order, sets): &Node, scratch: &mut Scratch, children: &mut Vec<Node>) {
        if self.height(node) == 0 {
            return;
        }
        scratch.study(order.rows());
        let minimal = order.minimal();
        for &above in &sets[if self.chains { sets.len() - 1 } else { 0 }..] {
            let added = || sets.iter().filter(|&&set| above & !set == 0).map(|set| set | 1 << order.len);
            if added().count() <= self.height(node) && scratch.represents_orbit(above) {
                let child = order.under(above);
                if child.ends_canonically(minimal & !above, scratch) {
                    children.push((child, sets.iter().copied().chain(added()).collect()));
                }
            }
        }
    }

    fn is_wanted(&self, node: &Node) -> bool {
        self.height(node) == 0
    }

    fn shape(&self, (_, sets): &Node) -> Shape {
        let meet = |x: usize, y: usize| sets.iter().position(|&set| set == sets[x] & sets[y]).unwrap_or(0);
        let order = Poset::from_fn(sets.len(), |x, y| sets[x] & !sets[y] == 0);
        Shape::Lattice { order, complement: None, product: self.has_product.then(|| Table::binary(sets.len(), meet)) }
    }
}
