//! Countermodels without tables, as text and as JSON.

use ortho_check::format::Meaning;
use ortho_formats::picture::Picture;
use ortho_logic::{Arena, Formula, Problem, Rewriting, Term};
use ortho_structures::model::{Chain, Implicit, Kripke};
use ortho_support::{counted, joined};
use ortho_syntax::print;
use serde_json::{Map, Value, json};

/// A frame with more worlds is left to the JSON.
const WORLD_LIMIT: usize = 40;
/// So are the rewrite rules after this many.
const RULE_LIMIT: usize = 40;

pub fn headline(implicit: &Implicit) -> String {
    match implicit {
        Implicit::Kripke(frame) => format!("a Kripke frame with {}", counted(frame.order.size(), "world")),
        Implicit::Chain(chain @ Chain { components: 1, .. }) => {
            format!("the Łukasiewicz chain from 0 to {}", chain.top())
        }
        Implicit::Chain(Chain { components, steps, .. }) => {
            format!("the ordinal sum of {components} Łukasiewicz chains of {}", counted(*steps as usize, "step"))
        }
        Implicit::Integers(_) => "the integers".into(),
        Implicit::Rewriting(system) => {
            format!("the normal forms of {}", counted(system.equations.len(), "rewrite rule"))
        }
    }
}

/// The frame, and what holds in each world.
pub fn kripke(frame: &Kripke, arena: &Arena) -> Vec<String> {
    let Kripke { order, values } = frame;
    if order.size() > WORLD_LIMIT {
        return vec!["the JSON output has the Kripke frame".into()];
    }
    let covers = order.covers();
    let world = |world: usize| {
        let list = |word: &str, all: String| if all.is_empty() { all } else { format!("{word} {all}") };
        let holds = values.iter().filter(|value| value.1.contains(&world)).map(|value| print::term(arena, value.0));
        let above =
            list(", and lies below", joined(covers.iter().filter(|cover| cover.0 == world).map(|cover| cover.1), ", "));
        let holds = Some(joined(holds, ", ")).filter(|all| !all.is_empty());
        format!("world {world} has {}{above}", holds.unwrap_or_else(|| "nothing".into()))
    };
    Picture::small_text(order).into_iter().chain((0..order.size()).map(world)).collect()
}

/// An operation as a term in `x` and `y`.
fn meaning(meaning: &Meaning) -> String {
    let Meaning::Linear(factors) = meaning else {
        return if *meaning == Meaning::Min { "min(x, y)" } else { "max(x, y)" }.into();
    };
    let part = |(&factor, name): (&i32, &str)| match factor {
        0 => None,
        1 | -1 if !name.is_empty() => Some(format!("{}{name}", if factor < 0 { "-" } else { "" })),
        _ => Some(format!("{factor}{name}")),
    };
    let sum = joined(factors.iter().zip(["", "x", "y"]).filter_map(part), " + ").replace("+ -", "- ");
    if sum.is_empty() { "0".into() } else { sum }
}

/// The rules, the ordering where a rule needs it, and the normal forms that differ.
fn rewriting(system: &Rewriting, problem: &Problem) -> Vec<String> {
    let term = |term: Term| print::term(&system.arena, term);
    let rule = |&([left, right], is_oriented): &([Term; 2], bool)| {
        format!("{} {} {}", term(left), if is_oriented { "-->" } else { "<-->" }, term(right))
    };
    let mut lines = Vec::from_iter(system.equations.iter().take(RULE_LIMIT).map(rule));
    lines.extend((system.equations.len() > RULE_LIMIT).then(|| "the JSON output has the other rules".to_owned()));
    if system.equations.iter().any(|equation| !equation.1) {
        let ordering = if system.weights.is_empty() {
            "LPO".into()
        } else {
            format!("KBO with the weights {}", joined(&system.weights, ", "))
        };
        lines.push(format!(
            "a rule with <--> rewrites to the smaller side, by {ordering} for {}",
            joined(&system.precedence, " < ")
        ));
    }
    let renamed = system.assignment.iter().map(|&(x, value)| [x, value].map(term)).filter(|[x, value]| x != value);
    lines.extend(
        Some(joined(renamed.map(|[x, value]| format!("{x} = {value}")), ", "))
            .filter(|all| !all.is_empty())
            .map(|all| format!("at {all}")),
    );
    let denials = problem
        .axioms
        .iter()
        .filter_map(|axiom| if let Formula::Not(body) = &axiom.claim { Some(&**body) } else { None });
    for side in [&problem.goal.claim].into_iter().chain(denials).flat_map(Formula::terms) {
        let form = system.normal_forms.iter().find(|known| known.0 == side);
        lines.extend(form.map(|&(_, form)| format!("{} has the normal form {}", term(side), term(form))));
    }
    lines
}

