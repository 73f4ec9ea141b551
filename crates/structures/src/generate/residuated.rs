//! Residuated lattices: every product on every lattice (Bělohlávek and Vychodil, "Residuated
//! Lattices of Size <= 12", 2010).
//!
//! A product has a residuum exactly if it preserves joins. The table is filled a row at a time,
//! from the bottom. A product is below its factors, so the rows that associativity consults are
//! already complete, and it fixes the candidates for each cell on its own. Of the products that an
//! automorphism of the lattice exchanges, the least is kept.

use super::augment::Scratch;
use super::tree::{Tree, Visit};
use crate::model::label::members_of_group;
use crate::model::{Element, Poset, Shape, Table};
use ortho_logic::Theory;
use ortho_support::bits::{first, ones};
use std::sync::Arc;

pub const SIZE_LIMIT: usize = 32;
/// A larger group is not listed; a product's orbit is walked instead.
const GROUP_LIMIT: usize = 200;

type Square = [[u8; SIZE_LIMIT]; SIZE_LIMIT];

/// The lattice reduct, with its elements in ascending order and the data that the search for products needs.
pub struct Reduct {
    order: Poset,
    size: usize,
    down: [u64; SIZE_LIMIT],
    up: [u64; SIZE_LIMIT],
    join: Square,
    /// The only lower cover of each join-irreducible element.
    cover: [u8; SIZE_LIMIT],
    /// For each other element, the minimal pairs whose join it is.
    splits: Vec<Vec<(u8, u8)>>,
    /// All automorphisms but the identity, or else generators.
    automorphisms: Result<Vec<Vec<Element>>, Vec<Vec<Element>>>,
}

impl Reduct {
    /// `None` if the lattice has no product for a reason that is quick to see.
    fn new(order: Poset, scratch: &mut Scratch) -> Option<Self> {
        let size = order.size();
        let (mut up, mut down) = ([0u64; SIZE_LIMIT], [0u64; SIZE_LIMIT]);
        for (x, above) in up.iter_mut().enumerate().take(size) {
            *above = order.0.row(x)[0];
            ones(*above).for_each(|y| down[y] |= 1 << x);
        }
        let join = |x: usize, y: usize| (up[x] & up[y]).trailing_zeros() as usize;
        let meet = |x: usize, y: usize| (down[x] & down[y]).ilog2() as usize;
        // If a | b = 1, then x = x * a | x * b <= (x & a) | (x & b).
        let spans = |a: usize, b: usize| join(a, b) < size - 1 || (1..size).all(|x| join(meet(x, a), meet(x, b)) == x);
        if !(1..size - 1).all(|a| (1..a).all(|b| spans(a, b))) {
            return None;
        }
        let (mut joins, mut splits) = (Square::default(), vec![Vec::new(); size]);
        for (a, b) in (0..size).flat_map(|a| (0..size).map(move |b| (a, b))) {
            joins[a][b] = join(a, b) as u8;
            let is_needed = |a: usize, b: usize| ones(down[a] ^ 1 << a).all(|lower| join(lower, b) != join(a, b));
            if a < b && !order.le(a, b) && is_needed(a, b) && is_needed(b, a) {
                splits[join(a, b)].push((a as u8, b as u8));
            }
        }
        // Pairs with a smaller join make the product monotone, unless a lower cover is in none.
        for y in 0..size {
            let covers = ones(down[y] ^ 1 << y).filter(|&x| up[x] & down[y] == 1 << x | 1 << y);
            let covers: Vec<_> = covers.map(|x| x as u8).collect();
            let pairs = covers
                .iter()
                .skip(1)
                .map(|&x| (covers[0], x))
                .filter(|pair| !splits[y].contains(pair))
                .collect::<Vec<_>>();
            splits[y].extend(pairs);
        }
        scratch.study(&up[..size]);
        let generators = scratch.parent.all_generators();
        let mut group = members_of_group(size, &generators, GROUP_LIMIT);
        let automorphisms = if group.len() <= GROUP_LIMIT { Ok(group.split_off(1)) } else { Err(generators) };
        let cover = std::array::from_fn(|x| (down[x] & first(x)).checked_ilog2().unwrap_or(0) as u8);
        Some(Self { order, size, down, up, join: joins, cover, splits, automorphisms })
    }

    /// The value that `row` must have at the join-reducible `y`, if all its splits agree.
    #[inline]
    fn forced(&self, y: usize, row: impl Fn(usize) -> u8) -> Option<u8> {
        let mut values = self.splits[y]
            .iter()
            .map(|&(a, b)| self.join[row(a as usize) as usize % SIZE_LIMIT][row(b as usize) as usize % SIZE_LIMIT]);
        let value = values.next()?;
        values.all(|other| other == value).then_some(value)
    }

