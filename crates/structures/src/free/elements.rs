//! The elements of a free structure, each with a term that has the fewest occurrences of variables.
//!
//! An element is kept as two sets: the join-irreducibles below it, and the factors' meet-irreducibles
//! above it. A meet intersects the first, a join the second, and either set gives the other.

use super::Free;
use super::factors::irreducibles;
use super::subdirect::Tuple;
use crate::model::{Model, Poset, Shape, Table};
use hashbrown::HashMap;
use ortho_logic::Term;
use ortho_support::bits::{self, members};
use ortho_support::meter::{Meter, Stop};

pub struct Element {
    pub term: Term,
    sets: [Vec<u64>; 2],
}

struct Subalgebra {
    /// For each point the columns above it, and for each column the points below it.
    relation: [Vec<Vec<u64>>; 2],
    elements: Vec<Element>,
    known: [HashMap<Vec<u64>, usize>; 2],
}

impl Subalgebra {
    /// Adds the element that has `set` on this side, unless it is known.
    fn add(&mut self, side: usize, set: &[u64], term: impl FnOnce() -> Term) {
        if !self.known[side].contains_key(set) {
            let width = self.relation[1 - side].len();
            let mut sets = [set.to_vec(), bits::set_of(width, 0..width)];
            members(set).for_each(|member| bits::intersect_with(&mut sets[1], &self.relation[side][member]));
            sets.rotate_left(side);
            let number = self.elements.len();
            self.known.iter_mut().zip(&sets).for_each(|(known, set)| _ = known.insert(set.clone(), number));
            self.elements.push(Element { term: term(), sets });
        }
    }
}

impl Free {
    /// All `count` elements, those with shorter terms first.
    pub fn elements(
        &mut self,
        count: usize,
        meter: &mut Meter,
        progress: impl Fn(usize),
    ) -> Result<Vec<Element>, Stop> {
        let dual = |lattice: &Model| Model::new(lattice.size, lattice.join.clone(), lattice.meet.clone());
        let columns = self.factors.iter().enumerate().flat_map(|(place, factor)| {
            irreducibles(&dual(&factor.lattice)).into_iter().map(move |(top, _)| (place, top))
        });
        let (columns, points): (Vec<_>, _) = (columns.collect(), self.irreducibles.len());
        let is_under = |tuple: &Tuple, column: usize| {
            self.factors[columns[column].0].lattice.le(tuple.images[columns[column].0].into(), columns[column].1)
        };
        let above =
            |tuple: &Tuple| bits::set_of(columns.len(), (0..columns.len()).filter(|&column| is_under(tuple, column)));
        let below = |column: usize| {
            bits::set_of(points, (0..points).filter(|&point| is_under(&self.irreducibles[point], column)))
        };
        let relation = [self.irreducibles.iter().map(above).collect(), (0..columns.len()).map(below).collect()];
        let mut closure = Subalgebra { relation, elements: Vec::new(), known: Default::default() };
        meter.fits(count.saturating_mul(300 + (points + columns.len()) / 4))?;
        self.generators.iter().for_each(|generator| closure.add(1, &above(generator), || generator.term));
        // `levels[k]` holds the elements whose terms have `k + 1` occurrences.
        let (mut levels, mut set) = (Vec::from_iter(std::iter::once(0..closure.elements.len())), Vec::new());
        while closure.elements.len() < count {
            let (start, length) = (closure.elements.len(), levels.len());
            let sizes =
                (0..length.div_ceil(2)).map(|short| (levels[length - 1 - short].clone(), levels[short].clone()));
            for (a, partners) in sizes.flat_map(|(long, short)| long.map(move |a| (a, short.start..short.end.min(a)))) {
                meter.spend(partners.len() * (30 + points / 16))?;
                progress(closure.elements.len());
                for (b, side) in partners.flat_map(|b| (usize::from(!self.has_meets)..2).map(move |side| (b, side))) {
                    let [x, y] = [b, a].map(|index| closure.elements[index].term);
                    let [x, y] = if levels[0].contains(&b) && !levels[0].contains(&a) { [y, x] } else { [x, y] };
                    set.clone_from(&closure.elements[a].sets[side]);
                    bits::intersect_with(&mut set, &closure.elements[b].sets[side]);
                    closure.add(side, &set, || if side == 0 { self.arena.meet(x, y) } else { self.arena.join(x, y) });
                }
                if closure.elements.len() == count {
                    break;
                }
            }
            meter.spend(1000)?;
            levels.push(start..closure.elements.len());
        }
        Ok(closure.elements)
    }

    /// The set that represents an element. In a lattice it holds the join-irreducibles below it, so
    /// meets are intersections. In a semilattice it holds the factors that send it to 1, so joins are unions.
    pub fn set_of(&self, element: &Element) -> Vec<usize> {
        match self.has_meets {
            true => members(&element.sets[0]).collect(),
            false => (0..self.factors.len()).filter(|&factor| !bits::contains(&element.sets[1], factor)).collect(),
        }
    }

    /// The order of the elements, from the bottom up, with the complements if `complemented`.
    pub fn shape(elements: &mut [Element], complemented: bool) -> Shape {
        elements.sort_by_cached_key(|element| (bits::count(&element.sets[0]), element.sets[0].clone()));
        let order = Poset::from_fn(elements.len(), |x, y| bits::is_subset(&elements[x].sets[0], &elements[y].sets[0]));
        // Complementing the sets of one word reverses their order.
        let complement = complemented.then(|| Table::unary((0..elements.len()).rev()));
        Shape::Lattice { order, complement, product: None }
    }
}
