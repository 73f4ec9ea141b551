//! The subalgebra that some tuples generate in a product of finite algebras, with a shortest term for each element.
//!
//! With a column for every assignment of the variables in every algebra, this is the free algebra of their variety
//! (Birkhoff). Two terms then have the same tuple just if they form an identity of the algebras.

use crate::model::{Element, Model, Table};
use hashbrown::HashTable;
use ortho_logic::{Arena, Node, Term};
use ortho_support::meter::{Meter, Stop};
use std::hash::BuildHasher;

/// The bytes that an element takes beside its tuple, for its term and in the indices.
const ELEMENT_BYTES: usize = 64;

/// An operation that all the algebras have: its blanked node, and its arity.
pub type Operation = (Node, usize);

/// Some columns: an algebra, and the value of each generator in each of them.
pub struct Block<'a> {
    pub algebra: &'a Model,
    pub generators: Vec<Vec<Element>>,
}

impl<'a> Block<'a> {
    /// A column for each assignment of `count` variables that `is_wanted`.
    pub fn of_assignments(
        algebra: &'a Model,
        count: usize,
        is_wanted: impl Fn(&[usize]) -> bool,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let columns = algebra.size.checked_pow(count as u32).ok_or(Stop::Memory)?;
        let (mut generators, mut values) = (vec![Vec::new(); count], vec![0; count]);
        for column in 0..columns {
            meter.spend(5 * count)?;
            values.iter_mut().rev().fold(column, |rest, value| {
                *value = rest % algebra.size;
                rest / algebra.size
            });
            if is_wanted(&values) {
                generators.iter_mut().zip(&values).for_each(|(all, &value)| all.push(value as Element));
                meter.fits(generators.iter().map(|all| 2 * size_of_val(&all[..])).sum())?;
            }
        }
        Ok(Self { algebra, generators })
    }

    fn width(&self) -> usize {
        self.generators.first().map_or(1, Vec::len)
    }
}

/// A term that has the tuple of an earlier one.
pub struct Repeat<'a> {
    pub operation: Node,
    pub arguments: &'a [Term],
    /// The position of the earlier element.
    pub element: usize,
    /// A spectator column in which the two differ, as a block and a column of it.
    pub difference: Option<(usize, usize)>,
}

pub struct Subpower {
    pub arena: Arena,
    pub terms: Vec<Term>,
    /// The number of elements whose terms have at most 0, 1, 2, ... operations with arguments.
    pub levels: Vec<usize>,
    operations: Vec<Operation>,
    /// For each block, its columns, the size of its algebra, and the table of each operation.
    blocks: Vec<(std::ops::Range<usize>, usize, Vec<Table>)>,
    /// The first columns tell elements apart. The others are spectators, which only go along.
    significant: usize,
    width: usize,
    tuples: Vec<Element>,
    index: HashTable<u32>,
    hasher: hashbrown::DefaultHashBuilder,
}

/// The table of an operation in an algebra, if it has one.
pub fn table_of(algebra: &Model, arena: &Arena, (node, arity): Operation) -> Option<Table> {
    match node {
        Node::Op(name, _) => algebra.operation(arena.name(name), arity).cloned(),
        _ => algebra.table_of_node(node),
    }
}

impl Subpower {
    /// Starts from the constants and the generators. Each algebra must have all the operations.
    pub fn new(
        arena: Arena,
        operations: &[Operation],
        generators: &[Term],
        [blocks, spectators]: [&[Block]; 2],
        visit: &mut dyn FnMut(&mut Arena, Repeat),
    ) -> Self {
        let (all, mut width) = (|| blocks.iter().chain(spectators), 0);
        let placed = all().map(|block| {
            width += block.width();
            let tables = operations.iter().filter_map(|&operation| table_of(block.algebra, &arena, operation));
            (width - block.width()..width, block.algebra.size, tables.collect())
        });
        let (placed, significant) = (placed.collect(), blocks.iter().map(Block::width).sum());
        let (terms, levels, tuples, index, hasher) = Default::default();
        let operations = operations.to_vec();
        let mut this =
            Self { arena, terms, levels, operations, blocks: placed, significant, width, tuples, index, hasher };
        let mut tuple = vec![0; width];
        for place in 0..this.operations.len() {
            if let (constant, 0) = this.operations[place] {
                this.apply(place, &[], &mut tuple);
                this.add(constant, &[], &tuple, visit);
            }
        }
        for (place, &generator) in generators.iter().enumerate() {
            let tuple = Vec::from_iter(all().flat_map(|block| &block.generators[place]).copied());
            this.add(this.arena.node(generator), &[], &tuple, visit);
        }
        this.levels.push(this.terms.len());
        this
    }

    /// The significant part of an element's tuple.
    pub fn tuple(&self, element: usize) -> &[Element] {
        &self.tuples[element * self.width..][..self.significant]
    }

    /// The element with this significant part.
    pub fn find(&self, tuple: &[Element]) -> Option<usize> {
        let key = &tuple[..self.significant];
        self.index
            .find(self.hasher.hash_one(key), |&known| self.tuple(known as usize) == key)
            .map(|&known| known as usize)
    }

