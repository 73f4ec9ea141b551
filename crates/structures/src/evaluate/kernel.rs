//! The operations of a model on one assignment, and on vectors with one assignment in each byte.
//!
//! A table row is a byte shuffle. The meet of two vectors is their greatest common lower bound:
//! down-sets are cut into planes of a few bits, one shuffle for each argument fetches a plane, and
//! a third gives the highest element in the intersection.

use super::circuit::{Kind, Needed};
use crate::model::{Element, Model, Symmetry, Table, label};
use fearless_simd::prelude::*;
use fearless_simd::{Level, Simd, dispatch};
use ortho_logic::Arena;
use std::sync::OnceLock;

/// The largest model whose elements fit in a byte.
pub const BYTE_LIMIT: usize = 255;
/// The widest vector. Buffers are padded to a multiple of it.
pub const LANES: usize = 64;
/// Automorphisms to list when looking for those that fix an element.
const LISTED_AUTOMORPHISMS: usize = 128;

/// A semilattice's order, for vectors of some width.
#[derive(Debug)]
struct Planes {
    /// For each plane: each element's bits, then the rank of the highest element among any bits.
    tables: Vec<[[u8; LANES]; 2]>,
    by_rank: [u8; LANES],
}

impl Planes {
    fn new(size: usize, width: usize, below: impl Fn(usize, usize) -> bool) -> Self {
        let mut order: Vec<_> = (0..size).collect();
        order.sort_by_cached_key(|&y| (0..size).filter(|&x| below(x, y)).count());
        let bits = width.ilog2() as usize;
        let plane = |(index, members): (usize, &[usize])| {
            let set = |y: usize| members.iter().rev().fold(0, |set, &x| set << 1 | u8::from(y < size && below(x, y)));
            let highest = |set: usize| set.checked_ilog2().map_or(0, |bit| (1 + index * bits) as u8 + bit as u8);
            [std::array::from_fn(set), std::array::from_fn(highest)]
        };
        let by_rank = std::array::from_fn(|rank| order.get(rank).map_or(0, |&element| element as u8));
        Self { tables: order[1..].chunks(bits).enumerate().map(plane).collect(), by_rank }
    }
}

/// A model with what the evaluator derives from it, each part on first use.
#[derive(Debug)]
pub struct Prepared {
    model: Model,
    /// For meet and join, at each width of vector.
    planes: [[OnceLock<Planes>; 2]; 3],
    automorphisms: OnceLock<Vec<Vec<Element>>>,
    /// The order of the join, as a relation.
    order: OnceLock<Table>,
}

impl From<Model> for Prepared {
    fn from(model: Model) -> Self {
        Self { model, planes: Default::default(), automorphisms: OnceLock::new(), order: OnceLock::new() }
    }
}

impl std::ops::Deref for Prepared {
    type Target = Model;
    fn deref(&self) -> &Model {
        &self.model
    }
}

impl Prepared {
    /// Automorphisms that generate the group, and some more.
    fn automorphisms(&self) -> &[Vec<Element>] {
        self.automorphisms.get_or_init(|| {
            label::members_of_group(self.size, &Symmetry::of(self).generators(), LISTED_AUTOMORPHISMS).split_off(1)
        })
    }

    /// A declared `<=` is the model's order, unless it has a relation of that name.
    pub(super) fn supply(&self, arena: &Arena, needed: &Needed) -> Option<&Table> {
        match *needed {
            Needed::Operation(term) => self.table_of(arena, term),
            Needed::Relation(ref name, arity) => self.relation(name, arity).or_else(|| {
                let order = || Table::binary(self.size, |x, y| self.le(x, y).into());
                (&**name == "<=" && arity == 2 && self.has_order()).then(|| self.order.get_or_init(order))
            }),
        }
    }

    fn planes(&self, dual: bool, width: usize) -> &Planes {
        let below = |x, y| if dual { self.le(y, x) } else { self.le(x, y) };
        self.planes[(width.ilog2() as usize - 4) % 3][usize::from(dual)]
            .get_or_init(|| Planes::new(self.size, width, below))
    }
}

#[derive(Clone, Copy)]
pub enum Operand<'a> {
    Scalar(usize),
    Vector(&'a [u8]),
}

