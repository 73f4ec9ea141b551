//! Evaluates terms and formulas in a model, for one assignment at a time.

use super::{Model, Table};
use ortho_logic::{Arena, Formula, Node, Term};
use std::collections::BTreeMap;

type Assignment = BTreeMap<String, usize>;

impl Model {
    /// The table of an operation of the theory, the bounds included.
    pub fn table_of_node(&self, node: Node) -> Option<Table> {
        let constant = |value: usize| Table { arity: 0, values: vec![value as _] };
        match node {
            _ if !self.has_order() => None,
            Node::Zero => Some(constant(self.zero)),
            Node::One => Some(constant(self.one)),
            Node::Meet(_) => Some(self.meet.clone()),
            Node::Join(_) => Some(self.join.clone()),
            Node::Not(_) => self.complement.clone(),
            Node::Product(_) => self.product.clone(),
            Node::Residuum(_) => self.residuum.clone(),
            Node::Var(_) | Node::Op(..) => None,
        }
    }

    /// Whether a formula without quantifiers holds. `None` if a variable or a symbol has no value.
    pub fn truth(&self, arena: &Arena, formula: &Formula, assignment: &Assignment) -> Option<bool> {
        formula.truth(&|atom| {
            let terms = atom.terms();
            let values = self.values(arena, &terms, assignment);
            let sides = terms.iter().map(|term| values.get(term).copied()).collect::<Option<Vec<_>>>()?;
            let cell = || sides.iter().fold(0, |cell, x| cell * self.size + x);
            Some(match atom {
                Formula::Holds(name, _) => self.relations.get(&**name)?.values[cell()] == 1,
                Formula::Le(..) => self.le(sides[0], sides[1]),
                _ => sides[0] == sides[1],
            })
        })
    }

    /// The table of `value` over all values of the variables.
    pub fn tabulated(
        &self,
        arena: &Arena,
        variables: &[Term],
        value: impl Fn(&Self, &Assignment) -> Option<usize>,
    ) -> Option<Table> {
        let mut table = Table { arity: variables.len(), values: Vec::new() };
        for cell in 0..self.size.checked_pow(table.arity as u32)? {
            let names = variables.iter().rev().map(|&variable| arena.name_of(variable).to_owned());
            table.values.push(value(self, &names.zip(table.arguments(self.size, cell)).collect())? as _);
        }
        Some(table)
    }
}
