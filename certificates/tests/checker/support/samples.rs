//! Small certificates with the rules and the countermodels that the prover keeps for large problems.

use super::{certificate, farkas, proof};
use ortho_check::format::Certificate;
use ortho_check::linear::{Domain, failure};
use serde_json::{Value, json};
use std::collections::BTreeMap;

pub fn parsed(json: &Value) -> Certificate {
    ortho_check::parse(json.to_string().as_bytes()).unwrap()
}

/// A proof whose last step takes the claim from all the hypotheses, which are inequalities like it.
pub fn by_rule(theory: &str, statement: &str, rule: Value) -> Value {
    let mut whole = certificate(theory, statement, Value::Null);
    let step =
        |formula: &Value, rule, premises: Vec<usize>| json!([formula["le"][0], formula["le"][1], rule, premises]);
    let hypotheses = whole["statement"]["hypotheses"].as_array().unwrap().iter().enumerate();
    let mut steps: Vec<_> =
        hypotheses.map(|(at, hypothesis)| step(hypothesis, json!({ "hypothesis": at }), Vec::new())).collect();
    steps.push(step(&whole["statement"]["claim"], rule, (0..steps.len()).collect()));
    whole["evidence"] = json!({ "proof": { "lemmas": [], "steps": steps } });
    whole
}

/// The same by the rule `linear`, with true cases as far as there are any.
pub fn by_arithmetic(theory: &str, is_mv: bool, statement: &str) -> Value {
    let Certificate { terms, statement: clause, .. } = parsed(&by_rule(theory, statement, json!("join")));
    let cases = farkas::cases(&terms, if is_mv { Domain::Mv } else { Domain::Bl }, &failure(&clause));
    by_rule(theory, statement, json!({ "linear": [is_mv, cases] }))
}

/// `evidence` gets `values`, which are for the variables and the `op` terms in the order of their positions.
pub fn valued(theory: &str, statement: &str, kind: &str, mut evidence: Value, values: Value) -> Value {
    let mut whole = certificate(theory, statement, Value::Null);
    let terms = whole["terms"].as_array().unwrap().iter().enumerate();
    let places = terms.filter(|(_, term)| term.get("var").or(term.get("op")).is_some()).map(|(place, _)| place);
    evidence["values"] = places.zip(values.as_array().unwrap()).map(|pair| json!(pair)).collect();
    whole["evidence"] = json!({ kind: evidence });
    whole
}

pub fn in_a_frame(theory: &str, statement: &str, successors: Value, values: Value) -> Value {
    valued(theory, statement, "kripke", json!({ "successors": successors }), values)
}

pub fn in_a_chain(theory: &str, statement: &str, components: Value, values: Value) -> Value {
    valued(theory, statement, "chain", json!({ "components": components }), values)
}

/// A countermodel in the integers, with true cases as far as there are any.
pub fn in_the_integers(axioms: &[&str], statement: &str, assignment: Value) -> Value {
    let mut whole = proof("none", [axioms, &[]], statement, "", "");
    let operations = json!({
        "inf": "min", "sup": "max", "sum": { "linear": [0, 1, 1] }, "next": { "linear": [1, 1] },
        "minus": { "linear": [0, -1] }, "nought": { "linear": [0] },
    });
    let (stated, meanings) = (parsed(&whole), serde_json::from_value(operations.clone()).unwrap());
    let cases = |axiom| farkas::cases(&stated.terms, Domain::Integers(&meanings, &BTreeMap::new()), &failure(axiom));
    let cases: Vec<_> = stated.axioms.iter().map(cases).collect();
    whole["evidence"] = json!({ "integers": { "operations": operations, "cases": cases, "assignment": assignment } });
    whole
}

pub const PRELINEAR: &str = "le(one,join(residuum(x,y),residuum(y,x)))";
pub const INVOLUTIVE: &str = "le(residuum(residuum(x,zero),zero),x)";
pub const IDEMPOTENT: &str = "le(x,product(x,x))";
pub const DIVISIBLE: &str = "le(meet(x,y),product(x,residuum(x,y)))";
pub const CUT: &str = "le(meet(x,z),y) le(x,join(y,z)) le(x,y)";
pub const GROUP: [&str; 3] =
    ["eq(sum(x,minus(x)),nought)", "eq(sum(x,sup(y,z)),sup(sum(x,y),sum(x,z)))", "eq(inf(x,y),x) eq(sup(x,y),y)"];

/// Accepted certificates, a few of each kind.
pub fn samples() -> Vec<Value> {
    let (lines, plane) = (json!([[[1, 1]], [[1, 0]], [[0, 1]]]), json!({ "dimension": 2, "lemmas": [] }));
    vec![
        by_rule("distributive", CUT, json!("propagation")),
        by_rule("heyting", "le(x,z) le(meet(y,one),z) le(one,join(x,y)) le(one,join(z,zero))", json!("propagation")),
        by_arithmetic("mv", true, INVOLUTIVE),
        by_arithmetic("mv", true, "le(x,product(x,x)) le(meet(x,y),product(x,y))"),
        by_arithmetic("bl", false, DIVISIBLE),
        by_arithmetic("bl", false, "le(product(x,x),x)"),
        in_a_frame("heyting", PRELINEAR, json!([[1, 2], [], []]), json!([[1], [2]])),
        in_a_frame("godel", INVOLUTIVE, json!([[1], []]), json!([[1]])),
        in_a_chain("mv", IDEMPOTENT, json!([2]), json!([1])),
        in_a_chain("bl", INVOLUTIVE, json!([1, 2]), json!([2])),
        valued("mol", "le(meet(x,join(y,z)),join(meet(x,y),meet(x,z)))", "subspaces", plane, lines),
        in_the_integers(&GROUP, "eq(sum(x,y),sup(x,y))", json!({ "x": 1, "y": 2 })),
    ]
}
