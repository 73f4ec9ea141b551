//! Countermodels by rewriting: those that the checker accepts, near misses, and random ones for true statements.

use crate::support::random::Random;
use crate::support::{changes, check, message, rewriting};
use serde_json::{Value, json};

const ASSOCIATIVE: &str = "eq(f(f(x,y),z),f(x,f(y,z)))";
const COMMUTATIVE: &str = "eq(f(x,y),f(y,x))";
const PERMUTATIVE: &str = "eq(f(x,f(y,z)),f(y,f(x,z)))";
const GROUP: [&str; 10] = [
    ASSOCIATIVE,
    "eq(f(e,x),x)",
    "eq(f(i(x),x),e)",
    "eq(f(i(x),f(x,y)),y)",
    "eq(f(x,e),x)",
    "eq(i(e),e)",
    "eq(i(i(x)),x)",
    "eq(f(x,i(x)),e)",
    "eq(f(x,f(i(x),y)),y)",
    "eq(i(f(x,y)),f(i(y),i(x)))",
];

fn free_group(ordering: &str, rules: &[&str]) -> Value {
    rewriting(&GROUP[..3], COMMUTATIVE, ordering, rules, "x=a/y=b")
}

/// The equations are the axioms.
fn own(axioms: &[&str], statement: &str, ordering: &str, assignment: &str) -> Value {
    rewriting(axioms, statement, ordering, axioms, assignment)
}

#[test]
fn convergent_equations_are_accepted() {
    let accepted = [
        free_group("a b e f i", &GROUP),
        free_group("a=1 b=1 e=1 f=1 i=0", &GROUP),
        own(&[COMMUTATIVE], ASSOCIATIVE, "a b f", "x=a/y=a/z=b"),
        // Their critical pairs are joinable only case by case.
        own(&[ASSOCIATIVE, COMMUTATIVE, PERMUTATIVE], "eq(f(x,x),x)", "a f", "x=a"),
        own(&[ASSOCIATIVE, COMMUTATIVE, PERMUTATIVE], "eq(f(x,x),x)", "a=2 f=1", "x=a"),
        // The right side has a variable of its own.
        own(&["eq(g(x),g(y))"], "eq(g(x),x)", "a g", "x=a"),
        rewriting(&["-eq(a,b)", "eq(a,b) eq(a,c)"], "eq(g(a),b) eq(g(b),a)", "a b c g", &["eq(g(a),b)"], ""),
        rewriting(&["forall(x,and(eq(g(x),x),eq(g(g(x)),x)))"], "eq(x,y)", "a b g", &["eq(g(x),x)"], "x=a/y=b"),
    ];
    for certificate in accepted {
        assert!(message(check(&certificate)).starts_with("refuted"), "{:?} {certificate}", check(&certificate));
    }
}

#[test]
fn each_flaw_is_rejected() {
    let rejected = [
        (free_group("a b e f i", &GROUP[..9]), "not joinable"),
        (free_group("a b e i f", &GROUP), "not joinable"),
        (free_group("a b e f i", &GROUP[..1]), "do not give the axiom"),
        (free_group("a b e f", &GROUP), "each operation once"),
        (free_group("a b e f i a", &GROUP), "each operation once"),
        (free_group("a=1 b=1 e=1 i=0 f=1", &GROUP), "only the greatest"),
        (free_group("a=1 b=1 e=1 i=1 f=0", &GROUP), "only the greatest"),
        (free_group("a=1 b e f i", &GROUP), "needs a weight"),
        (own(&[ASSOCIATIVE, COMMUTATIVE], "eq(f(x,x),x)", "a f", "x=a"), "not joinable"),
        (own(&[COMMUTATIVE], "eq(f(x,y),f(y,x))", "a b f", "x=a/y=b"), "satisfies the claim"),
        (own(&[COMMUTATIVE], "eq(x,y) eq(f(x,x),x)", "a b f", "x=a/y=b"), "breaks a hypothesis"),
        (own(&["eq(g(x),g(y))"], "eq(g(x),g(y))", "a b g", "x=a/y=b"), "satisfies the claim"),
        (own(&["eq(x,y)"], "eq(x,y)", "a b", "x=a/y=b"), "satisfies the claim"),
        (own(&["eq(f(x,y),x)", "eq(f(x,y),y)"], "eq(x,y)", "a b f", "x=a/y=b"), "not joinable"),
        (own(&[COMMUTATIVE], "eq(x,y)", "a f", "x=a/y=x"), "has no value"),
        (own(&[COMMUTATIVE], "eq(x,y)", "a f", "x=a"), "has no value"),
        (own(&[COMMUTATIVE], "eq(x,y)", "f", "x=x/y=y"), "no constant"),
        (own(&[], "p(a)", "a", ""), "cannot settle"),
        (own(&[], "exists(x,eq(g(x),a))", "a g", "x=a"), "cannot settle"),
        (rewriting(&["-eq(g(x),a)"], "eq(a,b)", "a b g", &[], ""), "has no value"),
        (rewriting(&["eq(g(x),g(y)) eq(x,y)"], "eq(a,b)", "a b g", &[], ""), "has no value"),
    ];
    for (certificate, cause) in rejected {
        assert!(message(check(&certificate)).contains(cause), "{cause}: {:?} {certificate}", check(&certificate));
    }
    changes(
        &free_group("a b e f i", &GROUP),
        &[
            ("/version", json!(2), "more than version 2"),
            ("/theory", json!("lattice"), "only in the theory none"),
            ("/evidence/rewriting/equations/0/0", json!(999), "999"),
        ],
    );
}

