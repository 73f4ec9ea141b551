//! Terms up to `a | b = b | a`, `a'' = a`, `1 = 0'` and `a & b = (a' | b')'`.
//!
//! A literal is twice a node's index, plus one for the complement. Without a complement in the
//! theory the sign only tells meets from joins, and nothing but commutativity is identified.

use crate::format::{Term, TermIndex};
use std::collections::HashMap;

pub type Literal = u32;
pub const ZERO: Literal = 0;
pub const ONE: Literal = 1;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Node<'a> {
    Zero,
    Var(&'a str),
    Join([Literal; 2]),
    Apply(Symbol<'a>, Box<[Literal]>),
}

/// An uninterpreted operation differs from every built-in one, whatever its name.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Symbol<'a> {
    Product,
    Residuum,
    Named(&'a str),
}

pub struct Literals<'a> {
    nodes: Vec<Node<'a>>,
    /// For each node, the first join whose later argument it is, or 0. All else is in `others`.
    joins: Vec<Literal>,
    others: HashMap<Node<'a>, Literal>,
    of_term: Vec<Literal>,
}

impl<'a> Literals<'a> {
    pub fn new(terms: &'a [Term]) -> Self {
        let others = HashMap::from([(Node::Zero, ZERO)]);
        let mut table = Self { nodes: vec![Node::Zero], joins: vec![0; terms.len() + 1], others, of_term: Vec::new() };
        for term in terms {
            let literal = match split(term, |argument| table.of(argument)) {
                (None, literal) => literal,
                (Some(node), sign) => {
                    let fresh = 2 * table.nodes.len() as Literal;
                    let known = table.lookup(&node).unwrap_or(fresh);
                    if known == fresh {
                        match node {
                            Node::Join([_, later]) if table.joins[later as usize / 2] == 0 => {
                                table.joins[later as usize / 2] = fresh
                            }
                            _ => drop(table.others.insert(node.clone(), fresh)),
                        }
                        table.nodes.push(node);
                    }
                    known ^ sign
                }
            };
            table.of_term.push(literal);
        }
        table
    }

    pub fn count(&self) -> usize {
        2 * self.nodes.len()
    }

    pub fn of(&self, term: TermIndex) -> Literal {
        self.of_term[term as usize]
    }

    /// The literal of `term` with the given arguments, if the certificate lists such a term.
    pub fn find(&self, term: &Term, argument: impl Fn(TermIndex) -> Literal) -> Option<Literal> {
        match split(term, argument) {
            (None, literal) => Some(literal),
            (Some(node), sign) => Some(self.lookup(&node)? ^ sign),
        }
    }

    fn lookup(&self, node: &Node) -> Option<Literal> {
        match node {
            Node::Join([_, later]) if self.joins[*later as usize / 2] == 0 => None,
            Node::Join([_, later]) if self.node(self.joins[*later as usize / 2]) == node => {
                Some(self.joins[*later as usize / 2])
            }
            _ => self.others.get(node).copied(),
        }
    }

    pub fn node(&self, literal: Literal) -> &Node<'a> {
        &self.nodes[literal as usize / 2]
    }

    /// The two arguments, if `literal` is a join.
    pub fn joinands(&self, literal: Literal) -> Option<[Literal; 2]> {
        match self.node(literal) {
            Node::Join(pair) if literal & 1 == 0 => Some(*pair),
            _ => None,
        }
    }
}

/// A node and a sign, or no node and the finished literal.
fn split<'a>(term: &'a Term, argument: impl Fn(TermIndex) -> Literal) -> (Option<Node<'a>>, Literal) {
    let join = |a: Literal, b: Literal| Some(Node::Join([a.min(b), a.max(b)]));
    let apply = |symbol| Some(Node::Apply(symbol, term.arguments().iter().map(|&a| argument(a)).collect()));
    match term {
        Term::Zero => (None, ZERO),
        Term::One => (None, ONE),
        Term::Not(a) => (None, argument(*a) ^ 1),
        Term::Var(name) => (Some(Node::Var(name)), 0),
        Term::Join([a, b]) => (join(argument(*a), argument(*b)), 0),
        Term::Meet([a, b]) => (join(argument(*a) ^ 1, argument(*b) ^ 1), 1),
        Term::Product(_) => (apply(Symbol::Product), 0),
        Term::Residuum(_) => (apply(Symbol::Residuum), 0),
        Term::Op(name, _) => (apply(Symbol::Named(name)), 0),
    }
}
