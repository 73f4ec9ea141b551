//! The canonical form and the automorphism group of a model.

use super::label::{Graph, Labeller};
use super::{Element, Model, Poset, Table};
use num_bigint::BigUint;
use ortho_support::mix;

/// A lattice is described by its covers, which are far fewer than the cells of its tables.
struct ModelGraph<'a> {
    size: usize,
    covers: Vec<(usize, usize)>,
    /// For each element, its upper and then its lower covers, if nothing else describes it.
    neighbours: Vec<[Vec<usize>; 2]>,
    tables: Vec<&'a Table>,
    relations: Vec<&'a Table>,
}

impl Graph for ModelGraph<'_> {
    fn size(&self) -> usize {
        self.size
    }

    fn spread(&self, colours: &[u64], sums: &mut [u64]) {
        let mut add = |vertex: usize, value: u64| sums[vertex] = sums[vertex].wrapping_add(value);
        for &(low, high) in &self.covers {
            add(low, colours[high]);
            add(high, colours[low].rotate_left(17));
        }
        for (table, salt) in self.tables.iter().zip(1..) {
            for (cell, &value) in table.values.iter().enumerate() {
                let vertices = || table.arguments(self.size, cell).chain([value as usize]);
                let whole = vertices().fold(salt, |hash, vertex| mix(hash ^ colours[vertex]));
                vertices().zip(1..).for_each(|(vertex, position)| add(vertex, whole.rotate_left(7 * position)));
            }
        }
        for (table, salt) in self.relations.iter().zip(1 + self.tables.len() as u64..) {
            for cell in (0..table.values.len()).filter(|&cell| table.values[cell] == 1) {
                let vertices = || table.arguments(self.size, cell);
                let whole = vertices().fold(salt, |hash, vertex| mix(hash ^ colours[vertex]));
                vertices().zip(1..).for_each(|(vertex, position)| add(vertex, whole.rotate_left(7 * position)));
            }
        }
    }

    fn are_twins(&self, a: usize, b: usize) -> bool {
        !self.neighbours.is_empty() && self.neighbours[a] == self.neighbours[b]
    }

    fn encode(&self, places: &[Element], code: &mut Vec<u64>) {
        code.extend(self.covers.iter().map(|&(low, high)| u64::from(places[low]) << 16 | u64::from(places[high])));
        code.sort_unstable();
        code.extend(self.tables.iter().flat_map(|table| table.relabelled(places).values).map(u64::from));
        code.extend(self.relations.iter().flat_map(|table| table.rearranged(places).values).map(u64::from));
    }
}

pub struct Symmetry {
    labeller: Labeller,
}

impl Symmetry {
    pub fn of(model: &Model) -> Self {
        let is_lattice = model.is_known_lattice();
        let covers = if is_lattice { model.poset().covers() } else { Vec::new() };
        let built_in = model.built_in().skip(if is_lattice { 2 } else { 0 }).map(|(_, table)| table);
        let tables = built_in.chain(model.operations.values()).collect();
        Self::described(model.size, covers, tables, model.relations.values().collect())
    }

    pub fn of_poset(poset: &Poset) -> Self {
        Self::described(poset.size(), poset.covers(), Vec::new(), Vec::new())
    }

    fn described(size: usize, covers: Vec<(usize, usize)>, tables: Vec<&Table>, relations: Vec<&Table>) -> Self {
        let is_plain = tables.is_empty() && relations.is_empty();
        let mut neighbours = vec![[Vec::new(), Vec::new()]; if is_plain { size } else { 0 }];
        for &(low, high) in covers.iter().filter(|_| is_plain) {
            neighbours[low][0].push(high);
            neighbours[high][1].push(low);
        }
        let (description, mut labeller) =
            (ModelGraph { size, covers, neighbours, tables, relations }, Labeller::default());
        labeller.start(&description, std::iter::repeat_n(0, size));
        labeller.search(&description);
        Self { labeller }
    }

    pub fn generators(&self) -> Vec<Vec<Element>> {
        self.labeller.all_generators()
    }

    /// The number of automorphisms.
    pub fn order(&self) -> BigUint {
        let mut ranks = Vec::new();
        for (vertex, &twin) in self.labeller.twin_before.iter().enumerate() {
            ranks.push(if twin == vertex { 1 } else { ranks[twin] + 1 });
        }
        ranks.iter().chain(&self.labeller.indices).map(|&factor| BigUint::from(factor)).product()
    }

    /// The copy of `poset` that all isomorphic posets share. Smaller elements come first.
    pub fn canonical_poset(&self, poset: &Poset) -> Poset {
        let (mut order, heights): (Vec<_>, _) = ((0..poset.size()).collect(), poset.heights());
        order.sort_by_key(|&element| (heights[element], self.labeller.places()[element]));
        Poset::from_fn(poset.size(), |x, y| poset.le(order[x], order[y]))
    }

    /// The copy of `model` that all isomorphic models share. Smaller elements come first.
    pub fn canonical(&self, model: &Model) -> Model {
        let mut order: Vec<_> = (0..model.size).collect();
        order.sort_by_key(|&element| self.labeller.places()[element]);
        model.relabelled(&model.ascending(order.into_iter()))
    }
}
