//! The isomorph rejection of orderly generation: whether partial tables can still become the lexicographically least of
//! their isomorphism class.

use super::cells::{Cells, EMPTY};
use ortho_structures::model::Element;
use std::cmp::Ordering;

/// The most comparisons of cells that are spent on partial tables. Complete ones get all that they need.
const PARTIAL_EFFORT: usize = 3000;
const FREE: u8 = u8::MAX;
/// There is a place for every byte, so that no index is checked.
const LABELS: usize = 256;

/// The permutations of the domain under which two sets of tables count as the same model.
#[derive(Clone)]
pub enum Symmetry {
    All,
    /// Only these, which are automorphisms of the pinned tables.
    Only(Vec<Vec<Element>>),
}

/// A cell, with its arguments decoded so that it can be relabelled quickly.
#[derive(Clone, Debug)]
pub struct Place {
    pub cell: usize,
    /// One more than its largest argument, and 0 for a constant.
    pub top: usize,
    pub is_visible: bool,
    pub is_predicate: bool,
    pub symbol: usize,
    base: usize,
    arguments: Vec<u8>,
}

impl Place {
    pub fn new(cells: &Cells, symbol: usize, offset: usize, shell: usize) -> Self {
        let (table, base) = (&cells.ground.symbols[symbol], cells.bases[symbol]);
        let arguments =
            (0..table.arity as u32).rev().map(|place| (offset / cells.size.pow(place) % cells.size) as u8).collect();
        let top = if table.arity == 0 { 0 } else { shell + 1 };
        Self {
            cell: base + offset,
            top,
            is_visible: table.is_visible,
            is_predicate: table.is_predicate(),
            symbol,
            base,
            arguments,
        }
    }

    /// The value of the cell whose arguments are the images under `old` of this cell's.
    #[inline]
    fn source(&self, cells: &Cells, old: &[u8; LABELS]) -> u8 {
        let images = self.arguments.iter().map(|&argument| old[argument as usize] as usize);
        cells.values[self.base + images.fold(0, |cell, image| cell * cells.size + image)]
    }
}

/// What became of the relabellings that extend a partial one.
#[derive(PartialEq)]
enum Outcome {
    Smaller,
    NoSmaller,
    /// One is an automorphism, so the search can backjump to the label at which it first differs from the identity.
    Automorphism,
}

/// A relabelling: the old element for each new one, and the new one for each old.
type Relabelling = [[u8; LABELS]; 2];

#[derive(Clone)]
pub struct Canonicity {
    size: usize,
    /// The permutations to try. `None` stands for the whole symmetric group.
    group: Option<std::sync::Arc<[Relabelling]>>,
    labels: Relabelling,
    effort: usize,
}

impl Canonicity {
    pub fn new(size: usize, symmetry: Symmetry) -> Self {
        let both_ways = |images: Vec<Element>| {
            let mut labels = [[FREE; LABELS]; 2];
            for (&old, new) in images.iter().zip(0..) {
                (labels[0][new as usize], labels[1][old as usize]) = (old as u8, new);
            }
            labels
        };
        let group = match symmetry {
            Symmetry::All => None,
            Symmetry::Only(members) => Some(members.into_iter().map(both_ways).collect()),
        };
        Self { size, group, labels: [[FREE; LABELS]; 2], effort: 0 }
    }

    pub fn may_be_least(&mut self, cells: &mut Cells, places: &[Place], is_whole: bool) -> bool {
        let Some(group) = &self.group else {
            let budget = if is_whole { usize::MAX } else { PARTIAL_EFFORT };
            self.effort = budget;
            let outcome = self.extend(cells, places, 0, true);
            cells.work += 2 * (budget - self.effort);
            return outcome != Outcome::Smaller;
        };
        cells.work += 8 * group.len();
        group.iter().all(|[old, new]| {
            let mut pairs =
                places.iter().map(|place| (place.source(cells, old), cells.values[place.cell], place.is_predicate));
            let first = pairs.find_map(|(source, current, is_predicate)| match (source, current) {
                (EMPTY, _) | (_, EMPTY) => Some(Ordering::Equal),
                _ => Some(if is_predicate { source } else { new[source as usize] }.cmp(&current))
                    .filter(|order| order.is_ne()),
            });
            first != Some(Ordering::Less)
        })
    }

    /// Continues the comparison with the labels below `next` assigned. A value without a label takes the least that is
    /// free, since any other makes the table larger.
    fn extend(&mut self, cells: &Cells, mut places: &[Place], mut next: usize, is_identity: bool) -> Outcome {
        let start = next;
        let outcome = loop {
            let Some((place, rest)) = places.split_first() else {
                break if is_identity { Outcome::NoSmaller } else { Outcome::Automorphism };
            };
            let current = cells.values[place.cell];
            if current == EMPTY || self.effort == 0 {
                break Outcome::NoSmaller;
            }
            if place.top > next {
                break self.choose(cells, places, next, is_identity);
            }
            self.effort -= 1;
            let source = place.source(cells, &self.labels[0]);
            if source == EMPTY {
                break Outcome::NoSmaller;
            }
            if !place.is_predicate && self.labels[1][source as usize] == FREE {
                (self.labels[0][next], self.labels[1][source as usize]) = (source, next as u8);
                next += 1;
            }
            match if place.is_predicate { source } else { self.labels[1][source as usize] }.cmp(&current) {
                Ordering::Less => break Outcome::Smaller,
                Ordering::Greater => break Outcome::NoSmaller,
                Ordering::Equal => places = rest,
            }
        };
        (start..next).for_each(|label| self.labels[1][self.labels[0][label] as usize] = FREE);
        outcome
    }

    /// Tries each element that has no label for the label `next`.
    fn choose(&mut self, cells: &Cells, places: &[Place], next: usize, is_identity: bool) -> Outcome {
        for old in 0..self.size {
            if self.labels[1][old] == FREE {
                (self.labels[0][next], self.labels[1][old]) = (old as u8, next as u8);
                let outcome = self.extend(cells, places, next + 1, is_identity && old == next);
                self.labels[1][old] = FREE;
                if outcome == Outcome::Smaller || (outcome == Outcome::Automorphism && !is_identity) {
                    return outcome;
                }
            }
        }
        Outcome::NoSmaller
    }
}