    /// Compares the image of a table under `moved` with the table, from the last rows.
    fn compare(&self, table: &Square, moved: impl Fn(usize, usize) -> u8) -> std::cmp::Ordering {
        let cells = (1..self.size - 1).rev().flat_map(|x| (1..=x).rev().map(move |y| (x, y)));
        cells
            .map(|(x, y)| moved(x, y).cmp(&table[x][y]))
            .find(|ordering| ordering.is_ne())
            .unwrap_or(std::cmp::Ordering::Equal)
    }

    fn is_least(&self, table: &Square) -> bool {
        let pulled_back = |table: &Square, by: &[Element], x: usize, y: usize| {
            let value = Element::from(table[by[x] as usize][by[y] as usize]);
            by.iter().position(|&image| image == value).unwrap_or(0) as u8
        };
        let generators = match &self.automorphisms {
            Ok(group) => {
                return group.iter().all(|by| self.compare(table, |x, y| pulled_back(table, by, x, y)).is_ge());
            }
            Err(generators) => generators,
        };
        let (mut open, mut seen) = (vec![*table], hashbrown::HashSet::<Square>::from([*table]));
        while let Some(current) = open.pop() {
            for by in generators {
                let mut image = Square::default();
                (0..self.size).for_each(|x| {
                    (0..self.size)
                        .for_each(|y| image[by[x] as usize][by[y] as usize] = by[current[x][y] as usize] as u8)
                });
                if self.compare(table, |x, y| image[x][y]).is_lt() {
                    return false;
                }
                open.extend(seen.insert(image).then_some(image));
            }
        }
        true
    }

    fn shape(&self, table: &Square) -> Shape {
        Shape::Lattice {
            order: self.order.clone(),
            complement: None,
            product: Some(Table::binary(self.size, |x, y| table[x][y].into())),
        }
    }
}

/// Fills rows up to `stop`, and reports each table that gets there. A report of false ends the search.
struct ProductSearch<'a> {
    base: &'a Reduct,
    theory: Theory,
    table: Square,
    stop: usize,
    report: &'a mut dyn FnMut(&Square) -> bool,
}

impl ProductSearch<'_> {
    #[inline]
    fn set(&mut self, x: usize, y: usize, value: u8) {
        (self.table[x][y], self.table[y][x]) = (value, value);
    }

    /// The greatest `z` with `x * z <= y`.
    fn residuum(&self, x: usize, y: usize) -> usize {
        self.table[x][..self.base.size].iter().rposition(|&value| self.base.down[y] >> value & 1 == 1).unwrap_or(0)
    }

    /// Prelinearity, as far as the complete row `x` shows it.
    fn row_is_lawful(&self, x: usize) -> bool {
        let (base, top) = (self.base, self.base.size - 1);
        let prelinear = |y: usize| base.join[self.residuum(x, y)][self.residuum(y, x)] as usize == top;
        self.theory == Theory::Residuated || ones(first(x) & !base.down[x]).all(prelinear)
    }

    fn row(&mut self, x: usize) -> bool {
        let (base, top) = (self.base, self.base.size - 1);
        if x > 1 && !self.row_is_lawful(x - 1) {
            return true;
        }
        if x >= self.stop {
            return (self.report)(&self.table);
        }
        if !base.splits[x].is_empty() {
            for y in x..top {
                let Some(value) = base.forced(x, |a| self.table[y][a]) else { return true };
                self.set(x, y, value);
            }
            return self.row(x + 1);
        }
        // z * (x * y) = (z * x) * y for each earlier z.
        let (mut candidates, known) = ([0; SIZE_LIMIT], &self.table[x][..x]);
        for y in (x..top).filter(|&y| base.splits[y].is_empty()) {
            let floor = base.up[self.table[y][base.cover[x] as usize] as usize];
            let associates = |&value: &usize| {
                known
                    .iter()
                    .zip(&self.table[value])
                    .rev()
                    .all(|(&zx, &zv)| self.table[y][zx as usize % SIZE_LIMIT] == zv)
            };
            candidates[y] =
                ones(base.down[x] & base.down[y] & floor).filter(associates).fold(0, |set, value| set | 1 << value);
            if candidates[y] == 0 {
                return true;
            }
        }
        self.cell(x, x, &candidates)
    }

    fn cell(&mut self, x: usize, y: usize, candidates: &[u64; SIZE_LIMIT]) -> bool {
        let base = self.base;
        if !base.splits[y].is_empty() {
            match base.forced(y, |a| self.table[x][a]) {
                Some(value) if y < base.size - 1 => self.set(x, y, value),
                value => return value != Some(x as u8) || self.row(x + 1),
            }
            return self.cell(x, y + 1, candidates);
        }
        if y == base.size - 1 {
            return self.row(x + 1);
        }
        ones(candidates[y] & base.up[self.table[x][base.cover[y] as usize] as usize]).all(|value| {
            self.set(x, y, value as u8);
            // (x * w) * y = (x * y) * w for each w of this row so far.
            let commutes = |w: usize| self.table[y][self.table[x][w] as usize % SIZE_LIMIT] == self.table[value][w];
            !(x..y).all(commutes) || self.cell(x, y + 1, candidates)
        })
    }
}

