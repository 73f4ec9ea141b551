//! The subspaces of a finite vector space: modular lattices too large for a walk to reach.

use crate::model::{Poset, Shape};
use std::collections::BTreeSet;

/// The lattice of subspaces of the space of this dimension over the integers modulo `prime`.
pub fn subspaces(prime: usize, dimension: u32) -> Shape {
    let add = |a: usize, b: usize| {
        (0..dimension).map(|place| prime.pow(place)).map(|unit| (a / unit + b / unit) % prime * unit).sum::<usize>()
    };
    let spanned = |space: &BTreeSet<usize>, vector: usize| -> BTreeSet<usize> {
        let line = |&start: &usize| std::iter::successors(Some(start), move |&at| Some(add(at, vector))).take(prime);
        space.iter().flat_map(line).collect()
    };
    let (mut all, mut level) = (Vec::new(), BTreeSet::from([BTreeSet::from([0])]));
    while !level.is_empty() {
        let mut next = BTreeSet::new();
        for space in level {
            let mut outside: BTreeSet<_> = (0..prime.pow(dimension)).filter(|vector| !space.contains(vector)).collect();
            while let Some(&vector) = outside.first() {
                let larger = spanned(&space, vector);
                outside.retain(|vector| !larger.contains(vector));
                next.insert(larger);
            }
            all.push(space);
        }
        level = next;
    }
    Shape::plain(Poset::from_fn(all.len(), |x, y| all[x].is_subset(&all[y])))
}
