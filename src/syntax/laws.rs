//! The textbook equations of each theory, for testing models and for other provers.

use super::{Document, Reading};
use crate::term::Problem;
use crate::term::Theory::{self, *};
use std::sync::LazyLock;

/// The theories that bring a law in, its name and its statement.
const LAWS: &[(&[Theory], &str, &str)] = &[
    (&[Dmbsl, Lattice], "meet_commutative", "x & y = y & x"),
    (&[Dmbsl, Lattice], "join_commutative", "x | y = y | x"),
    (&[Dmbsl, Lattice], "meet_associative", "(x & y) & z = x & (y & z)"),
    (&[Dmbsl, Lattice], "join_associative", "(x | y) | z = x | (y | z)"),
    (&[Dmbsl, Lattice], "join_idempotent", "x | x = x"),
    (&[Dmbsl, Lattice], "join_zero", "x | 0 = x"),
    (&[Dmbsl, Lattice], "join_one", "x | 1 = 1"),
    (&[Lattice], "meet_absorption", "x & (x | y) = x"),
    (&[Lattice], "join_absorption", "x | (x & y) = x"),
    (&[Dmbsl], "involution", "x'' = x"),
    (&[Dmbsl], "de_morgan", "(x | y)' = x' & y'"),
    (&[Dmbsl], "zero_complement", "0' = 1"),
    (&[Ocbsl], "excluded_middle", "x | x' = 1"),
    (&[Ocbsl], "non_contradiction", "x & x' = 0"),
    (&[Oml], "orthomodular", "x | (x' & (x | y)) = x | y"),
    (&[Modular], "modular", "x | (y & (x | z)) = (x | y) & (x | z)"),
    (&[Distributive], "distributive", "x & (y | z) = (x & y) | (x & z)"),
    (&[Residuated], "product_commutative", "x * y = y * x"),
    (&[Residuated], "product_associative", "(x * y) * z = x * (y * z)"),
    (&[Residuated], "product_unit", "x * 1 = x"),
    (&[Residuated], "product_join", "x * (y | z) = (x * y) | (x * z)"),
    (&[Residuated], "modus_ponens", "(x * (x -> y)) | y = y"),
    (&[Residuated], "residuation", "x & (y -> ((x * y) | z)) = x"),
    (&[Mtl], "prelinear", "(x -> y) | (y -> x) = 1"),
    (&[Bl], "divisible", "x * (x -> y) = x & y"),
    (&[Mv], "involutive", "x'' = x"),
    (&[Godel], "idempotent", "x * x = x"),
];

static PARSED: LazyLock<Vec<Problem>> = LazyLock::new(|| {
    let parse = |&(theories, name, text): &(&[Theory], &str, &str)| {
        let document =
            Document::parse(&format!("goal {name}: {text}"), Reading { theory: theories[0], ..Reading::default() });
        document.problem(&document.statements[0])
    };
    LAWS.iter().map(parse).collect()
});

/// Every law, as a goal, with its position.
pub fn all() -> impl Iterator<Item = (usize, &'static Problem)> {
    PARSED.iter().enumerate()
}

/// Whether the law at this position is one of the theory's.
pub fn belongs(law: usize, theory: Theory) -> bool {
    LAWS[law].0.iter().any(|&weaker| theory.includes(weaker))
}

/// Equations that define `theory`, without those that a textbook would derive.
pub fn basis(theory: Theory) -> impl Iterator<Item = &'static Problem> {
    let is_derived = move |name: &str| match name {
        "join_idempotent" => theory.is_lattice(),
        "join_zero" | "join_one" | "zero_complement" => theory.is_ortho(),
        _ => false,
    };
    all().filter(move |&(law, problem)| belongs(law, theory) && !is_derived(&problem.goal.name)).map(|(_, law)| law)
}