pub fn text(implicit: &Implicit, problem @ Problem { arena, goal, .. }: &Problem) -> Vec<String> {
    let (mut lines, given): (Vec<_>, Vec<_>) = match implicit {
        Implicit::Kripke(frame) => return kripke(frame, arena),
        Implicit::Rewriting(system) => return rewriting(system, problem),
        Implicit::Chain(chain) => (Vec::new(), chain.values.iter().map(|value| value.0).collect()),
        Implicit::Integers(integers) => (
            integers.operations.iter().map(|(name, operation)| format!("{name}: {}", meaning(operation))).collect(),
            arena.variables(goal.terms()),
        ),
    };
    let values = implicit.values(arena, &goal.terms());
    let at = given.iter().filter_map(|term| Some(format!("{} = {}", print::term(arena, *term), values.get(term)?)));
    lines.extend((!given.is_empty()).then(|| format!("at {}", joined(at, ", "))));
    let sides = goal.claim.terms().into_iter().zip(["left", "right"]).filter(|_| goal.claim.is_atom());
    lines.extend(sides.filter_map(|(term, side)| Some(format!("{side} side is {}", values.get(&term)?))));
    lines
}

/// The object with the values of the variables, and of the applications if there are any.
pub fn with_values<T: serde::Serialize>(mut object: Value, values: &[(Term, T)], arena: &Arena) -> Value {
    for (field, of_variables) in [("assignment", true), ("applications", false)] {
        let chosen = values.iter().filter(|value| arena.is_var(value.0) == of_variables);
        let chosen: Map<_, _> = chosen.map(|(term, value)| (print::term(arena, *term), json!(value))).collect();
        if of_variables || !chosen.is_empty() {
            object[field] = chosen.into();
        }
    }
    object
}

pub fn kripke_json(Kripke { order, values }: &Kripke, arena: &Arena) -> Value {
    with_values(json!({ "worlds": order.size(), "covers": order.covers() }), values, arena)
}

/// A Kripke frame is a separate field, since it may stand beside tables.
pub fn json(implicit: &Implicit, arena: &Arena) -> Value {
    match implicit {
        Implicit::Kripke(_) => json!({}),
        Implicit::Chain(chain) => {
            with_values(json!({ "chain": vec![chain.steps; chain.components as usize] }), &chain.values, arena)
        }
        Implicit::Integers(integers) => json!({ "integers": integers.operations, "assignment": integers.assignment }),
        Implicit::Rewriting(system) => {
            let term = |term: Term| print::term(&system.arena, term);
            let rule = |&([left, right], oriented): &([Term; 2], bool)| json!({ "left": term(left), "right": term(right), "oriented": oriented });
            let map = |pairs: &[(Term, Term)]| {
                Map::from_iter(pairs.iter().map(|&(key, value)| (term(key), term(value).into())))
            };
            let (rules, Rewriting { precedence, weights, .. }) =
                (Vec::from_iter(system.equations.iter().map(rule)), &**system);
            json!({
                "rewriting": { "rules": rules, "precedence": precedence, "weights": weights, "normal_forms": map(&system.normal_forms) },
                "assignment": map(&system.assignment),
            })
        }
    }
}
