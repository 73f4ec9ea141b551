//! Finds a model's tables by name or by term, and recognizes built-in operations among its named tables.

use super::{Element, Model, Role, SIZE_LIMIT, Table};
use hashbrown::HashMap;
use ortho_logic::{Arena, Node, Term};
use std::collections::BTreeMap;
use std::sync::LazyLock;

/// A constant for each element.
static CONSTANTS: LazyLock<Vec<Table>> =
    LazyLock::new(|| (0..SIZE_LIMIT as Element).map(|value| Table { arity: 0, values: vec![value] }).collect());

impl Model {
    pub fn table(&self, role: Role) -> Option<&Table> {
        match role {
            Role::Meet => self.has_order().then_some(&self.meet),
            Role::Join => self.has_order().then_some(&self.join),
            Role::Complement => self.complement.as_ref(),
            Role::Product => self.product.as_ref(),
            Role::Residuum => self.residuum.as_ref(),
        }
    }

    /// The tables of the built-in operations that it has, under their names in JSON.
    pub fn built_in(&self) -> impl Iterator<Item = (&str, &Table)> {
        Role::ALL.into_iter().filter_map(|role| Some((role.name(), self.table(role)?)))
    }

    /// The table of the operation at the top of `term`, if the model has one of that arity.
    pub fn table_of(&self, arena: &Arena, term: Term) -> Option<&Table> {
        match arena.node(term) {
            Node::Zero | Node::One | Node::Var(_) => None,
            Node::Not(_) => self.complement.as_ref(),
            Node::Meet(_) => self.table(Role::Meet),
            Node::Join(_) => self.table(Role::Join),
            Node::Product(_) => self.product.as_ref(),
            Node::Residuum(_) => self.residuum.as_ref(),
            Node::Op(name, _) => self.operation(arena.name(name), arena.arguments(term).len()),
        }
    }

    /// The values of `roots` and their subterms. A term over an unassigned variable has none.
    pub fn values(&self, arena: &Arena, roots: &[Term], assignment: &BTreeMap<String, usize>) -> HashMap<Term, usize> {
        let mut values = HashMap::new();
        for term in arena.subterms(roots.iter().copied()) {
            let cell = arena
                .arguments(term)
                .iter()
                .try_fold(0, |cell, argument| Some(cell * self.size + values.get(argument)?));
            let value = match arena.node(term) {
                Node::Zero => Some(self.zero),
                Node::One => Some(self.one),
                Node::Var(name) => assignment.get(arena.name(name)).copied(),
                _ => self.table_of(arena, term).zip(cell).map(|(table, cell)| table.values[cell] as usize),
            };
            values.extend(value.map(|value| (term, value)));
        }
        values
    }

    /// The built-in operations that it was given, under their symbols or else their names in JSON.
    pub fn given(&self) -> impl Iterator<Item = (Role, &str, &Table)> {
        Role::ALL.into_iter().filter_map(|role| {
            let symbol = if self.symbols.is_empty() { role.name() } else { self.symbols.get(&role)? };
            Some((role, symbol, self.table(role)?))
        })
    }

    /// All the operations that it was given.
    pub fn signature(&self) -> impl Iterator<Item = (&str, &Table)> {
        let declared = self.operations.iter().map(|(name, table)| (name.as_str(), table));
        self.given().map(|(_, symbol, table)| (symbol, table)).chain(declared)
    }

    /// The operation that a statement means by a declared name: the one of that name, else one
    /// with another spelling of that sign, else the built-in one with that sign.
    pub fn operation(&self, name: &str, arity: usize) -> Option<&Table> {
        let by_name = |name: &str| {
            let given = || self.given().find(|given| given.1 == name && given.2.arity == arity).map(|given| given.2);
            of_arity(&self.operations, name, arity).or_else(given)
        };
        by_name(name).or_else(|| {
            if arity == 0 {
                return self.numeral(name).map(|element| &CONSTANTS[element]);
            }
            let role = Role::ALL.into_iter().find(|role| role.sign() == name && role.arity() == arity)?;
            role.signs().iter().find_map(|sign| by_name(sign)).or_else(|| self.table(role))
        })
    }

