//! The table of one operation or relation on a finite set.

pub type Element = u16;
pub const SIZE_LIMIT: usize = 4096;

/// An operation's values. The last argument varies fastest.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct Table {
    pub arity: usize,
    pub values: Vec<Element>,
}

impl Table {
    pub fn binary(size: usize, value: impl Fn(usize, usize) -> usize) -> Self {
        let mut values = Vec::with_capacity(size * size);
        (0..size).for_each(|x| values.extend((0..size).map(|y| value(x, y) as Element)));
        Self { arity: 2, values }
    }

    pub fn unary(values: impl IntoIterator<Item = usize>) -> Self {
        Self { arity: 1, values: values.into_iter().map(|value| value as Element).collect() }
    }

    /// The arguments of a cell, from the last to the first.
    pub fn arguments(&self, size: usize, mut cell: usize) -> impl Iterator<Item = usize> + use<> {
        (0..self.arity).map(move |_| {
            let argument = cell % size;
            cell /= size;
            argument
        })
    }

    /// The same operation after each element `x` has moved to `places[x]`.
    pub fn relabelled(&self, places: &[Element]) -> Self {
        let mut moved = self.rearranged(places);
        moved.values.iter_mut().for_each(|value| *value = places[*value as usize]);
        moved
    }

    /// Like [`Table::relabelled`], for a relation: the arguments move, and the truth values stay.
    pub fn rearranged(&self, places: &[Element]) -> Self {
        let size = places.len();
        let mut cells = vec![0];
        for _ in 0..self.arity {
            cells =
                cells.iter().flat_map(|cell| places.iter().map(move |&place| cell * size + place as usize)).collect();
        }
        let mut values = vec![0; self.values.len()];
        cells.into_iter().zip(&self.values).for_each(|(cell, &value)| values[cell] = value);
        Self { arity: self.arity, values }
    }
}
