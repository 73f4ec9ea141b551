//! All lattices, an atom at a time.
//!
//! Removing an atom from a lattice leaves a lattice. The canonical atom is one with the most
//! elements above it. A new atom may go under an up-set exactly if the part of that set above any
//! element has a least member, which is then their join (Heitzig and Reinhold, "Counting Finite
//! Lattices", 2002).

use super::augment::{Scratch, tied};
use super::tree::Tree;
use crate::model::{Poset, Shape};
use ortho_support::bits::{Matrix, first, ones};
use ortho_support::mix;

/// A poset, or a lattice without its least element. Each element comes after those above it.
#[derive(Clone)]
pub struct GrowingPoset {
    pub len: usize,
    /// The elements at or above each one.
    pub up: [u64; 64],
}

impl GrowingPoset {
    pub const EMPTY: Self = Self { len: 0, up: [0; 64] };

    pub fn rows(&self) -> &[u64] {
        &self.up[..self.len]
    }

    /// With a new minimal element under the up-set `above`.
    pub fn under(&self, above: u64) -> Self {
        let mut child = self.clone();
        child.up[self.len] = above | 1 << self.len;
        child.len += 1;
        child
    }

    pub fn minimal(&self) -> u64 {
        first(self.len) & !self.rows().iter().enumerate().fold(0, |above, (x, row)| above | row ^ 1 << x)
    }

    /// With a least element added, and the numbering reversed.
    pub fn bounded(&self) -> Poset {
        let mut matrix = Matrix::new(self.len + 1);
        matrix.row_mut(0)[0] = first(self.len + 1);
        (0..self.len).for_each(|x| matrix.row_mut(self.len - x)[0] = self.up[x].reverse_bits() >> (63 - self.len));
        Poset(matrix)
    }

    /// Whether the last element is the canonical one among itself and the minimal elements `others`.
    pub fn ends_canonically(&self, others: u64, scratch: &mut Scratch) -> bool {
        let (new, size) = (self.len - 1, |x: usize| self.up[x].count_ones());
        let Some(rivals) = tied(new, others, size) else { return false };
        if ones(rivals).all(|rival| self.up[rival] ^ 1 << rival == self.up[new] ^ 1 << new) {
            return true;
        }
        let below = |y: usize| self.rows().iter().map(|row| row >> y & 1).sum::<u64>();
        let profile = |x: usize| {
            ones(self.up[x] ^ 1 << x).fold(0u64, |sum, y| sum.wrapping_add(mix(below(y) << 8 | u64::from(size(y)))))
        };
        tied(new, rivals, profile).is_some_and(|rivals| scratch.is_canonical(self.rows(), new, rivals))
    }
}

/// The search for the up-sets under which a canonical atom can go.
pub struct AtomPlaces<'a> {
    order: &'a GrowingPoset,
    down: [u64; 64],
    /// The size of the largest up-set of an atom below each element.
    rival: [u32; 64],
    /// The elements that cannot lie above the new atom together with each one.
    pub excluded: [u64; 64],
}

impl<'a> AtomPlaces<'a> {
    pub fn new(order: &'a GrowingPoset, atoms: u64) -> Self {
        let mut places = Self { order, down: [0; 64], rival: [0; 64], excluded: [0; 64] };
        for (x, &row) in order.rows().iter().enumerate() {
            let size = if atoms >> x & 1 == 1 { row.count_ones() } else { 0 };
            for y in ones(row) {
                places.down[y] |= 1 << x;
                places.rival[y] = places.rival[y].max(size);
            }
        }
        places
    }

    /// One up-set for each orbit of the automorphisms of `graph`. The greatest element is in each.
    pub fn all(&self, graph: &[u64], scratch: &mut Scratch) -> Vec<u64> {
        scratch.study(graph);
        let mut sets = std::mem::take(&mut scratch.sets);
        sets.clear();
        self.extend(1, first(self.order.len), 0, scratch, &mut sets);
        sets
    }

    /// Decides the elements from `x` on. `possible` holds those taken so far and those not yet ruled out.
    fn extend(&self, mut x: usize, mut possible: u64, mut needed: u32, scratch: &mut Scratch, sets: &mut Vec<u64>) {
        while x < self.order.len {
            let (taken, is_possible) = (possible & first(x), possible >> x & 1 == 1);
            let above = taken & self.order.up[x];
            let may_stay_out = above == self.order.up[above.ilog2() as usize];
            let may_enter = is_possible && self.excluded[x] & taken == 0 && scratch.twin_allows(taken, x);
            if !may_stay_out && !may_enter {
                return;
            }
            if may_stay_out && is_possible {
                if may_enter {
                    self.extend(x + 1, possible, needed, scratch, sets);
                }
                (possible, needed) = (possible & !self.down[x], needed.max(self.rival[x]));
                if possible.count_ones() + 1 < needed {
                    return;
                }
            }
            x += 1;
        }
        if scratch.is_least(possible) {
            sets.push(possible);
        }
    }
}

pub struct Lattices {
    pub size: usize,
}

impl Tree for Lattices {
    type Node = GrowingPoset;
    const UNIT_HEIGHT: usize = 3;

    fn root(&self) -> GrowingPoset {
        if self.size == 1 { GrowingPoset::EMPTY } else { GrowingPoset::EMPTY.under(0) }
    }

    fn height(&self, order: &GrowingPoset) -> usize {
        self.size - 1 - order.len
    }

    fn children(&self, order: &GrowingPoset, scratch: &mut Scratch, children: &mut Vec<GrowingPoset>) {
        if self.height(order) > 0 {
            let atoms = order.minimal();
            let sets = AtomPlaces::new(order, atoms).all(order.rows(), scratch);
            for &above in &sets {
                let child = order.under(above);
                if child.ends_canonically(atoms & !above, scratch) {
                    children.push(child);
                }
            }
            scratch.sets = sets;
        }
    }

    fn is_wanted(&self, order: &GrowingPoset) -> bool {
        self.height(order) == 0
    }

    fn shape(&self, order: &GrowingPoset) -> Shape {
        Shape::plain(order.bounded())
    }
}
