//! Finite orders, and the compact description of a structure that generators produce.

use super::{Diagram, Model, Table};
use ortho_logic::Theory;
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

    /// The table of least upper bounds, or two elements that have none.
    fn joins(&self) -> Result<Table, (usize, usize)> {
        let (n, order) = (self.size(), self.ascending());
        // In ascending order, the least upper bound can only be the first one.
        let sorted = Matrix::from_fn(n, |x, place| self.le(x, order[place]));
        let mut table = Table { arity: 2, values: vec![0; n * n] };
        for x in 0..n {
            for y in x..n {
                let common = || sorted.row(x).iter().zip(sorted.row(y)).map(|(a, b)| a & b);
                let first = common().enumerate().find(|(_, word)| *word != 0).ok_or((x, y))?;
                let least = order[64 * first.0 + first.1.trailing_zeros() as usize];
                if !common().eq(sorted.row(least).iter().copied()) {
                    return Err((x, y));
                }
                (table.values[x * n + y], table.values[y * n + x]) = (least as _, least as _);
            }
        }
        Ok(table)
    }

    /// The lattice with this order, or why there is none.
    pub fn lattice(&self) -> Result<Model, String> {
        let lacks =
            |what: &'static str| move |(x, y)| format!("it is no lattice: the elements {x} and {y} have no {what}");
        let (join, meet) = (self.joins().map_err(lacks("join"))?, self.dual().joins().map_err(lacks("meet"))?);
        Ok(Model { known: Some(Theory::Lattice), ..Model::new(self.size(), meet, join) })
    }
}

/// A structure before its tables are computed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Its least element is the first and its greatest the last.
    Lattice {
        order: Poset,
        complement: Option<Table>,
        product: Option<Table>,
    },
    Diagram(Diagram),
}

impl Shape {
    pub fn plain(order: Poset) -> Self {
        Self::Lattice { order, complement: None, product: None }
    }

    /// The shape of a lattice, whose elements are put in ascending order unless the bounds are in place.
    pub fn of(model: &Model) -> Self {
        if let Some(diagram) = &model.diagram {
            return Self::Diagram(diagram.clone());
        }
        if (model.zero, model.one) != (0, model.size - 1) {
            return Self::of(&model.relabelled(&model.ascending(0..model.size)));
        }
        Self::Lattice { order: model.poset(), complement: model.complement.clone(), product: model.product.clone() }
    }

    pub fn model(&self) -> Result<Model, String> {
        match self {
            Self::Diagram(diagram) => diagram.lattice(),
            Self::Lattice { order, complement, product } => {
                let mut model = Model { complement: complement.clone(), ..order.lattice()? };
                product.iter().for_each(|product| model.set_product(product.clone()));
                Ok(model)
            }
        }
    }
}
