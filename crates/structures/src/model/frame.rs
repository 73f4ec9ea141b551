//! Countermodels too large for tables: the closed sets of a relation.

use super::{Model, Poset, Table};
use hashbrown::HashMap;
use ortho_logic::{Arena, Node, Term};
use ortho_support::bits::{self, Matrix, members};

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
    /// The points in the value of each of `roots` and their subterms, as far as they have one.
    pub fn sets(&self, arena: &Arena, roots: &[Term]) -> HashMap<Term, Vec<u64>> {
        let (size, columns) = (self.relation.size(), self.relation.transposed());
        let polar = |relation: &Matrix, set: &[u64]| {
            let mut common = bits::set_of(size, 0..size);
            members(set).for_each(|member| bits::intersect_with(&mut common, relation.row(member)));
            common
        };
        let mut sets: HashMap<_, _> =
            self.values.iter().map(|(term, points)| (*term, bits::set_of(size, points.iter().copied()))).collect();
        for term in arena.subterms(roots.iter().copied()) {
            let Some(parts) = arena.arguments(term).iter().map(|part| sets.get(part)).collect::<Option<Vec<_>>>()
            else {
                continue;
            };
            let mut union = bits::set_of(size, []);
            parts.iter().for_each(|part| bits::union_with(&mut union, part));
            let set = match arena.node(term) {
                Node::One => bits::set_of(size, 0..size),
                Node::Zero | Node::Join(_) => polar(&columns, &polar(&self.relation, &union)),
                Node::Not(_) => polar(&self.relation, &union),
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
        let set_of = |members: &mut dyn Iterator<Item = usize>| bits::set_of(points, members);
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
