//! A finite algebra, given by the tables of its operations.

use super::{Diagram, Element, Poset, Role, Table};
use ortho_logic::{Sorting, Theory};
use std::collections::BTreeMap;
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Model {
    pub size: usize,
    /// The tables of the meet and the join are empty in a structure that has neither.
    pub meet: Table,
    pub join: Table,
    pub complement: Option<Table>,
    pub product: Option<Table>,
    pub residuum: Option<Table>,
    pub operations: BTreeMap<String, Table>,
    /// Their values are 1 for true and 0 for false.
    pub relations: BTreeMap<String, Table>,
    /// For a structure that was read with named tables: the name of each table that also serves as a built-in
    /// operation. The built-in operations that are not listed were derived from those.
    #[serde(skip)]
    pub symbols: BTreeMap<Role, String>,
    pub zero: usize,
    pub one: usize,
    /// A theory whose laws it is known to obey.
    #[serde(skip)]
    pub known: Option<Theory>,
    /// The Greechie diagram that it was made from.
    #[serde(skip)]
    pub diagram: Option<Diagram>,
    /// Its sorts, if it has several. Such a model is only shown, and its tables mean nothing at ill-sorted arguments.
    #[serde(skip)]
    pub sorted: Option<Box<Sorted>>,
}

impl Model {
    /// Nothing is assumed of the tables, except that their entries are elements.
    pub fn new(size: usize, meet: Table, join: Table) -> Self {
        let fold =
            |table: &Table| (0..size).fold(0, |all, x| table.values.get(all * size + x).map_or(0, |&y| y.into()));
        Self { size, zero: fold(&meet), one: fold(&join), meet, join, ..Self::default() }
    }

    /// A set, with no operation yet.
    pub fn bare(size: usize) -> Self {
        Self::new(size, Table::default(), Table::default())
    }

    /// Whether it has no declared operation and no relation.
    pub fn is_bare(&self) -> bool {
        self.operations.is_empty() && self.relations.is_empty()
    }

    /// Whether it has a meet and a join, whatever laws they obey.
    pub fn has_order(&self) -> bool {
        !self.join.values.is_empty()
    }

    #[inline]
    pub fn meet(&self, x: usize, y: usize) -> usize {
        self.meet.values[x * self.size + y] as usize
    }

    #[inline]
    pub fn join(&self, x: usize, y: usize) -> usize {
        self.join.values[x * self.size + y] as usize
    }

    #[inline]
    pub fn le(&self, x: usize, y: usize) -> bool {
        self.join(x, y) == y
    }

    /// The complement, in a model that has one.
    #[inline]
    pub fn not(&self, x: usize) -> usize {
        self.complement.as_ref().map_or(x, |table| table.values[x] as usize)
    }

    /// The atoms of the model, which must be a lattice.
    pub fn atoms(&self) -> Vec<usize> {
        (0..self.size).filter(|&y| (0..self.size).filter(|&x| self.le(x, y)).count() == 2).collect()
    }

    /// Elements `x < y` with `x' & y = 0`, which an ortholattice has exactly if it is not orthomodular.
    pub fn hexagon(&self) -> Option<[usize; 2]> {
        let mut pairs = (0..self.size).flat_map(|x| (0..self.size).map(move |y| [x, y]));
        pairs.find(|&[x, y]| x != y && self.le(x, y) && self.meet(self.not(x), y) == self.zero)
    }

    pub fn is_known_lattice(&self) -> bool {
        self.known.is_some_and(Theory::is_lattice)
    }

    /// The order of the join.
    pub fn poset(&self) -> Poset {
        Poset::from_fn(self.size, |x, y| self.le(x, y))
    }

    /// The residuum that a product has if it preserves joins.
    pub fn residuum_of(&self, product: &Table) -> Table {
        let n = self.size;
        let residuum = |x: usize, y: usize| {
            (0..n).filter(|z| self.le(product.values[x * n + z] as usize, y)).fold(self.zero, |a, b| self.join(a, b))
        };
        Table::binary(n, residuum)
    }

    /// Sets the product and its residuum.
    pub fn set_product(&mut self, product: Table) {
        self.residuum = Some(self.residuum_of(&product));
        self.product = Some(product);
    }

    /// The isomorphic copy in which each element `x` has moved to `places[x]`.
    pub fn relabelled(&self, places: &[Element]) -> Self {
        let moved = |table: &Table| table.relabelled(places);
        let bound = |bound: usize| if self.has_order() { places[bound] as usize } else { 0 };
        Self {
            size: self.size,
            meet: moved(&self.meet),
            join: moved(&self.join),
            complement: self.complement.as_ref().map(moved),
            product: self.product.as_ref().map(moved),
            residuum: self.residuum.as_ref().map(moved),
            operations: self.operations.iter().map(|(name, table)| (name.clone(), moved(table))).collect(),
            relations: self.relations.iter().map(|(name, table)| (name.clone(), table.rearranged(places))).collect(),
            symbols: self.symbols.clone(),
            zero: bound(self.zero),
            one: bound(self.one),
            known: self.known,
            diagram: None,
            sorted: self.sorted.clone().map(|mut sorted| {
                let moves = places.iter().zip(sorted.sort_of.clone());
                moves.for_each(|(&place, sort)| sorted.sort_of[place as usize] = sort);
                sorted
            }),
        }
    }

    /// A place for each element such that smaller ones come first. Ties keep their order in `order`.
    pub fn ascending(&self, order: impl Iterator<Item = usize>) -> Vec<Element> {
        let mut order: Vec<_> = order.collect();
        if self.has_order() {
            order.sort_by_cached_key(|&y| (0..self.size).filter(|&x| self.le(x, y)).count());
        }
        let mut places = vec![0; self.size];
        order.into_iter().zip(0..).for_each(|(element, place)| places[element] = place);
        places
    }

    /// The direct product of two lattices, with a complement if both have one.
    pub fn times(&self, other: &Self) -> Self {
        let (size, m) = (self.size * other.size, other.size);
        let both = |of: fn(&Self, usize, usize) -> usize| {
            Table::binary(size, |x, y| of(self, x / m, y / m) * m + of(other, x % m, y % m))
        };
        let complement = self.complement.as_ref().zip(other.complement.as_ref());
        let complement = complement
            .map(|(a, b)| Table::unary((0..size).map(|x| a.values[x / m] as usize * m + b.values[x % m] as usize)));
        Self { complement, known: Some(Theory::Lattice), ..Self::new(size, both(Self::meet), both(Self::join)) }
    }
}

/// Which sort each element of a model has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sorted {
    pub sorting: Arc<Sorting>,
    pub sort_of: Vec<usize>,
}

impl Sorted {
    pub fn elements(&self, sort: usize) -> impl Iterator<Item = usize> {
        (0..self.sort_of.len()).filter(move |&element| self.sort_of[element] == sort)
    }
}
