//! Countermodels too large for tables: the closed sets of a relation.

use super::{Model, Poset, Table};
use crate::support::bits::{self, Matrix, members};
use crate::term::Term;
use hashbrown::HashMap;

/// Points related to as many columns. The intersections of columns form a lattice.
#[derive(Clone, Debug)]
pub struct Frame {
    pub relation: Matrix,
    /// Whether the relation is symmetric and irreflexive, which gives the lattice an orthocomplement.
    pub orthogonal: bool,
    /// A closed set of points for each variable and each application of an `op`.
    pub values: Vec<(Term, Vec<usize>)>,
}

impl Frame {
    /// The lattice, if it has at most `limit` elements, and the element for each of the values.
    pub fn lattice(&self, limit: usize) -> Option<(Model, Vec<usize>)> {
        let (points, columns) = (self.relation.size(), self.relation.transposed());
        let set_of = |members: &mut dyn Iterator<Item = usize>| {
            let mut set = vec![0; points.div_ceil(64)];
            members.for_each(|point| bits::insert(&mut set, point));
            set
        };
        let mut sets = vec![set_of(&mut (0..points))];
        let mut seen: hashbrown::HashSet<_> = sets.iter().cloned().collect();
        for column in 0..points {
            for index in 0..sets.len() {
                let mut set = sets[index].clone();
                bits::intersect_with(&mut set, columns.row(column));
                sets.extend(seen.insert(set.clone()).then_some(set));
            }
            if sets.len() > limit {
                return None;
            }
        }
        sets.sort_by_key(|set| bits::count(set));
        let places: HashMap<_, _> = sets.iter().zip(0..).collect();
        let mut model = Poset::from_fn(sets.len(), |x, y| bits::is_subset(&sets[x], &sets[y])).lattice().ok()?;
        if self.orthogonal {
            let polar = |set: &Vec<u64>| {
                set_of(&mut (0..points).filter(|&point| members(set).all(|other| self.relation.get(point, other))))
            };
            model.complement = Some(Table::unary(
                sets.iter().map(|set| places.get(&polar(set)).copied()).collect::<Option<Vec<_>>>()?,
            ));
        }
        let values = self.values.iter().map(|(_, points)| places.get(&set_of(&mut points.iter().copied())).copied());
        Some((model, values.collect::<Option<_>>()?))
    }
}
