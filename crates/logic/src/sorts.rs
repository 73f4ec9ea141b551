//! Encodes many-sorted logic in one sort, by relativization. A predicate, the guard, marks the elements of each sort.

use crate::{Arena, Clause, Formula, Problem};
use std::collections::BTreeMap;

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