pub struct Residuated<T> {
    lattices: T,
    theory: Theory,
    size: usize,
}

pub enum Node<N> {
    Lattice(N),
    /// The rows before this one are filled.
    Rows(Arc<Reduct>, Box<Square>, usize),
}

fn first_rows(size: usize) -> Square {
    let mut table = Square::default();
    (0..size).for_each(|x| (table[x][size - 1], table[size - 1][x]) = (x as u8, x as u8));
    table
}

fn search(
    base: &Reduct,
    theory: Theory,
    table: Square,
    rows: std::ops::Range<usize>,
    report: &mut dyn FnMut(&Square) -> bool,
) -> bool {
    ProductSearch { base, theory, table, stop: rows.end, report }.row(rows.start)
}

/// Whether some product makes a lattice residuated. Its elements are in ascending order.
pub fn admits_product(order: &Poset) -> bool {
    let base = Reduct::new(order.clone(), &mut Scratch::default());
    base.is_some_and(|base| !search(&base, Theory::Residuated, first_rows(base.size), 1..base.size - 1, &mut |_| false))
}

impl<T: Tree> Residuated<T> {
    pub fn new(lattices: T, theory: Theory, size: usize) -> Self {
        Self { lattices, theory, size }
    }
}

impl<T: Tree> Tree for Residuated<T> {
    type Node = Node<T::Node>;
    const UNIT_HEIGHT: usize = 6;
    const PART_HEIGHT: usize = 5;

    fn root(&self) -> Self::Node {
        Node::Lattice(self.lattices.root())
    }

    fn height(&self, node: &Self::Node) -> usize {
        match node {
            Node::Lattice(lattice) => self.size + Self::UNIT_HEIGHT + self.lattices.height(lattice),
            // The row of a join is forced, so only the others branch.
            Node::Rows(base, _, row) => (*row..self.size - 1).filter(|&x| base.splits[x].is_empty()).count(),
        }
    }

    fn children(&self, node: &Self::Node, scratch: &mut Scratch, children: &mut Vec<Self::Node>) {
        match node {
            Node::Lattice(lattice) if self.lattices.is_wanted(lattice) => {
                let Shape::Lattice { order, .. } = self.lattices.shape(lattice) else { return };
                children.extend(
                    Reduct::new(order, scratch).map(|base| Node::Rows(base.into(), first_rows(self.size).into(), 1)),
                );
            }
            Node::Lattice(lattice) => {
                let mut larger = Vec::new();
                self.lattices.children(lattice, scratch, &mut larger);
                children.extend(larger.into_iter().map(Node::Lattice));
            }
            &Node::Rows(ref base, ref table, row) => {
                search(base, self.theory, **table, row..row + 1, &mut |table| {
                    children.push(Node::Rows(base.clone(), Box::new(*table), row + 1));
                    true
                });
            }
        }
    }

    /// Complete tables are found by [`Tree::walk`] alone.
    fn is_wanted(&self, _: &Self::Node) -> bool {
        false
    }

    fn shape(&self, node: &Self::Node) -> Shape {
        match node {
            Node::Lattice(lattice) => self.lattices.shape(lattice),
            Node::Rows(base, table, _) => base.shape(table),
        }
    }

    fn walk(&self, stack: Vec<Self::Node>, _: &mut Scratch, visit: Visit) {
        for node in stack {
            let Node::Rows(base, table, row) = node else { continue };
            search(&base, self.theory, *table, row..self.size - 1, &mut |table| {
                if base.is_least(table) {
                    visit(&|| base.shape(table));
                }
                true
            });
        }
    }
}
