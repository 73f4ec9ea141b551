//! Countermodels that are described, since their tables would be too large or infinite.

use super::{Kripke, Model, Poset, Table};
use hashbrown::HashMap;
use ortho_check::format::{Case, Evidence, Meaning};
use ortho_logic::{Arena, Node, Rewriting, Term};
use ortho_support::bits::members;
use ortho_support::joined;
use ortho_syntax::print;
use std::collections::BTreeMap;

#[derive(Clone, Debug)]
pub enum Implicit {
    Kripke(Kripke),
    Chain(Chain),
    Integers(Integers),
    Rewriting(Box<Rewriting>),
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
        let arguments: Option<Vec<_>> =
            arena.arguments(term).iter().map(|argument| values.get(argument).copied()).collect();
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
        evaluated(arena, terms, self.values.iter().copied().collect(), |term, arguments| {
            Some(match arena.node(term) {
                Node::Zero => 0,
                Node::One => self.top(),
                Node::Meet(_) => arguments[0].min(arguments[1]),
                Node::Join(_) => arguments[0].max(arguments[1]),
                Node::Product(_) => self.times(arguments[0], arguments[1]),
                Node::Residuum(_) if arguments[0] <= arguments[1] => self.top(),
                Node::Residuum(_) => {
                    arguments[1] + ((arguments[1] / self.steps + 1) * self.steps).saturating_sub(arguments[0])
                }
                _ => return None,
            })
        })
    }
}

impl Integers {
    /// The value of each of `terms` that has one. Each comes after its arguments.
    pub fn values(&self, arena: &Arena, terms: &[Term]) -> HashMap<Term, i64> {
        evaluated(arena, terms, HashMap::new(), |term, arguments| match self.operations.get(arena.name_of(term)) {
            _ if arena.is_var(term) => self.assignment.get(arena.name_of(term)).map(|&value| value.into()),
            Some(Meaning::Min) => arguments.iter().copied().min(),
            Some(Meaning::Max) => arguments.iter().copied().max(),
            Some(Meaning::Linear(factors)) => {
                let mut parts = [1].iter().chain(arguments).zip(factors);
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
            Self::Kripke(frame) => frame
                .sets(arena, terms)
                .iter()
                .map(|(&term, set)| (term, format!("{{{}}}", joined(members(set), ", "))))
                .collect(),
            Self::Chain(chain) => {
                chain.elements(arena, terms).iter().map(|(&term, value)| (term, value.to_string())).collect()
            }
            Self::Integers(integers) => {
                integers.values(arena, terms).iter().map(|(&term, value)| (term, value.to_string())).collect()
            }
            Self::Rewriting(system) => {
                system.normal_forms.iter().map(|&(term, form)| (term, print::term(&system.arena, form))).collect()
            }
        }
    }

    /// The algebra, if it has at most `limit` elements, and the element for each variable and each application.
    pub fn algebra(&self, limit: usize) -> Option<(Model, Vec<(Term, usize)>)> {
        match self {
            Self::Kripke(frame) => frame
                .algebra(limit)
                .map(|(model, elements)| (model, frame.values.iter().map(|value| value.0).zip(elements).collect())),
            Self::Chain(chain) if (chain.top() as usize) < limit => {
                let mut model = Poset::from_fn(chain.top() as usize + 1, |x, y| x <= y).lattice().ok()?;
                model.set_product(Table::binary(model.size, |a, b| chain.times(a as u32, b as u32) as usize));
                Some((model, chain.values.iter().map(|&(term, element)| (term, element as usize)).collect()))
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
                    |(term, worlds): &(Term, Vec<usize>)| (term.0, worlds.iter().map(|&world| world as u32).collect());
                Evidence::Kripke { successors, values: values.iter().map(value).collect() }
            }
            Self::Chain(Chain { steps, components, values }) => Evidence::Chain {
                components: vec![*steps; *components as usize],
                values: values.iter().map(|&(term, element)| (term.0, element)).collect(),
            },
            Self::Integers(integers) => {
                let Integers { operations, cases, assignment } = integers.clone();
                Evidence::Integers { operations, cases, assignment }
            }
            Self::Rewriting(system) => Evidence::Rewriting {
                precedence: system.precedence.clone(),
                weights: system.weights.clone(),
                equations: system.equations.iter().map(|(sides, _)| sides.map(|side| side.0)).collect(),
                assignment: system
                    .assignment
                    .iter()
                    .map(|&(x, value)| (system.arena.name_of(x).to_owned(), value.0))
                    .collect(),
            },
        }
    }
}
