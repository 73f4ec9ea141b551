//! Countermodels that are described, since their tables would be too large or infinite.

use super::{Kripke, Model, Poset, Table};
use hashbrown::HashMap;
use ortho_check::format::{Case, Evidence, Meaning};
use ortho_logic::{Arena, Node, Term};
use ortho_support::bits::members;
use ortho_support::joined;
use std::collections::BTreeMap;

#[derive(Clone, Debug)]
pub enum Implicit {
    Kripke(Kripke),
    Chain(Chain),
    Integers(Integers),
}

/// An ordinal sum of equal Łukasiewicz chains. Its elements are the numbers up to `steps * components`.
#[derive(Clone, Debug)]
pub struct Chain {
    pub steps: u32,
    pub components: u32,
    /// An element for each variable and each application of an `op`.
    pub values: Vec<(Term, u32)>,
}

#[derive(Clone, Debug)]
pub struct Integers {
    pub operations: BTreeMap<String, Meaning>,
    /// Why each axiom holds.
    pub cases: Vec<Vec<Case>>,
    pub assignment: BTreeMap<String, i32>,
}

/// The value of each of `terms` that has one, starting from those given.
fn evaluated<T: Copy>(
    arena: &Arena,
    terms: &[Term],
    mut values: HashMap<Term, T>,
    apply: impl Fn(Term, &[T]) -> Option<T>,
) -> HashMap<Term, T> {
    for &term in terms {
        let arguments: Option<Vec<_>> = arena.arguments(term).iter().map(|own| values.get(own).copied()).collect();
        values.extend(arguments.and_then(|arguments| Some((term, apply(term, &arguments)?))));
    }
    values
}

impl Chain {
    pub fn top(&self) -> u32 {
        self.steps * self.components
    }

    fn times(&self, a: u32, b: u32) -> u32 {
        let bottom = a.min(b) / self.steps * self.steps;
        a.min(b).saturating_sub((bottom + self.steps).saturating_sub(a.max(b))).max(bottom)
    }

    fn elements(&self, arena: &Arena, terms: &[Term]) -> HashMap<Term, u32> {
        evaluated(arena, terms, self.values.iter().copied().collect(), |term, own| {
            Some(match arena.node(term) {
                Node::Zero => 0,
                Node::One => self.top(),
                Node::Meet(_) => own[0].min(own[1]),
                Node::Join(_) => own[0].max(own[1]),
                Node::Product(_) => self.times(own[0], own[1]),
                Node::Residuum(_) if own[0] <= own[1] => self.top(),
                Node::Residuum(_) => own[1] + ((own[1] / self.steps + 1) * self.steps).saturating_sub(own[0]),
                _ => return None,
            })
        })
    }
}

impl Integers {
    /// The value of each of `terms` that has one. Each comes after its arguments.
    pub fn values(&self, arena: &Arena, terms: &[Term]) -> HashMap<Term, i64> {
        evaluated(arena, terms, HashMap::new(), |term, own| match self.operations.get(arena.name_of(term)) {
            _ if arena.is_var(term) => self.assignment.get(arena.name_of(term)).map(|&value| value.into()),
            Some(Meaning::Min) => own.iter().copied().min(),
            Some(Meaning::Max) => own.iter().copied().max(),
            Some(Meaning::Linear(factors)) => {
                let mut parts = [1].iter().chain(own).zip(factors);
                parts.try_fold(0i64, |sum, (value, &factor)| sum.checked_add(value.checked_mul(factor.into())?))
            }
            _ => None,
        })
    }
}

impl Implicit {
    /// The value of each of `roots` and their subterms that has one, as text.
    pub fn values(&self, arena: &Arena, roots: &[Term]) -> HashMap<Term, String> {
        let terms = &arena.subterms(roots.iter().copied());
        match self {
            Self::Kripke(own) => own
                .sets(arena, terms)
                .iter()
                .map(|(&term, set)| (term, format!("{{{}}}", joined(members(set), ", "))))
                .collect(),
            Self::Chain(own) => own.elements(arena, terms).iter().map(|(&term, own)| (term, own.to_string())).collect(),
            Self::Integers(own) => {
                own.values(arena, terms).iter().map(|(&term, own)| (term, own.to_string())).collect()
            }
        }
    }

    /// The algebra, if it has at most `limit` elements, and the element for each variable and each application.
    pub fn algebra(&self, limit: usize) -> Option<(Model, Vec<(Term, usize)>)> {
        match self {
            Self::Kripke(own) => own
                .algebra(limit)
                .map(|(model, elements)| (model, own.values.iter().map(|own| own.0).zip(elements).collect())),
            Self::Chain(own) if (own.top() as usize) < limit => {
                let mut model = Poset::from_fn(own.top() as usize + 1, |x, y| x <= y).lattice().ok()?;
                model.set_product(Table::binary(model.size, |a, b| own.times(a as u32, b as u32) as usize));
                Some((model, own.values.iter().map(|&(term, element)| (term, element as usize)).collect()))
            }
            _ => None,
        }
    }

    pub fn evidence(&self) -> Evidence {
        match self {
            Self::Kripke(Kripke { order, values }) => {
                let mut successors = vec![Vec::new(); order.size()];
                order.covers().into_iter().for_each(|(low, high)| successors[low].push(high as u32));
                let value =
                    |(term, worlds): &(Term, Vec<usize>)| (term.0, worlds.iter().map(|&own| own as u32).collect());
                Evidence::Kripke { successors, values: values.iter().map(value).collect() }
            }
            Self::Chain(Chain { steps, components, values }) => Evidence::Chain {
                components: vec![*steps; *components as usize],
                values: values.iter().map(|&(term, element)| (term.0, element)).collect(),
            },
            Self::Integers(own) => {
                let Integers { operations, cases, assignment } = own.clone();
                Evidence::Integers { operations, cases, assignment }
            }
        }
    }
}
