//! Models with several sorts.
//!
//! The searches know one sort, in which a predicate, the guard, marks the elements of each. What users see is the
//! disjoint union of the sorts, with tables that have a value only at arguments of the right sorts.

use super::{Element, Model, Sorted, Table};
use ortho_logic::{Profile, Sorting, guard_name};
use std::collections::BTreeMap;
use std::sync::Arc;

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

    /// The model that this one, with guards, stands for. Each of its elements comes with its sort and its old number.
    pub fn separated(&self, sorting: &Arc<Sorting>) -> (Model, Vec<(usize, usize)>) {
        let members = |(sort, name): (usize, &String)| {
            let guard = &self.relations[&guard_name(name)].values;
            (0..self.size).filter(move |&element| guard[element] == 1).map(move |element| (sort, element))
        };
        let elements = Vec::from_iter(sorting.sorts.iter().enumerate().flat_map(members));
        let (size, mut separated) = (elements.len(), Model::bare(elements.len()));
        let moved = |old: &Table, Profile { result, .. }: &Profile| {
            let value = |cell: usize| {
                let arguments = Vec::from_iter(old.arguments(size, cell));
                let value = old.values[arguments.iter().rev().fold(0, |cell, &x| cell * self.size + elements[x].1)];
                result.map_or(value, |sort| elements.binary_search(&(sort, value.into())).unwrap_or(0) as Element)
            };
            Table { arity: old.arity, values: (0..size.pow(old.arity as u32)).map(value).collect() }
        };
        let tables = |old: &BTreeMap<String, Table>, profiles: &BTreeMap<String, Profile>| {
            old.iter().filter_map(|(name, table)| Some((name.clone(), moved(table, profiles.get(name)?)))).collect()
        };
        separated.operations = tables(&self.operations, &sorting.operations);
        separated.relations = tables(&self.relations, &sorting.predicates);
        separated.sorted =
            Some(Sorted { sorting: sorting.clone(), sort_of: elements.iter().map(|pair| pair.0).collect() }.into());
        (separated, elements)
    }
}