    fn apply(&self, operation: usize, arguments: &[usize], out: &mut [Element]) {
        for (columns, size, tables) in &self.blocks {
            let (out, values) = (&mut out[columns.clone()], &tables[operation].values);
            let column = |element: usize| &self.tuples[element * self.width..][columns.clone()];
            match *arguments {
                [a, b] => {
                    for ((out, &x), &y) in out.iter_mut().zip(column(a)).zip(column(b)) {
                        *out = values[x as usize * size + y as usize];
                    }
                }
                _ => {
                    for (at, out) in out.iter_mut().enumerate() {
                        *out = values
                            [arguments.iter().fold(0, |cell, &element| cell * size + column(element)[at] as usize)];
                    }
                }
            }
        }
    }

    fn add(
        &mut self,
        operation: Node,
        arguments: &[usize],
        tuple: &[Element],
        visit: &mut dyn FnMut(&mut Arena, Repeat),
    ) {
        let arguments = &Vec::from_iter(arguments.iter().map(|&argument| self.terms[argument]));
        if let Some(element) = self.find(tuple) {
            let column = (self.significant..self.width).find(|&at| self.tuples[element * self.width + at] != tuple[at]);
            let block = |column| self.blocks.partition_point(|block| block.0.end <= column);
            let difference = column.map(|column| (block(column), column - self.blocks[block(column)].0.start));
            return visit(&mut self.arena, Repeat { operation, arguments, element, difference });
        }
        self.tuples.extend(tuple);
        let Self { index, tuples, hasher, width, significant, terms, .. } = self;
        let hash = |&element: &u32| hasher.hash_one(&tuples[element as usize * *width..][..*significant]);
        index.insert_unique(hash(&(terms.len() as u32)), terms.len() as u32, hash);
        terms.push(self.arena.rebuild(operation, arguments));
    }

    /// The number of operations with arguments in an element's term.
    pub fn length(&self, element: usize) -> usize {
        self.levels.partition_point(|&end| end <= element)
    }

    /// Whether no longer term gives a new element.
    pub fn is_closed(&self) -> bool {
        let widest = self.operations.iter().map(|operation| operation.1).max().unwrap_or(0);
        self.levels.len() > 1 + widest * self.length(self.terms.len().saturating_sub(1))
    }

    /// Builds the terms with one more operation, from the elements that are known. `visit` sees each that is not new.
    pub fn grow(&mut self, meter: &mut Meter, visit: &mut dyn FnMut(&mut Arena, Repeat)) -> Result<(), Stop> {
        let mut tuple = vec![0; self.width];
        for operation in 0..self.operations.len() {
            if self.operations[operation].1 > 0 {
                self.complete(operation, &mut Vec::new(), self.levels.len() - 1, &mut tuple, meter, visit)?;
            }
        }
        self.levels.push(self.terms.len());
        Ok(())
    }

    /// Chooses the remaining arguments, whose lengths add up to `length`.
    fn complete(
        &mut self,
        operation: usize,
        arguments: &mut Vec<usize>,
        length: usize,
        tuple: &mut [Element],
        meter: &mut Meter,
        visit: &mut dyn FnMut(&mut Arena, Repeat),
    ) -> Result<(), Stop> {
        let (node, arity) = self.operations[operation];
        if arguments.len() == arity {
            meter.spend(40 + self.width * arity / 2)?;
            meter.fits(2 * size_of_val(&self.tuples[..]) + ELEMENT_BYTES * self.terms.len())?;
            self.apply(operation, arguments, tuple);
            self.add(node, arguments, tuple, visit);
            return Ok(());
        }
        let is_last = arguments.len() + 1 == arity;
        for own in (if is_last { length } else { 0 }..=length).rev() {
            for element in own.checked_sub(1).map_or(0, |shorter| self.levels[shorter])..self.levels[own] {
                arguments.push(element);
                self.complete(operation, arguments, length - own, tuple, meter, visit)?;
                arguments.pop();
            }
        }
        Ok(())
    }

    /// The table of each operation on the elements. It must be closed.
    pub fn tables(&self, meter: &mut Meter) -> Result<Vec<Table>, Stop> {
        let (size, mut tuple, mut tables) = (self.terms.len(), vec![0; self.width], Vec::new());
        for (operation, &(_, arity)) in self.operations.iter().enumerate() {
            let cells = size.checked_pow(arity as u32).ok_or(Stop::Memory)?;
            meter.fits(cells.saturating_mul(ELEMENT_BYTES))?;
            let mut table = Table { arity, values: Vec::new() };
            for cell in 0..cells {
                meter.spend(40 + self.width)?;
                let mut arguments = Vec::from_iter(table.arguments(size, cell));
                arguments.reverse();
                self.apply(operation, &arguments, &mut tuple);
                table.values.push(self.find(&tuple).unwrap_or(0) as Element);
            }
            tables.push(table);
        }
        Ok(tables)
    }
}
