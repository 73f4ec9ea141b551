//! Terms and formulas as one graph, in which equal ones are one node, and substitution in it.
//!
//! `or` and `exists` are `and` and `forall` between negations, and an equation has no direction.

use crate::context::Context;
use crate::error::{Error, Result, ensure};
use crate::format::{Formula, Term, TermIndex};
use std::collections::{HashMap, HashSet};

/// The bytes that one step may take. Instances can be quadratic in the size of the file.
const STEP_MEMORY: usize = 1 << 30;

/// Twice a node's position, plus one for the negation of a formula.
pub type Id = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head<'a> {
    Variable(&'a str),
    /// An operation of the theory.
    BuiltIn(std::mem::Discriminant<Term>),
    Operation(&'a str),
    Predicate(&'a str),
    Equal,
    Below,
    And,
    Iff,
    /// Its arguments are a variable and the body.
    Forall,
}

/// The term for each of some variables.
pub type Substitution = HashMap<Id, Id>;

pub struct Graph<'a> {
    context: &'a Context<'a>,
    nodes: Vec<(Head<'a>, Vec<Id>)>,
    known: HashMap<(Head<'a>, Vec<Id>), Id>,
    terms: Vec<Id>,
    /// The nodes that outlast a step.
    kept: usize,
    /// The bytes left for further nodes.
    room: usize,
}

impl<'a> Graph<'a> {
    pub fn new(context: &'a Context<'a>) -> Result<Self> {
        let mut graph =
            Self { context, nodes: Vec::new(), known: HashMap::new(), terms: Vec::new(), kept: 0, room: usize::MAX };
        for term in &context.certificate.terms {
            let head = match term {
                Term::Var(name) => Head::Variable(name),
                Term::Op(name, _) => Head::Operation(name),
                _ => Head::BuiltIn(std::mem::discriminant(term)),
            };
            let id =
                graph.add(head, term.arguments().iter().map(|&argument| graph.terms[argument as usize]).collect())?;
            graph.terms.push(id);
        }
        Ok(graph)
    }

    /// Makes the present nodes permanent, and limits the later ones.
    pub fn keep(&mut self) {
        (self.kept, self.room) = (self.nodes.len(), STEP_MEMORY);
    }

    /// Drops the nodes that were added since [`Self::keep`].
    pub fn forget(&mut self) {
        self.nodes.drain(self.kept..).for_each(|node| _ = self.known.remove(&node));
        self.room = STEP_MEMORY;
    }

    pub fn add(&mut self, head: Head<'a>, mut arguments: Vec<Id>) -> Result<Id> {
        self.context.spend(64 + arguments.len())?;
        if head == Head::Equal {
            arguments.sort_unstable();
        }
        let left = self.room.checked_sub(256 + 8 * arguments.len()).ok_or(Error::TooLarge)?;
        Ok(*self.known.entry((head, arguments)).or_insert_with_key(|node| {
            self.room = left;
            self.nodes.push(node.clone());
            2 * (self.nodes.len() as Id - 1)
        }))
    }

    pub fn head(&self, id: Id) -> Head<'a> {
        self.nodes[id as usize / 2].0
    }

    pub fn arguments(&self, id: Id) -> &[Id] {
        &self.nodes[id as usize / 2].1
    }

    pub fn term(&self, index: TermIndex) -> Result<Id> {
        self.context.in_range(index).map(|()| self.terms[index as usize])
    }

    pub fn formula(&mut self, formula: &'a Formula) -> Result<Id> {
        self.context.spend(4)?;
        let dual = Id::from(matches!(formula, Formula::Or(_) | Formula::Exists(..)));
        let mut parts =
            formula.parts().iter().map(|part| Ok(self.formula(part)? ^ dual)).collect::<Result<Vec<_>>>()?;
        let head = match formula {
            Formula::Not(_) => return Ok(parts[0] ^ 1),
            Formula::And(_) | Formula::Or(_) => Head::And,
            Formula::Iff(_) => Head::Iff,
            Formula::Forall(name, _) | Formula::Exists(name, _) => {
                parts.insert(0, self.add(Head::Variable(name), Vec::new())?);
                Head::Forall
            }
            Formula::Le(a, b) | Formula::Eq(a, b) => {
                parts = vec![self.term(*a)?, self.term(*b)?];
                if matches!(formula, Formula::Le(..)) { Head::Below } else { Head::Equal }
            }
            Formula::Holds(name, arguments) => {
                parts = arguments.iter().map(|&argument| self.term(argument)).collect::<Result<_>>()?;
                Head::Predicate(name)
            }
        };
        Ok(self.add(head, parts)? ^ dual)
    }

    /// The nodes under `roots`, each after its arguments. With `is_shallow`, the bodies of quantifiers are left out.
    pub fn below(&self, roots: &[Id], is_shallow: bool) -> Result<Vec<Id>> {
        let (mut seen, mut stack) = (HashSet::new(), roots.to_vec());
        while let Some(id) = stack.pop() {
            self.context.spend(32)?;
            if seen.insert(id & !1) && !(is_shallow && self.head(id) == Head::Forall) {
                stack.extend(self.arguments(id));
            }
        }
        let mut found = Vec::from_iter(seen);
        found.sort_unstable();
        Ok(found)
    }

    pub fn free_variables(&self, root: Id) -> Result<HashSet<Id>> {
        let mut free = HashSet::new();
        for id in self.below(&[root], true)? {
            match (self.head(id), self.arguments(id)) {
                (Head::Variable(_), _) => free.extend([id]),
                (Head::Forall, &[bound, body]) => {
                    free.extend(self.free_variables(body)?.into_iter().filter(|&variable| variable != bound))
                }
                _ => {}
            }
        }
        Ok(free)
    }

    /// Replaces the free variables of `roots`. It fails where a quantifier would capture a variable.
    pub fn substitute(&mut self, roots: &[Id], values: &Substitution) -> Result<Vec<Id>> {
        let mut images = values.clone();
        let image = |images: &Substitution, id: Id| images[&(id & !1)] ^ (id & 1);
        for id in self.below(roots, true)? {
            let arguments = match (self.head(id), self.arguments(id)) {
                _ if values.contains_key(&id) => continue,
                (Head::Forall, &[bound, body]) => {
                    let free = self.free_variables(id)?;
                    let inner: Substitution = free.iter().filter_map(|x| Some((*x, *values.get(x)?))).collect();
                    let inserted = self.below(&Vec::from_iter(inner.values().copied()), false)?;
                    ensure(!inserted.contains(&bound), || "a quantifier would capture a variable".into())?;
                    vec![bound, self.substitute(&[body], &inner)?[0]]
                }
                (_, arguments) => arguments.iter().map(|&argument| image(&images, argument)).collect(),
            };
            images.insert(id, self.add(self.head(id), arguments)?);
        }
        Ok(roots.iter().map(|&root| image(&images, root)).collect())
    }

    /// Whether the relations `a` and `b` differ only where one has `left` and the other `right`.
    pub fn differ_by(&self, a: Id, b: Id, [left, right]: [Id; 2]) -> Result<bool> {
        let agree = |mut open: Vec<(Id, Id)>| {
            self.context.spend(open.len())?;
            let mut seen = HashSet::new();
            while let Some((s, t)) = open.pop() {
                self.context.spend(32)?;
                if s != t && (s, t) != (left, right) && (t, s) != (left, right) && seen.insert((s, t)) {
                    if self.head(s) != self.head(t) {
                        return Ok(false);
                    }
                    if 32 * seen.len() > STEP_MEMORY {
                        return Err(Error::TooLarge);
                    }
                    self.context.spend(self.arguments(s).len())?;
                    // An operation has one arity.
                    open.extend(self.arguments(s).iter().copied().zip(self.arguments(t).iter().copied()));
                }
            }
            Ok(true)
        };
        let (head, of_a, of_b) = (self.head(a), self.arguments(a).iter().copied(), self.arguments(b).iter().copied());
        let is_alike = matches!(head, Head::Equal | Head::Below | Head::Predicate(_))
            && (head, a & 1, of_a.len()) == (self.head(b), b & 1, of_b.len());
        Ok(is_alike
            && (agree(of_a.clone().zip(of_b.clone()).collect())?
                || (head == Head::Equal && agree(of_a.rev().zip(of_b).collect())?)))
    }
}
