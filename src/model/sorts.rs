//! Models with several sorts.
//!
//! The searches know one sort, in which a predicate, the guard, marks the elements of each. What users see is the
//! disjoint union of the sorts, with tables that have a value only at arguments of the right sorts.

use super::{Element, Model, Table};
use crate::term::{Arena, Clause, Formula, Problem};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The name of the predicate that stands for a sort. No file can spell it with another meaning by mistake.
pub fn guard_name(sort: &str) -> String {
    format!("$$is_{sort}")
}

/// The type of a symbol. Sorts are positions in [`Sorting::sorts`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Profile {
    pub arguments: Vec<usize>,
    /// A predicate has none.
    pub result: Option<usize>,
}

/// The sorts of a problem, and the types of its symbols. With one sort there are no guards.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sorting {
    pub sorts: Vec<String>,
    pub operations: BTreeMap<String, Profile>,
    pub predicates: BTreeMap<String, Profile>,
}

/// Which sort each element of a model has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sorted {
    pub sorting: Arc<Sorting>,
    pub sort_of: Vec<usize>,
}

impl Sorted {
    pub fn elements(&self, sort: usize) -> impl Iterator<Item = usize> {
        (0..self.sort_of.len()).filter(move |&element| self.sort_of[element] == sort)
    }
}

impl Model {
    /// The values of one of its tables, with `None` where an argument has the wrong sort.
    pub fn cells(&self, name: &str, table: &Table, is_relation: bool) -> Vec<Option<Element>> {
        let typed = self.sorted.as_ref().and_then(|sorted| Some((sorted, sorted.sorting.profile(name, is_relation)?)));
        let fits = |cell: usize| {
            typed.is_none_or(|(sorted, profile)| {
                let sorts = table.arguments(self.size, cell).map(|argument| &sorted.sort_of[argument]);
                sorts.eq(profile.arguments.iter().rev())
            })
        };
        table.values.iter().enumerate().map(|(cell, &value)| fits(cell).then_some(value)).collect()
    }
}

impl Sorting {
    pub fn profile(&self, name: &str, is_predicate: bool) -> Option<&Profile> {
        if is_predicate { &self.predicates } else { &self.operations }.get(name)
    }

    /// Axioms under which each model of several sorts is exactly one model with guards. The sorts partition the
    /// elements, and at arguments of the wrong sorts a predicate is false and an operation gives its first argument.
    /// They replace the axioms that give each operation's values a sort at all arguments.
    pub fn exact_axioms(&self, arena: &mut Arena) -> Vec<Clause> {
        let guard = |sort: usize, term| Formula::Holds(guard_name(&self.sorts[sort]).into(), vec![term]);
        let (x, sorts) = (arena.var("X"), 0..self.sorts.len());
        let mut claims = vec![Formula::Or(sorts.clone().map(|sort| guard(sort, x)).collect())];
        for sort in sorts {
            claims.push(Formula::Exists(x, guard(sort, x).into()));
            claims.extend((0..sort).map(|other| guard(sort, x).implies(guard(other, x).negated())));
        }
        for (name, Profile { arguments: sorts, result }) in self.operations.iter().chain(&self.predicates) {
            let arguments = Vec::from_iter((0..sorts.len()).map(|place| arena.var(&format!("X{place}"))));
            let fits = Formula::And(sorts.iter().zip(&arguments).map(|(&sort, &x)| guard(sort, x)).collect());
            let Some(result) = *result else {
                claims.push(Formula::Holds(name.as_str().into(), arguments).implies(fits));
                continue;
            };
            let value = arena.named(name, &arguments);
            claims.push(fits.clone().implies(guard(result, value)));
            claims.extend(arguments.first().map(|&first| Formula::Or(vec![fits, Formula::Eq(value, first)])));
        }
        claims.into_iter().map(|claim| Clause::new("sorts", Vec::new(), claim)).collect()
    }

    /// The model that one with guards stands for. Each of its elements comes with its sort and its old number.
    pub fn separated(self: &Arc<Self>, model: &Model) -> (Model, Vec<(usize, usize)>) {
        let members = |(sort, name): (usize, &String)| {
            let guard = &model.relations[&guard_name(name)].values;
            (0..model.size).filter(move |&element| guard[element] == 1).map(move |element| (sort, element))
        };
        let elements = Vec::from_iter(self.sorts.iter().enumerate().flat_map(members));
        let (size, mut separated) = (elements.len(), Model::bare(elements.len()));
        let moved = |old: &Table, Profile { result, .. }: &Profile| {
            let value = |cell: usize| {
                let arguments = Vec::from_iter(old.arguments(size, cell));
                let value = old.values[arguments.iter().rev().fold(0, |cell, &x| cell * model.size + elements[x].1)];
                result.map_or(value, |sort| elements.binary_search(&(sort, value.into())).unwrap_or(0) as Element)
            };
            Table { arity: old.arity, values: (0..size.pow(old.arity as u32)).map(value).collect() }
        };
        let tables = |old: &BTreeMap<String, Table>, profiles: &BTreeMap<String, Profile>| {
            old.iter().filter_map(|(name, table)| Some((name.clone(), moved(table, profiles.get(name)?)))).collect()
        };
        separated.operations = tables(&model.operations, &self.operations);
        separated.relations = tables(&model.relations, &self.predicates);
        separated.sorted =
            Some(Sorted { sorting: self.clone(), sort_of: elements.iter().map(|pair| pair.0).collect() }.into());
        (separated, elements)
    }

    /// The sort of a free variable of the goal, by its guard.
    pub fn of_variable(&self, problem: &Problem, variable: &str) -> Option<usize> {
        problem.goal.claim.atoms().into_iter().find_map(|atom| match atom {
            Formula::Holds(name, terms) if terms.len() == 1 && problem.arena.name_of(terms[0]) == variable => {
                self.sorts.iter().position(|sort| guard_name(sort) == **name)
            }
            _ => None,
        })
    }
}
