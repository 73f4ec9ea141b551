//! The classes of terms that the checker identifies, each with one term as its representative.
//!
//! The representative is in negation normal form, with arguments in the order of first sight.

use hashbrown::HashMap;
use ortho_logic::{Arena, Lit, Operator, Term};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Leaf(Term),
    Join([Lit; 2]),
    Apply(Operator, Vec<Lit>),
}

#[derive(Default)]
pub(super) struct Classes {
    /// For each entry, its shape and the terms of its two literals.
    entries: Vec<(Shape, [Term; 2])>,
    by_shape: HashMap<Shape, Lit>,
    pub of_term: HashMap<Term, Lit>,
}

impl Classes {
    pub fn new(arena: &mut Arena) -> Self {
        let mut classes = Self::default();
        classes.add(arena, Shape::Leaf(Term::ZERO));
        classes
    }

    pub fn shape(&self, lit: Lit) -> &Shape {
        &self.entries[lit.entry()].0
    }

    pub fn term(&self, lit: Lit) -> Term {
        self.entries[lit.entry()].1[usize::from(lit.is_negated())]
    }

    pub fn joinands(&self, lit: Lit) -> Option<[Lit; 2]> {
        if let (Shape::Join(parts), false) = (self.shape(lit), lit.is_negated()) { Some(*parts) } else { None }
    }

    pub fn add(&mut self, arena: &mut Arena, shape: Shape) -> Lit {
        let key = if let Shape::Join([a, b]) = shape { Shape::Join([a.min(b), a.max(b)]) } else { shape.clone() };
        if let Some(&known) = self.by_shape.get(&key) {
            return known;
        }
        let positive = match &shape {
            Shape::Leaf(term) => *term,
            Shape::Join([a, b]) => arena.join(self.term(*a), self.term(*b)),
            Shape::Apply(operator, parts) => {
                arena.apply(*operator, &parts.iter().map(|&part| self.term(part)).collect::<Vec<_>>())
            }
        };
        let negative = match shape {
            Shape::Leaf(Term::ZERO) => Term::ONE,
            Shape::Join([a, b]) => arena.meet(self.term(!a), self.term(!b)),
            _ => arena.not(positive),
        };
        self.entries.push((shape, [positive, negative]));
        *self.by_shape.entry(key).or_insert(Lit::of(self.entries.len() - 1))
    }
}

/// Calls `finish` on `root` and on what it depends on, each after its dependencies. `open` gives
/// those of an item, or `None` if the item is finished.
pub(super) fn bottom_up<S, T: Copy>(
    state: &mut S,
    root: T,
    open: impl Fn(&mut S, T) -> Option<Vec<T>>,
    finish: impl Fn(&mut S, T),
) {
    let mut stack = vec![(root, false)];
    while let Some((item, is_expanded)) = stack.pop() {
        if is_expanded {
            finish(state, item);
        } else if let Some(dependencies) = open(state, item) {
            stack.push((item, true));
            stack.extend(dependencies.into_iter().rev().map(|dependency| (dependency, false)));
        }
    }
}
