//! Property tests of propagation in the finite searches, against brute force over all tables.

use crate::finite::{self, Ground, Meaning, Symmetry};
use crate::{Countermodel, Guided, Target};
use fastrand::Rng;
use ortho_evidence::clauses::Ledger;
use ortho_logic::{Arena, Formula, Problem, Term, Theory};
use ortho_structures::model::{Model, Table};
use ortho_support::meter::Meter;
use ortho_support::search::Search;
use ortho_syntax::{Document, Reading};
use std::collections::BTreeSet;
use std::sync::Arc;

/// Names with arities. The symbol `p` is a predicate, and the others are operations.
type Signature = [(&'static str, usize)];
/// The values of each symbol's cells.
type Tables = Vec<Vec<usize>>;
type Literals = Vec<(bool, Formula)>;

fn problem(text: &str) -> Problem {
    let document = Document::parse(text, Reading { theory: Theory::Lattice, ..Reading::default() });
    assert_eq!(document.diagnostics, [], "{text}");
    document.problem(document.statements.last().unwrap())
}

/// All lists of this length over the numbers below `base`, in lexicographic order.
fn tuples(base: usize, length: usize) -> Vec<Vec<usize>> {
    let digits = |code: usize| (0..length as u32).rev().map(|place| code / base.pow(place) % base).collect();
    (0..base.pow(length as u32)).map(digits).collect()
}

fn random_term(random: &mut Rng, arena: &mut Arena, signature: &Signature, depth: usize) -> Term {
    match signature[random.usize(..signature.len())] {
        (name, arity) if name != "p" && (arity == 0 || (depth > 0 && random.u8(..4) > 0)) => {
            let arguments: Vec<_> = (0..arity).map(|_| random_term(random, arena, signature, depth - 1)).collect();
            arena.named(name, &arguments)
        }
        _ => arena.var(["x", "y"][random.usize(..2)]),
    }
}

fn random_clause(random: &mut Rng, arena: &mut Arena, signature: &Signature) -> Literals {
    let literal = |_| {
        let [a, b] = [2, 1].map(|depth| random_term(random, arena, signature, depth));
        let is_predicate = signature.contains(&("p", 1)) && random.u8(..3) == 0;
        (random.u8(..3) > 0, if is_predicate { Formula::Holds("p".into(), [a].into()) } else { Formula::Eq(a, b) })
    };
    (0..3).map(literal).collect()
}

/// An interpretation of a signature, with values for `x` and `y`.
struct Naive<'a>(&'a Arena, &'a Signature, usize, &'a Tables, [usize; 2]);

impl Naive<'_> {
    fn apply(&self, name: &str, arguments: &[Term]) -> usize {
        let Self(arena, signature, size, tables, values) = *self;
        let cell = arguments.iter().fold(0, |cell, &a| cell * size + self.apply(arena.name_of(a), arena.arguments(a)));
        let symbol = signature.iter().position(|symbol| symbol.0 == name);
        symbol.map_or(values[usize::from(name == "y")], |symbol| tables[symbol][cell])
    }

    fn holds(&self, (sign, atom): &(bool, Formula)) -> bool {
        let value = |term: &Term| self.apply(self.0.name_of(*term), self.0.arguments(*term));
        *sign
            == match atom {
                Formula::Eq(a, b) => value(a) == value(b),
                _ => self.apply("p", &atom.terms()) == 1,
            }
    }
}

/// The least relabelling of the tables, which is the same for isomorphic ones.
fn canonical(signature: &Signature, size: usize, tables: &Tables) -> Tables {
    let relabelled = |old: Vec<usize>| {
        let table = |(&(name, arity), values): (&(&str, usize), &Vec<usize>)| {
            let value = |arguments: Vec<usize>| {
                let value = values[arguments.iter().fold(0, |cell, &x| cell * size + old[x])];
                if name == "p" { value } else { old.iter().position(|&x| x == value).unwrap() }
            };
            tuples(size, arity).into_iter().map(value).collect()
        };
        signature.iter().zip(tables).map(table).collect()
    };
    tuples(size, size).into_iter().filter(|old| (0..size).all(|x| old.contains(&x))).map(relabelled).min().unwrap()
}