#[test]
fn a_normal_form_that_grows_too_large_ends_the_check() {
    let tower = (0..12).fold("a".to_owned(), |term, _| format!("g({term})"));
    let certificate = own(&["eq(g(x),f(x,x))"], &format!("eq({tower},a)"), "a f g", "");
    assert!(matches!(check(&certificate), Err(ortho_check::Error::TooLarge)));
}

/// A term in Polish notation, in which each letter is a symbol.
fn random_term(random: &mut Random, leaves: &str, depth: usize) -> String {
    match random.below(if depth == 0 { 1 } else { 5 }) {
        0 | 1 => char::from(*random.pick(leaves.as_bytes())).into(),
        2 => format!("g{}", random_term(random, leaves, depth - 1)),
        _ => format!("f{}{}", random_term(random, leaves, depth - 1), random_term(random, leaves, depth - 1)),
    }
}

/// The first term in the notation of the certificates, and the text after it.
fn written(text: &str) -> (String, &str) {
    let (head, mut rest) = text.split_at(1);
    let arguments = Vec::from_iter((0..usize::from(head == "g") + 2 * usize::from(head == "f")).map(|_| {
        let argument;
        (argument, rest) = written(rest);
        argument
    }));
    (if arguments.is_empty() { head.into() } else { format!("{head}({})", arguments.join(",")) }, rest)
}

fn equation([left, right]: &[String; 2]) -> String {
    format!("eq({},{})", written(left).0, written(right).0)
}

/// The term after one step by the equation at this place, if its first side matches there.
fn stepped(term: &str, place: usize, [from, to]: [&String; 2], values: &mut [Option<String>; 3]) -> Option<String> {
    let mut rest = &term[place..];
    for symbol in from.chars() {
        let after = match "xyz".find(symbol) {
            Some(_) => written(rest).1,
            None => rest.strip_prefix(symbol)?,
        };
        let value = &rest[..rest.len() - after.len()];
        if "xyz".find(symbol).is_some_and(|variable| values[variable].get_or_insert(value.into()) != value) {
            return None;
        }
        rest = after;
    }
    let value = |symbol: char| "xyz".find(symbol).map_or(symbol.into(), |at| values[at].clone().unwrap_or("b".into()));
    Some(format!("{}{}{rest}", &term[..place], String::from_iter(to.chars().map(value))))
}

/// A walk by the axioms leads from a term to an equal one, which no accepted system may tell from it.
#[test]
fn no_true_equation_is_refuted() {
    let (mut systems, mut walks) = (0, 0);
    for round in 0..6000 {
        let random = &mut Random(round << 32);
        let sides =
            Vec::from_iter((0..=random.below(3)).map(|_| [3, 2].map(|depth| random_term(random, "xyzxya", depth))));
        let axioms = Vec::from_iter(sides.iter().map(equation));
        let (mut names, has_weights) = (vec!["a", "b", "f", "g"], random.below(2) == 0);
        let ordering = Vec::from_iter((0..4).map(|_| {
            let name = names.remove(random.below(names.len()));
            if has_weights { format!("{name}={}", random.below(8).div_ceil(3)) } else { name.into() }
        }));
        let refutes = |pair: &[String; 2]| {
            check(&own(
                &Vec::from_iter(axioms.iter().map(|axiom| &axiom[..])),
                &equation(pair),
                &ordering.join(" "),
                "",
            ))
            .is_ok()
        };
        if !refutes(&["a".into(), "b".into()]) {
            continue;
        }
        systems += 1;
        for _ in 0..6 {
            let start = random_term(random, "ab", 3);
            let mut end = start.clone();
            for _ in 0..40 {
                let ([left, right], place) = (random.pick(&sides), random.below(end.len()));
                let direction = *random.pick(&[[left, right], [right, left]]);
                end = stepped(&end, place, direction, &mut Default::default())
                    .filter(|next| next.len() < 30)
                    .unwrap_or(end);
            }
            walks += usize::from(start != end);
            let pair = [start, end];
            assert!(!refutes(&pair), "round {round}: {axioms:?} {ordering:?} {pair:?}");
        }
    }
    assert!(systems > 300 && walks > 1000, "{systems} systems, {walks} walks");
}
