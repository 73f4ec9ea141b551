//! BL-algebras, with MV- and Gödel algebras, built directly.
//!
//! A finite BL-algebra is a product of directly indecomposable ones, in just one way. Each of those
//! is a Łukasiewicz chain with a smaller BL-algebra in place of its top. So the algebras are
//! forests of chains. They are counted, and each is built from its number.

use super::augment::Scratch;
use super::tree::Tree;
use crate::model::{Poset, Shape, Table};
use ortho_logic::Theory;
use std::ops::Range;

/// An algebra whose elements are in ascending order.
struct Algebra {
    order: Poset,
    product: Table,
}

impl Algebra {
    fn new(size: usize, le: impl Fn(usize, usize) -> bool, product: impl Fn(usize, usize) -> usize) -> Self {
        Self { order: Poset::from_fn(size, le), product: Table::binary(size, product) }
    }

    fn trivial() -> Self {
        Self::new(1, |_, _| true, |_, _| 0)
    }

    fn of(&self, x: usize, y: usize) -> usize {
        self.product.values[x * self.order.size() + y].into()
    }

    fn times(&self, other: &Self) -> Self {
        let m = other.order.size();
        Self::new(
            self.order.size() * m,
            |x, y| self.order.le(x / m, y / m) && other.order.le(x % m, y % m),
            |x, y| self.of(x / m, y / m) * m + other.of(x % m, y % m),
        )
    }

    /// Puts the `steps` lower elements of a Łukasiewicz chain under it.
    fn raised(&self, steps: usize) -> Self {
        let le = |x: usize, y: usize| if x.min(y) < steps { x <= y } else { self.order.le(x - steps, y - steps) };
        let product = |x: usize, y: usize| match (x < steps, y < steps) {
            (true, true) => (x + y).saturating_sub(steps),
            (false, false) => steps + self.of(x - steps, y - steps),
            _ => x.min(y),
        };
        Self::new(steps + self.order.size(), le, product)
    }

    fn shape(self) -> Shape {
        Shape::Lattice { order: self.order, complement: None, product: Some(self.product) }
    }
}

/// The MV-algebra that is a chain of `size` elements.
pub fn lukasiewicz(size: usize) -> Shape {
    Algebra::trivial().raised(size - 1).shape()
}

/// An indecomposable algebra: its size, and its number among those of that size.
type Indecomposable = (usize, u64);

pub struct Forests {
    theory: Theory,
    /// By size: how many algebras are indecomposable, and the factors of each of the others.
    levels: Vec<(u64, Vec<Vec<Indecomposable>>)>,
}

impl Forests {
    pub fn new(theory: Theory, size: usize, chains: bool) -> Self {
        let mut forests = Self { theory, levels: vec![(0, Vec::new()), (0, vec![Vec::new()])] };
        for size in 2..=size {
            let count = forests.steps(size).map(|steps| forests.count(size - steps)).sum();
            let products = if chains { Vec::new() } else { forests.products(size, (size - 1, u64::MAX)) };
            forests.levels.push((count, products));
        }
        forests
    }

    /// How many elements of an indecomposable algebra can lie in its lowest chain, below the top.
    fn steps(&self, size: usize) -> Range<usize> {
        match self.theory {
            Theory::Mv => size - 1..size,
            Theory::Godel => 1..2,
            _ => 1..size,
        }
    }

    fn count(&self, size: usize) -> u64 {
        self.levels[size].0 + self.levels[size].1.len() as u64
    }

    /// The descending lists of factors, all before `end`, whose sizes multiply to `size`.
    fn products(&self, size: usize, end: Indecomposable) -> Vec<Vec<Indecomposable>> {
        if size == 1 {
            return vec![Vec::new()];
        }
        let sizes = (2..=end.0.min(size)).filter(|divisor| size.is_multiple_of(*divisor));
        let firsts = sizes.flat_map(|divisor| (0..self.levels[divisor].0).map(move |number| (divisor, number)));
        let with_rest = |first: Indecomposable| {
            let rests = self.products(size / first.0, (first.0, first.1 + 1));
            rests.into_iter().map(move |rest| [&[first][..], &rest].concat())
        };
        firsts.filter(|first| *first < end).flat_map(with_rest).collect()
    }

    fn algebra(&self, size: usize, mut number: u64) -> Algebra {
        for steps in self.steps(size).filter(|_| size > 1) {
            match number.checked_sub(self.count(size - steps)) {
                Some(later) => number = later,
                None => return self.algebra(size - steps, number).raised(steps),
            }
        }
        let factors = self.levels[size].1[number as usize].iter();
        factors.fold(Algebra::trivial(), |product, &(size, number)| product.times(&self.algebra(size, number)))
    }
}

impl Tree for Forests {
    /// The numbers of some algebras.
    type Node = Range<u64>;
    const UNIT_HEIGHT: usize = 6;

    fn root(&self) -> Range<u64> {
        0..self.count(self.levels.len() - 1)
    }

    fn height(&self, numbers: &Range<u64>) -> usize {
        (numbers.end - numbers.start).next_power_of_two().ilog2() as usize
    }

    fn children(&self, numbers: &Range<u64>, _: &mut Scratch, children: &mut Vec<Range<u64>>) {
        let middle = numbers.start.midpoint(numbers.end);
        if middle > numbers.start {
            children.extend([numbers.start..middle, middle..numbers.end]);
        }
    }

    fn is_wanted(&self, numbers: &Range<u64>) -> bool {
        numbers.end == numbers.start + 1
    }

    fn shape(&self, numbers: &Range<u64>) -> Shape {
        self.algebra(self.levels.len() - 1, numbers.start).shape()
    }
}
