//! What reports and pictures both say of a model's elements.

use super::{Diagram, Model};
use ortho_logic::{Formula, Problem, Term};
use std::collections::BTreeMap;

/// A number, and in a Greechie diagram the atoms that the element is made of.
pub fn element(model: &Model, x: usize) -> String {
    match model.diagram.as_ref().map(|diagram| diagram.elements().swap_remove(x)) {
        Some((atoms, complemented)) if !atoms.is_empty() => {
            format!("{x} [{}]{}", Diagram::letters(&atoms), if complemented { "'" } else { "" })
        }
        _ => x.to_string(),
    }
}

/// The two sides of the first relation of the claim that fails, with their values.
pub fn failing_sides(
    problem: &Problem,
    model: &Model,
    assignment: &BTreeMap<String, usize>,
) -> Option<[(Term, usize); 2]> {
    let values = model.values(&problem.arena, &problem.goal.claim.terms(), assignment);
    problem.goal.claim.conjuncts().into_iter().find_map(|relation| {
        let (Formula::Le(a, b) | Formula::Eq(a, b)) = *relation else { return None };
        let (x, y) = (*values.get(&a)?, *values.get(&b)?);
        (x != y && (matches!(relation, Formula::Eq(..)) || !model.le(x, y))).then_some([(a, x), (b, y)])
    })
}
