//! Countermodels that are too large for tables: the Galois-closed sets of a polarity.

use super::{Model, Poset, Table};
use hashbrown::HashMap;
use ortho_logic::{Arena, Node, Term};
use ortho_support::bits::{self, Matrix, members};

/// A relation between points and equally many columns. The intersections of columns form a lattice.
#[derive(Clone, Debug)]
pub struct Frame {
    pub relation: Matrix,
    /// Whether the relation is symmetric and irreflexive, which gives the lattice an orthocomplement.
    pub orthogonal: bool,
    /// A closed set of points for each variable and each application of an `op`.
    pub values: Vec<(Term, Vec<usize>)>,
}

/// The points to which every member of `set` is related.
pub(crate) fn polar(relation: &Matrix, set: impl Iterator<Item = usize>) -> Vec<u64> {
    let mut common = bits::set_of(relation.size(), 0..relation.size());
    set.for_each(|member| bits::intersect_with(&mut common, relation.row(member)));
    common
}

impl Frame {
    /// The points in the value of each of `roots` and their subterms, as far as they have one.
    pub fn sets(&self, arena: &Arena, roots: &[Term]) -> HashMap<Term, Vec<u64>> {
        let (size, columns) = (self.relation.size(), self.relation.transposed());
        let mut sets: HashMap<_, _> =
            self.values.iter().map(|(term, points)| (*term, bits::set_of(size, points.iter().copied()))).collect();
        for term in arena.subterms(roots.iter().copied()) {
            let parts = arena.arguments(term).iter().map(|part| sets.get(part)).collect::<Option<Vec<_>>>();
            let Some(parts) = parts else { continue };
            let mut union = bits::set_of(size, []);
            parts.iter().for_each(|part| bits::union_with(&mut union, part));
            let set = match arena.node(term) {
                Node::One => bits::set_of(size, 0..size),
                Node::Zero | Node::Join(_) => polar(&columns, members(&polar(&self.relation, members(&union)))),
                Node::Not(_) => polar(&self.relation, members(&union)),
                Node::Meet(_) => parts[0].iter().zip(parts[1]).map(|(a, b)| a & b).collect(),
                _ => continue,
            };
            sets.insert(term, set);
        }
        sets
    }

    /// The lattice, if it has at most `limit` elements, and the element for each of the values.
    pub fn lattice(&self, limit: usize) -> Option<(Model, Vec<usize>)> {
        let (points, columns) = (self.relation.size(), self.relation.transposed());
        let mut sets = vec![bits::set_of(points, 0..points)];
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
            let complements = sets.iter().map(|set| places.get(&polar(&columns, members(set))).copied());
            model.complement = Some(Table::unary(complements.collect::<Option<Vec<_>>>()?));
        }
        let values = self.values.iter().map(|(_, set)| places.get(&bits::set_of(points, set.iter().copied())).copied());
        Some((model, values.collect::<Option<_>>()?))
    }
}
