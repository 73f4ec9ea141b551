use super::{Law, Structure, Theory};

const SEMILATTICES: &[&str] = &[
    "x & y = y & x",
    "x | y = y | x",
    "(x & y) & z = x & (y & z)",
    "(x | y) | z = x | (y | z)",
    "x | x = x",
    "x | 0 = x",
    "x | 1 = 1",
];
const RESIDUATION: &[&str] =
    &["x * (y | z) = (x * y) | (x * z)", "(x * (x -> y)) | y = y", "x & (y -> ((x * y) | z)) = x"];

/// The axioms that a structure needs, beside those of two bounded semilattices.
const STRUCTURES: [(Structure, &[&str]); 6] = [
    (Structure::Semilattices, &[]),
    (Structure::Lattice, &["x & (x | y) = x", "x | (x & y) = x"]),
    (Structure::Complement, &["x'' = x", "(x | y)' = x' & y'", "0' = 1"]),
    (Structure::ExcludedMiddle, &["x | x' = 1", "x & x' = 0"]),
    (Structure::Residuation, RESIDUATION),
    (Structure::Chain, &["x <= y or y <= x"]),
];

/// The structure that a law presupposes, and the axioms that then give it.
fn needs(law: Law) -> (Structure, &'static [&'static str]) {
    match law {
        Law::Orthomodular => (Structure::ExcludedMiddle, &["x | (x' & (x | y)) = x | y"]),
        Law::Modular => (Structure::Lattice, &["x | (y & (x | z)) = (x | y) & (x | z)"]),
        Law::Distributive => (Structure::Lattice, &["x & (y | z) = (x & y) | (x & z)"]),
        Law::Commutative => (Structure::Residuation, &["x * y = y * x"]),
        Law::Associative => (Structure::Residuation, &["(x * y) * z = x * (y * z)"]),
        Law::Unit => (Structure::Residuation, &["x * 1 = x"]),
        Law::Curry | Law::Uncurry | Law::Monotone => (Structure::Residuation, RESIDUATION),
        Law::Prelinear => (Structure::Residuation, &["(x -> y) | (y -> x) = 1"]),
        Law::Divisible => (Structure::Residuation, &["x * (x -> y) = x & y"]),
        Law::Involutive => (Structure::Residuation, &["x'' = x"]),
        Law::Idempotent => (Structure::Residuation, &["x * x = x"]),
    }
}

/// Whether the theory's file and those that it extends state all of `wanted`, under whatever names.
fn states(theory: Theory, wanted: &[&str]) -> bool {
    let lines = Theory::with_none().filter(|&other| theory.includes(other)).flat_map(|other| other.text().lines());
    let axioms = Vec::from_iter(lines.filter_map(|line| Some(line.strip_prefix("axiom ")?.split_once(": ")?.1)));
    wanted.iter().all(|axiom| axioms.contains(axiom))
}

#[test]
fn a_theory_declares_exactly_what_its_axioms_give() {
    for theory in Theory::with_none() {
        for (structure, axioms) in STRUCTURES {
            let is_given = states(theory, SEMILATTICES) && states(theory, axioms);
            assert_eq!(theory.has(structure), is_given, "{theory}: {structure:?}");
        }
        for law in Law::ALL {
            let (structure, axioms) = needs(law);
            assert_eq!(theory.obeys(law), theory.has(structure) && states(theory, axioms), "{theory}: {law:?}");
        }
    }
}

/// Methods rely on what is declared, and the checker accepts their steps only in a theory that it knows.
#[test]
fn only_core_theories_declare_anything() {
    for theory in Theory::with_none().filter(|theory| !theory.is_core()) {
        assert!(theory.text().contains("# provides: nothing\n"), "{theory}");
    }
}

/// Laws are tried and reported in this order.
#[test]
fn theories_are_listed_after_those_that_they_include() {
    let all = Vec::from_iter(Theory::all());
    for (place, theory) in all.iter().enumerate() {
        assert!(all[place + 1..].iter().all(|&later| !theory.includes(later)), "{theory}");
    }
    assert_eq!(
        ortho_support::joined(all, " "),
        "dmbsl ocbsl lattice modular distributive ol oml mol boolean residuated mtl bl mv heyting godel chain hilbert"
    );
}