/// A model with the tables of one circuit.
pub struct Bound<'a> {
    pub model: &'a Prepared,
    needed: &'a [Needed],
    tables: Vec<&'a Table>,
    level: Level,
}

impl<'a> Bound<'a> {
    pub fn new(model: &'a Prepared, arena: &Arena, needed: &'a [Needed], level: Level) -> Self {
        Self { model, needed, tables: needed.iter().filter_map(|needed| model.supply(arena, needed)).collect(), level }
    }

    /// The automorphisms that preserve the circuit's value. A numeral in it is a constant that others may move.
    pub fn automorphisms(&self) -> Vec<&'a [Element]> {
        let operations =
            self.needed.iter().zip(&self.tables).filter(|(needed, _)| matches!(needed, Needed::Operation(_)));
        let constants: Vec<_> =
            operations.filter(|(_, table)| table.arity == 0).map(|(_, table)| table.values[0]).collect();
        let all = self.model.automorphisms().iter().map(Vec::as_slice);
        all.filter(|images| constants.iter().all(|&constant| images[constant as usize] == constant)).collect()
    }

    #[inline(always)]
    pub fn scalar(&self, kind: Kind, arity: usize, argument: impl Fn(usize) -> usize) -> usize {
        let model = self.model;
        match kind {
            Kind::Zero | Kind::Variable(_) | Kind::Forall(_) => model.zero,
            Kind::One => model.one,
            Kind::Meet => model.meet(argument(0), argument(1)),
            Kind::Join => model.join(argument(0), argument(1)),
            Kind::Table(table) => {
                self.tables[table].values[(0..arity).fold(0, |cell, at| cell * model.size + argument(at))] as usize
            }
            Kind::Equal => usize::from(argument(0) == argument(1)),
            Kind::Below => usize::from(model.le(argument(0), argument(1))),
            Kind::Not => argument(0) ^ 1,
            Kind::And => (0..arity).fold(1, |all, at| all & argument(at)),
        }
    }

    /// Applies a gate to operands of which at least one is a vector as long as `out`.
    pub fn vector(&self, kind: Kind, operands: &[Operand], out: &mut [u8]) {
        dispatch!(self.level, simd => self.vector_with(simd, kind, operands, out));
    }

    /// Replaces each of `indices` by its entry in `table`, which is padded.
    pub fn look_up(&self, table: &[u8], indices: &[u8], out: &mut [u8]) {
        dispatch!(self.level, simd => look_up(simd, table, self.model.size, indices, out));
    }

    #[inline(always)]
    fn vector_with<S: Simd>(&self, simd: S, kind: Kind, operands: &[Operand], out: &mut [u8]) {
        use Operand::{Scalar, Vector};
        let (model, n, width) = (self.model, self.model.size, size_of::<S::u8s>());
        let mut row = [0; BYTE_LIMIT + 1];
        let narrow = |row: &mut [u8], table: &Table, start: usize| {
            row.iter_mut().zip(&table.values[start..start + n]).for_each(|(byte, &value)| *byte = value as u8);
        };
        let is_lattice = model.is_known_lattice();
        let indices = match (kind, operands) {
            (Kind::Not, [Vector(a)]) => return bytewise(a, a, out, |a, _| a ^ 1),
            (Kind::And, [Vector(a), Vector(b)]) => return bytewise(a, b, out, |a, b| a & b),
            (Kind::And, &[Scalar(s), Vector(a)] | &[Vector(a), Scalar(s)]) => {
                return bytewise(a, a, out, |a, _| a & s as u8);
            }
            (Kind::Equal, [Vector(a), Vector(b)]) => return bytewise(a, b, out, |a, b| u8::from(a == b)),
            (Kind::Equal, &[Scalar(s), Vector(a)] | &[Vector(a), Scalar(s)]) => {
                return bytewise(a, a, out, |a, _| u8::from(a == s as u8));
            }
            (Kind::Meet | Kind::Join, [Vector(a), Vector(b)]) if n <= width && is_lattice => {
                return bound(simd, model.planes(kind == Kind::Join, width), a, b, out);
            }
            (Kind::Below, [Vector(a), Vector(b)]) if n <= width && is_lattice => {
                return below(simd, model.planes(false, width), a, b, out);
            }
            (Kind::Meet | Kind::Join, &[Scalar(s), Vector(a)]) => {
                narrow(&mut row, if kind == Kind::Meet { &model.meet } else { &model.join }, s * n);
                a
            }
            (Kind::Table(table), &[Vector(a)]) => {
                narrow(&mut row, self.tables[table], 0);
                a
            }
            (_, &[Scalar(s), Vector(a)] | &[Vector(a), Scalar(s)]) => {
                let at = usize::from(matches!(operands[0], Scalar(_)));
                (0..n).for_each(|x| row[x] = self.scalar(kind, 2, |position| if position == at { x } else { s }) as u8);
                a
            }
            (_, [Vector(a), Vector(b)]) => {
                let table = match kind {
                    Kind::Meet => &model.meet,
                    Kind::Table(table) => self.tables[table],
                    _ => &model.join,
                };
                let value = |a: u8, b: u8| table.values[a as usize * n + b as usize] as u8;
                return if kind == Kind::Below {
                    bytewise(a, b, out, |a, b| u8::from(value(a, b) == b))
                } else {
                    bytewise(a, b, out, value)
                };
            }
            _ => {
                let argument = |position: usize, lane: usize| match operands[position] {
                    Scalar(value) => value,
                    Vector(values) => values[lane] as usize,
                };
                return (0..out.len()).for_each(|lane| {
                    out[lane] = self.scalar(kind, operands.len(), |position| argument(position, lane)) as u8
                });
            }
        };
        look_up(simd, &row, n, indices, out);
    }
}