    /// As in Mace4, a numeral is the element of that number; but in a lattice given as one, 0 and 1 are the bounds.
    fn numeral(&self, name: &str) -> Option<usize> {
        let number = name.parse().ok()?;
        if self.has_order() && self.symbols.is_empty() {
            [self.zero, self.one].get(number).copied()
        } else {
            (number < self.size).then_some(number)
        }
    }

    /// A place for each element, such that a constant that is a numeral has that number, where the model allows.
    pub fn numeral_places(&self) -> Vec<Element> {
        let mut places = vec![None; self.size];
        for (name, table) in self.operations.iter().filter(|(_, table)| table.arity == 0) {
            let number = name.parse().ok().filter(|&number: &Element| number.to_string() == *name);
            if number.is_some_and(|number| (number as usize) < self.size) {
                places[table.values[0] as usize] = places[table.values[0] as usize].or(number);
            }
        }
        let free = Vec::from_iter((0..self.size as Element).filter(|&place| !places.contains(&Some(place))));
        let mut free = free.into_iter();
        places.into_iter().filter_map(|place| place.or_else(|| free.next())).collect()
    }

    pub fn relation(&self, name: &str, arity: usize) -> Option<&Table> {
        of_arity(&self.relations, name, arity)
    }

    /// Turns the named tables of a structure without an order into built-in operations, where their symbols are the
    /// customary ones. The structure stays as it is unless that gives it a meet and a join.
    pub fn with_roles(mut self) -> Self {
        let find = |role: Role| {
            let fits = |symbol: &&str| self.operations.get(*symbol).is_some_and(|table| table.arity == role.arity());
            role.symbols().iter().copied().find(fits)
        };
        let symbols = Role::ALL.map(find);
        let [meet, join, complement, ..] = symbols.map(|symbol| symbol.map(|symbol| &self.operations[symbol]));
        // A semilattice gives the other through an involution. The sum and the negative of a ring do not.
        let dual = |table: Option<&Table>| {
            let (n, not) = (self.size, &complement?.values);
            let is_involution = (0..n).all(|x| not[not[x] as usize] as usize == x);
            let table = table.filter(|table| is_involution && table.is_semilattice(n))?;
            Some(Table::binary(n, |x, y| not[table.values[not[x] as usize * n + not[y] as usize] as usize].into()))
        };
        let (Some(meet), Some(join)) = (meet.cloned().or_else(|| dual(join)), join.cloned().or_else(|| dual(meet)))
        else {
            return self;
        };
        let mut model = Self { relations: self.relations, ..Self::new(self.size, meet, join) };
        for (role, symbol) in Role::ALL.into_iter().zip(symbols) {
            // A residuum is derived from the order, so a product needs one.
            let symbol = symbol.filter(|_| role != Role::Product || model.has_semilattices());
            let Some((symbol, table)) = symbol.and_then(|symbol| self.operations.remove_entry(symbol)) else {
                continue;
            };
            model.symbols.insert(role, symbol);
            match role {
                Role::Meet | Role::Join => {}
                Role::Complement => model.complement = Some(table),
                Role::Product => model.set_product(table),
                Role::Residuum => model.residuum = Some(table),
            }
        }
        Self { operations: self.operations, ..model }
    }
}

/// Where tables share a name, all but the one of least arity are kept as `NAME/ARITY`.
fn of_arity<'a>(tables: &'a BTreeMap<String, Table>, name: &str, arity: usize) -> Option<&'a Table> {
    let first = tables.get(name)?;
    if first.arity == arity {
        Some(first)
    } else {
        tables.get(&format!("{name}/{arity}")).filter(|table| table.arity == arity)
    }
}
