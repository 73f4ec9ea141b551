//! The two tests of McKay's canonical augmentation, on graphs with at most 64 vertices: an extension must represent its
//! orbit under the parent's automorphisms, and the new vertex must be the child's canonical choice.

use crate::model::Element;
use crate::model::label::{Graph, Labeller, root};
use ortho_support::bits::ones;

/// Row `x` is the set of successors of `x`, which includes `x`.
pub struct Digraph<'a>(pub &'a [u64]);

impl Graph for Digraph<'_> {
    fn size(&self) -> usize {
        self.0.len()
    }

    fn spread(&self, colours: &[u64], sums: &mut [u64]) {
        for (x, &row) in self.0.iter().enumerate() {
            let (mut sum, colour) = (0u64, colours[x].rotate_left(17));
            for y in ones(row & !(1 << x)) {
                sum = sum.wrapping_add(colours[y]);
                sums[y] = sums[y].wrapping_add(colour);
            }
            sums[x] = sums[x].wrapping_add(sum);
        }
    }

    fn are_twins(&self, a: usize, b: usize) -> bool {
        let (rows, both) = (self.0, 1 << a | 1 << b);
        let alike = |(x, row): (usize, &u64)| x == a || x == b || (row >> a ^ row >> b) & 1 == 0;
        (rows[a] ^ rows[b]) & !both == 0 && (rows[a] >> b ^ rows[b] >> a) & 1 == 0 && rows.iter().enumerate().all(alike)
    }

    fn encode(&self, places: &[Element], code: &mut Vec<u64>) {
        code.resize(self.0.len(), 0);
        self.0.iter().zip(places).for_each(|(&row, &place)| code[place as usize] = image(row, places));
    }
}

fn image(set: u64, permutation: &[Element]) -> u64 {
    ones(set).fold(0, |image, x| image | 1 << permutation[x])
}

#[derive(Default)]
pub struct Scratch {
    pub parent: Labeller,
    child: Labeller,
    orbit: Vec<u64>,
    /// Room for a parent's extensions.
    pub sets: Vec<u64>,
}

impl Scratch {
    /// Finds the automorphisms of the structure that is about to be extended.
    pub fn study(&mut self, rows: &[u64]) {
        self.parent.start(&Digraph(rows), rows.iter().map(|row| row.count_ones().into()));
        self.parent.search(&Digraph(rows));
    }

    /// Whether `x` may be added to `set`. The representative of an orbit has a twin only if it has all earlier ones.
    #[inline]
    pub fn twin_allows(&self, set: u64, x: usize) -> bool {
        (set | 1 << x) >> self.parent.twin_before[x] & 1 == 1
    }

    /// Whether a set of the parent's vertices represents its orbit.
    pub fn represents_orbit(&mut self, set: u64) -> bool {
        ones(set).all(|x| self.twin_allows(set, x)) && self.is_least(set)
    }

    /// Like [`Scratch::represents_orbit`], for a set that is known to have only the earliest of any twins.
    pub fn is_least(&mut self, set: u64) -> bool {
        self.orbit.clear();
        let (mut current, mut next) = (set, 0);
        loop {
            for generator in self.parent.generators() {
                let moved = image(current, generator);
                if moved < set {
                    return false;
                }
                if moved != set && !self.orbit.contains(&moved) {
                    self.orbit.push(moved);
                }
            }
            let Some(&following) = self.orbit.get(next) else { return true };
            (current, next) = (following, next + 1);
        }
    }

    /// Whether `new` is, up to automorphism, the canonical choice among itself and its `rivals`.
    /// Together they must be all vertices that some invariant puts first.
    pub fn is_canonical(&mut self, rows: &[u64], new: usize, mut rivals: u64) -> bool {
        let graph = Digraph(rows);
        if ones(rivals).all(|rival| graph.are_twins(rival, new)) {
            return true;
        }
        let labeller = &mut self.child;
        labeller.start(&graph, rows.iter().map(|row| row.count_ones().into()));
        for rival in ones(rivals) {
            match labeller.colour(rival).cmp(&labeller.colour(new)) {
                std::cmp::Ordering::Greater => return false,
                std::cmp::Ordering::Less => rivals ^= 1 << rival,
                std::cmp::Ordering::Equal => {}
            }
        }
        if ones(rivals).all(|rival| graph.are_twins(rival, new)) {
            return true;
        }
        labeller.search(&graph);
        let chosen = ones(rivals | 1 << new).min_by_key(|&x| labeller.places()[x]).unwrap_or(new);
        let orbits = labeller.orbits();
        root(&orbits, chosen) == root(&orbits, new)
    }
}

/// Those of `rivals` whose key equals that of `new`, or `None` if one has a greater key.
#[inline]
pub fn tied<K: Ord>(new: usize, rivals: u64, key: impl Fn(usize) -> K) -> Option<u64> {
    if rivals == 0 {
        return Some(0);
    }
    let new_key = key(new);
    ones(rivals).try_fold(0, |tied, rival| match key(rival).cmp(&new_key) {
        std::cmp::Ordering::Greater => None,
        ordering => Some(tied | u64::from(ordering.is_eq()) << rival),
    })
}
