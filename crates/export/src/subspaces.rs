//! A countermodel of subspaces, as text and as JSON.

use crate::sides::side_is;
use ortho_logic::{Formula, Problem};
use ortho_models::Subspaces;
use ortho_syntax::print;
use serde_json::{Value, json};

pub fn json(found: &Subspaces, Problem { arena, .. }: &Problem) -> Value {
    let mut object = json!({ "dimension": found.dimension, "assignment": {} });
    for (term, vectors) in &found.values {
        object[if arena.is_var(*term) { "assignment" } else { "applications" }][print::term(arena, *term)] =
            json!(vectors);
    }
    object
}

/// The assignment, and the two sides of the first relation of the claim that fails.
pub fn lines(found: &Subspaces, Problem { arena, goal, .. }: &Problem) -> Vec<String> {
    let leaves: Vec<_> = found.values.iter().map(|value| value.0).collect();
    let values = leaves.iter().zip(found.of(arena, &leaves).into_iter().flatten());
    let mut lines: Vec<_> = values.map(|(&leaf, value)| format!("{} is {value}", print::term(arena, leaf))).collect();
    let failing = goal.claim.conjuncts().into_iter().find_map(|relation| {
        let (Formula::Le(a, b) | Formula::Eq(a, b)) = *relation else { return None };
        let [Some(left), Some(right)] = &found.of(arena, &[a, b])[..] else { return None };
        let holds = if matches!(relation, Formula::Eq(..)) { left.equals(right) } else { left.le(right) };
        (!holds).then(|| [side_is("left", arena, a, &left.to_string()), side_is("right", arena, b, &right.to_string())])
    });
    lines.extend(failing.into_iter().flatten());
    lines
}