/// Compares the listings and the search for one model with brute force. `is_pinned` fixes the first table at random.
fn compare_with_brute_force(signature: &Signature, size: usize, is_pinned: bool, rounds: u64) {
    let (meter, mut satisfiable) = (&mut Meter::unlimited(), 0);
    for seed in 0..rounds {
        let (random, mut ledger) = (&mut Rng::with_seed(seed), Ledger::new(problem("goal x = x")));
        let (mut clauses, mut steps) = (Vec::new(), Vec::new());
        for _ in 0..random.usize(1..=4) {
            let clause = random_clause(random, ledger.arena(), signature)[random.usize(..3)..].to_vec();
            let literals = clause.iter().map(|(sign, atom)| ledger.literal(atom.clone()).negated_if(!sign)).collect();
            steps.push(ledger.derive(literals, Vec::new()));
            clauses.push(clause);
        }
        let meaning = |name: &str| if name == "p" { Meaning::Predicate } else { Meaning::Operation }(name.to_owned());
        let visible = signature.iter().map(|&(name, arity)| (meaning(name), arity));
        let ground = Arc::new(Ground::new(&ledger, steps.into_iter(), visible));

        let (mut pinned, mut expected) = (Model::bare(size), vec![Tables::new()]);
        for (symbol, &(name, arity)) in signature.iter().enumerate() {
            let mut options = tuples(if name == "p" { 2 } else { size }, size.pow(arity as u32));
            if is_pinned && symbol == 0 {
                options = vec![random.choice(options).unwrap()];
                let values = options[0].iter().map(|&value| value as _).collect();
                pinned.operations.insert(name.to_owned(), Table { arity, values });
            }
            let extended =
                |tables: Tables| options.iter().map(move |last| [tables.clone(), vec![last.clone()]].concat());
            expected = expected.into_iter().flat_map(extended).collect();
        }
        expected.retain(|tables| {
            (0..size * size).all(|code| {
                let naive = Naive(&ledger.problem.arena, signature, size, tables, [code / size, code % size]);
                clauses.iter().all(|clause| clause.iter().any(|literal| naive.holds(literal)))
            })
        });
        satisfiable += u64::from(!expected.is_empty());

        let mut search = |symmetry, aim: finite::Aim| {
            let mut walk = finite::Walk::new(&ground, &pinned, symmetry, aim, meter).unwrap();
            let mut found = Vec::<Tables>::new();
            while (aim != finite::Aim::OneModel || found.is_empty()) && walk.advance(meter).unwrap() {
                let model = walk.model();
                let tables = ground.symbols.iter().map(|symbol| symbol.table(&model).unwrap().values);
                found.push(tables.map(|values| values.into_iter().map(usize::from).collect()).collect());
            }
            found.sort();
            found
        };
        assert!(search(Symmetry::Only(Vec::new()), finite::Aim::Orderly) == expected, "all models, seed {seed}");
        let one = search(if is_pinned { Symmetry::Only(Vec::new()) } else { Symmetry::All }, finite::Aim::OneModel);
        assert!(one.first().map_or(expected.is_empty(), |tables| expected.contains(tables)), "one model, seed {seed}");
        if !is_pinned {
            let classes = |all: &[Tables]| BTreeSet::from_iter(all.iter().map(|one| canonical(signature, size, one)));
            let listed = search(Symmetry::All, finite::Aim::Orderly);
            assert!(classes(&listed).len() == listed.len() && classes(&listed) == classes(&expected), "seed {seed}");
        }
    }
    assert!(0 < satisfiable && satisfiable < rounds, "{satisfiable} of {rounds}");
}

#[test]
fn the_models_of_two_elements_are_those_of_brute_force() {
    compare_with_brute_force(&[("f", 2), ("g", 1), ("c", 0), ("p", 1)], 2, false, 200);
    compare_with_brute_force(&[("t", 3), ("c", 0)], 2, false, 100);
}

#[test]
fn the_models_of_three_elements_are_those_of_brute_force() {
    compare_with_brute_force(&[("g", 1), ("c", 0), ("p", 1)], 3, false, 100);
    compare_with_brute_force(&[("f", 2)], 3, false, 15);
}

#[test]
fn the_models_over_a_pinned_table_are_those_of_brute_force() {
    compare_with_brute_force(&[("t", 3), ("g", 1), ("c", 0)], 2, true, 100);
    compare_with_brute_force(&[("f", 2), ("g", 1), ("c", 0)], 3, true, 100);
}

#[test]
fn the_guided_search_finds_the_smallest_size_of_brute_force() {
    fn term(random: &mut Rng, depth: usize) -> String {
        match if depth == 0 { 0 } else { random.u8(..6) } {
            0 => ["x", "y", "x", "y", "x", "y", "0", "1"][random.usize(..8)].to_owned(),
            1..4 => format!("g({})", term(random, depth - 1)),
            kind => {
                format!("({} {} {})", term(random, depth - 1), ["&", "|"][kind as usize - 4], term(random, depth - 1))
            }
        }
    }
    let (random, mut sizes) = (&mut Rng::with_seed(1), BTreeSet::new());
    for _ in 0..300 {
        let [a, b, c, d, e] =
            [(); 5].map(|()| format!("{} {} {}", term(random, 2), ["<=", "="][random.usize(..2)], term(random, 2)));
        let text = format!("op g(x)\naxiom first: {a} ==> {b}\naxiom second: {c}\ngoal {d} ==> {e}");
        let problem = problem(&text);
        // Each lattice of at most three elements is a chain.
        let is_refuted = |&size: &usize| {
            tuples(size, size).into_iter().any(|g| {
                let mut model = Model::new(size, Table::binary(size, usize::min), Table::binary(size, usize::max));
                model.operations.insert("g".into(), Table::unary(g));
                let holds = |clause: &ortho_logic::Clause| {
                    let formula = Formula::And(clause.hypotheses.clone()).implies(clause.claim.clone());
                    tuples(size, 2).into_iter().all(|values| {
                        let assignment = ["x", "y"].map(String::from).into_iter().zip(values).collect();
                        model.truth(&problem.arena, &formula, &assignment).unwrap()
                    })
                };
                problem.axioms.iter().all(holds) && !holds(&problem.goal)
            })
        };
        let (expected, target) = ((1..=3).find(is_refuted), Target::new(problem.clone().into(), 1));
        target.ceiling.set(4);
        let found = match Guided::new(&target).finish(&mut Meter::unlimited()).unwrap() {
            Some(Countermodel::Tables { model, .. }) => Some(model.size),
            _ => None,
        };
        assert_eq!(found, expected, "{text}");
        sizes.insert(found);
    }
    assert!(sizes.len() >= 3, "{sizes:?}");
}
