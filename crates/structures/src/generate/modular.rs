//! Modular lattices, a level at a time from the top (Jipsen and Lawless, "Generating All Finite
//! Modular Lattices of a Given Size", 2015).
//!
//! A finite lattice is modular exactly if two elements have a common upper cover just when they
//! have a common lower one. Call such elements siblings. A new element goes under pairwise siblings
//! that have no lower cover in common yet, and a level is complete when no such pair is left above
//! it. Within a level, elements come with falling numbers of covers, which bounds how many pairs
//! the rest can serve.

use super::augment::{Scratch, tied};
use super::lattices::GrowingPoset;
use super::tree::Tree;
use crate::model::Shape;
use ortho_support::bits::{first, ones};

pub struct Modular {
    pub size: usize,
}

#[derive(Clone)]
pub struct Node {
    order: GrowingPoset,
    /// The last level, and the one above it.
    last: u64,
    before: u64,
}

/// The elements of a level, each with the siblings that still need a lower cover in common with it.
struct Needs {
    level: u64,
    partners: [u64; 64],
    pairs: usize,
    /// Those with no lower cover at all.
    bare: u64,
}

impl Needs {
    fn new(order: &GrowingPoset, level: u64, below: u64) -> Self {
        let mut needs = Self { level, partners: [0; 64], pairs: 0, bare: level };
        for x in ones(level) {
            let covers =
                ones(order.up[x] ^ 1 << x).fold(order.up[x] ^ 1 << x, |covers, y| covers & !(order.up[y] ^ 1 << y));
            needs.partners[x] =
                ones(level ^ 1 << x).filter(|&y| order.up[y] & covers != 0).fold(0, |set, y| set | 1 << y);
        }
        for covers in ones(below).map(|x| order.up[x] & level) {
            ones(covers).for_each(|x| needs.partners[x] &= !covers);
            needs.bare &= !covers;
        }
        needs.pairs = ones(level).map(|x| needs.partners[x].count_ones() as usize).sum::<usize>() / 2;
        needs
    }

    fn is_met(&self) -> bool {
        self.pairs == 0 && self.bare == 0
    }
}

impl Modular {
    /// Adds an element under `covers` and under each larger set of partners, up to `most` covers.
    #[allow(clippy::too_many_arguments)]
    fn place(
        &self,
        node: &Node,
        needs: &Needs,
        covers: u64,
        open: u64,
        most: usize,
        scratch: &mut Scratch,
        children: &mut Vec<Node>,
    ) {
        let (order, count, spare) = (&node.order, covers.count_ones() as usize, self.height(node) - 1);
        for x in ones(open).filter(|_| count < most) {
            self.place(node, needs, covers | 1 << x, open & needs.partners[x] & !first(x), most, scratch, children);
        }
        let served = count * count.saturating_sub(1) / 2;
        if count == 0
            || needs.pairs - served > spare * served
            || (needs.bare & !covers).count_ones() as usize > spare * count
        {
            return;
        }
        let above = ones(covers).fold(0, |above, x| above | order.up[x]);
        let has_join = |&row: &u64| row & above == order.up[(row & above).ilog2() as usize];
        if !order.rows().iter().all(has_join) || !scratch.represents_orbit(covers) {
            return;
        }
        let peers = if needs.level == node.last { 0 } else { node.last };
        let child = Node { order: order.under(above), last: peers | 1 << order.len, before: needs.level };
        let fewest = tied(order.len, peers, |x| std::cmp::Reverse((child.order.up[x] & needs.level).count_ones()));
        if fewest.is_some_and(|rivals| child.order.ends_canonically(rivals, scratch)) {
            children.push(child);
        }
    }
}

impl Tree for Modular {
    type Node = Node;
    const UNIT_HEIGHT: usize = 4;

    fn root(&self) -> Node {
        Node { order: GrowingPoset::EMPTY.under(0), last: 1, before: 0 }
    }

    fn height(&self, node: &Node) -> usize {
        self.size - 1 - node.order.len
    }

    fn children(&self, node: &Node, scratch: &mut Scratch, children: &mut Vec<Node>) {
        if self.height(node) == 0 {
            return;
        }
        scratch.study(node.order.rows());
        let needs = Needs::new(&node.order, node.before, node.last);
        let most = ones(node.last).map(|x| (node.order.up[x] & node.before).count_ones() as usize).min().unwrap_or(0);
        self.place(node, &needs, 0, node.before, most, scratch, children);
        if needs.is_met() {
            self.place(node, &Needs::new(&node.order, node.last, 0), 0, node.last, usize::MAX, scratch, children);
        }
    }

    fn is_wanted(&self, node: &Node) -> bool {
        let atoms = node.last.count_ones() as usize;
        self.height(node) == 0 && Needs::new(&node.order, node.last, 0).pairs == atoms * (atoms - 1) / 2
    }

    fn shape(&self, node: &Node) -> Shape {
        Shape::plain(node.order.bounded())
    }
}
