//! The orders that a structure's tables hold.

use super::{Model, Poset, Role, Table};
use ortho_support::bits::{Matrix, is_subset, members};

impl Table {
    /// Whether it is binary, idempotent, commutative and associative.
    ///
    /// Given the first three, the sets `{z : x * z = z}` tell the elements apart. So it is
    /// associative if the set of `x * y` is the intersection of those of `x` and `y`, as in any semilattice.
    pub fn is_semilattice(&self, size: usize) -> bool {
        let at = |x: usize, y: usize| self.values[x * size + y] as usize;
        if self.arity != 2 || !(0..size).all(|x| at(x, x) == x && (0..x).all(|y| at(x, y) == at(y, x))) {
            return false;
        }
        let above = Matrix::from_fn(size, |x, z| at(x, z) == z);
        let common = |x: usize, y: usize| above.row(x).iter().zip(above.row(y)).map(|(a, b)| a & b);
        (0..size).all(|x| (0..x).all(|y| common(x, y).eq(above.row(at(x, y)).iter().copied())))
    }

    /// The order, if this relation is a partial order or a strict one that relates something.
    fn partial_order(&self, size: usize) -> Option<Poset> {
        let holds = |x: usize, y: usize| self.values[x * size + y] == 1;
        if self.arity != 2 || !self.values.contains(&1) || (1..size).any(|x| holds(x, x) != holds(0, 0)) {
            return None;
        }
        let above = Matrix::from_fn(size, |x, y| x == y || holds(x, y));
        let fits = |x: usize, y: usize| x == y || !holds(y, x) && is_subset(above.row(y), above.row(x));
        let is_order = (0..size).all(|x| members(above.row(x)).all(|y| fits(x, y)));
        is_order.then_some(Poset(above))
    }
}

impl Model {
    /// Whether it has a meet and a join, and each is a semilattice.
    pub fn has_semilattices(&self) -> bool {
        self.meet.is_semilattice(self.size) && self.join.is_semilattice(self.size)
    }

    /// Whether its meet and join obey the laws of a lattice.
    pub fn is_lattice(&self) -> bool {
        let agree = |x: usize, y: usize| self.le(x, y) == (self.meet(x, y) == x);
        self.has_semilattices() && (0..self.size).all(|x| (0..self.size).all(|y| agree(x, y)))
    }

    /// The order of a relation that is one, or else of a semilattice, and its symbol. An operation is
    /// read as a meet unless its symbol is a join's. An antichain is the last choice.
    pub fn hidden_order(&self) -> Option<(&str, Poset)> {
        let n = self.size;
        let relations = self.relations.iter().filter_map(|(name, table)| {
            let order = table.partial_order(n)?;
            Some((name.as_str(), if name.starts_with('>') { order.dual() } else { order }))
        });
        let semilattices = self.signature().filter(|(_, table)| table.is_semilattice(n)).map(|(name, table)| {
            let is_join = Role::Join.symbols().contains(&name);
            (name, Poset::from_fn(n, |x, y| table.values[x * n + y] as usize == if is_join { y } else { x }))
        });
        relations.chain(semilattices).min_by_key(|(_, order)| order.covers().is_empty())
    }
}