#[inline(always)]
fn bytewise(a: &[u8], b: &[u8], out: &mut [u8], value: impl Fn(u8, u8) -> u8) {
    for ((out, &a), &b) in out.iter_mut().zip(a).zip(b) {
        *out = value(a, b);
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, bytes: &[u8]) -> S::u8s {
    S::u8s::from_slice(simd, &bytes[..size_of::<S::u8s>()])
}

#[inline(always)]
fn look_up<S: Simd>(simd: S, table: &[u8], size: usize, indices: &[u8], out: &mut [u8]) {
    let width = size_of::<S::u8s>();
    let head = load(simd, table);
    for (out, indices) in out.chunks_exact_mut(width).zip(indices.chunks_exact(width)) {
        let mut indices = load(simd, indices);
        let mut found = if size <= width { head.swizzle_dyn(indices) } else { head.swizzle_dyn_precise(indices) };
        for start in (width..size).step_by(width) {
            // An index outside this part of the table wraps out of range, and gives zero.
            indices -= width as u8;
            found |= load(simd, &table[start..]).swizzle_dyn_precise(indices);
        }
        found.store_slice(out);
    }
}

#[inline(always)]
fn bound<S: Simd>(simd: S, planes: &Planes, a: &[u8], b: &[u8], out: &mut [u8]) {
    let width = size_of::<S::u8s>();
    for ((out, a), b) in out.chunks_exact_mut(width).zip(a.chunks_exact(width)).zip(b.chunks_exact(width)) {
        let (a, b, mut rank) = (load(simd, a), load(simd, b), S::u8s::splat(simd, 0));
        for [sets, highest] in &planes.tables {
            let sets = load(simd, sets);
            rank = rank.max(load(simd, highest).swizzle_dyn(sets.swizzle_dyn(a) & sets.swizzle_dyn(b)));
        }
        load(simd, &planes.by_rank).swizzle_dyn(rank).store_slice(out);
    }
}

#[inline(always)]
fn below<S: Simd>(simd: S, planes: &Planes, a: &[u8], b: &[u8], out: &mut [u8]) {
    let width = size_of::<S::u8s>();
    for ((out, a), b) in out.chunks_exact_mut(width).zip(a.chunks_exact(width)).zip(b.chunks_exact(width)) {
        let (a, b, mut stray) = (load(simd, a), load(simd, b), S::u8s::splat(simd, 0));
        for [sets, _] in &planes.tables {
            let sets = load(simd, sets);
            stray |= sets.swizzle_dyn(a) & !sets.swizzle_dyn(b);
        }
        (stray.min(S::u8s::splat(simd, 1)) ^ 1).store_slice(out);
    }
}
