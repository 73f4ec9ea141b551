//! Finite partial orders, as matrices of bits.

use ortho_support::bits::{self, Matrix, members};

/// Row `x` holds the elements at or above `x`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Poset(pub Matrix);

impl Poset {
    pub fn from_fn(size: usize, le: impl Fn(usize, usize) -> bool) -> Self {
        Self(Matrix::from_fn(size, le))
    }

    /// The order that the pairs generate, or an element on a cycle.
    pub fn generated(size: usize, pairs: impl IntoIterator<Item = (usize, usize)>) -> Result<Self, usize> {
        let (mut matrix, pairs) = (Matrix::new(size), pairs.into_iter().collect::<Vec<_>>());
        pairs.iter().for_each(|&(x, y)| matrix.set(x, y));
        let poset = Self(matrix.closure());
        pairs.into_iter().find(|&(x, y)| poset.le(y, x)).map_or(Ok(poset), |(x, _)| Err(x))
    }

    pub fn size(&self) -> usize {
        self.0.size()
    }

    #[inline]
    pub fn le(&self, x: usize, y: usize) -> bool {
        self.0.get(x, y)
    }

    pub fn comparable(&self, x: usize, y: usize) -> bool {
        self.le(x, y) || self.le(y, x)
    }

    pub fn dual(&self) -> Self {
        Self(self.0.transposed())
    }

    /// Puts the set of upper covers of `x` in `covers`.
    pub fn upper_covers(&self, x: usize, covers: &mut Vec<u64>) {
        covers.clear();
        covers.extend(self.0.row(x));
        bits::remove(covers, x);
        for y in members(self.0.row(x)) {
            if bits::contains(covers, y) {
                covers.iter_mut().zip(self.0.row(y)).for_each(|(word, above)| *word &= !above);
                bits::insert(covers, y);
            }
        }
    }

    /// Each pair of an element and an upper cover.
    pub fn covers(&self) -> Vec<(usize, usize)> {
        let (mut pairs, mut covers) = (Vec::new(), Vec::new());
        for x in 0..self.size() {
            self.upper_covers(x, &mut covers);
            pairs.extend(members(&covers).map(|y| (x, y)));
        }
        pairs
    }

    /// The elements, each before those above it.
    pub fn ascending(&self) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.size()).collect();
        order.sort_by_cached_key(|&x| std::cmp::Reverse(bits::count(self.0.row(x))));
        order
    }

    /// For each element, the number of steps in a longest chain up to it.
    pub fn heights(&self) -> Vec<usize> {
        let mut heights = vec![0; self.size()];
        for x in self.ascending() {
            members(self.0.row(x)).filter(|&y| y != x).for_each(|y| heights[y] = heights[y].max(heights[x] + 1));
        }
        heights
    }
}
