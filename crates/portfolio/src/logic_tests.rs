//! All of first-order logic. In these builds, a certificate that the checker rejects is a panic.

use super::tests::{answers, assert_as_stated, random_term};
use super::{Library, Limits, Purpose, Verdict, solve};
use crate::order::PATIENCE;
use ortho_logic::Theory;
use ortho_syntax::Document;
use std::time::Duration;

const WORK: u64 = 3_000_000_000;

fn random_formula(
    depth: usize,
    atom: &dyn Fn(&mut fastrand::Rng) -> String,
    binds: bool,
    random: &mut fastrand::Rng,
) -> String {
    if depth == 0 {
        return atom(random);
    }
    let [a, b] = [(); 2].map(|()| random_formula(depth - 1, atom, binds, random));
    match random.usize(..if binds { 7 } else { 5 }) {
        4 => format!("(not {a})"),
        kind @ 5.. => format!("({} {}. {a})", ["forall", "exists"][kind - 5], ["a", "b"][random.usize(..2)]),
        kind => format!("({a} {} {b})", ["and", "or", "implies", "iff"][kind]),
    }
}

#[test]
fn ground_goals_are_decided() {
    for theory in [Theory::Lattice, Theory::Ol, Theory::Distributive, Theory::Boolean, Theory::Chain] {
        let atom = |random: &mut fastrand::Rng| {
            let [a, b] = [(); 2].map(|()| random_term(theory, &["a", "b", "c"], 1, random));
            format!("{a} {} {b}", ["<=", "<", "=", "!="][random.usize(..4)])
        };
        let mut random = fastrand::Rng::with_seed(1);
        let goals: String =
            (0..40).map(|n| format!("goal g{n}: {}\n", random_formula(2, &atom, false, &mut random))).collect();
        let all = answers(&format!("theory {theory}\n{goals}"), 2, WORK);
        for word in ["proved", "refuted", "unknown"] {
            assert_eq!(all.iter().any(|answer| answer.1.verdict.word() == word), word != "unknown", "{theory}: {word}");
        }
    }
}

#[test]
fn a_goal_waits_for_a_plainer_proof_once_however_many_cases_it_has() {
    let text = "theory bl\ngoal (((a * b)'' <= c) iff (a'' * b'' <= c)) or c * c = 0 or a <= b or b <= c";
    let library = Library::new(Document::parse(text, Default::default()));
    // The cases get about half of the work.
    let limits = Limits { purpose: Purpose::Reading, work: 3 * PATIENCE, timeout: Duration::MAX, ..Limits::default() };
    assert_eq!(library.solve(0, &Vec::new, &limits).verdict.word(), "proved");
}

#[test]
fn a_formula_and_its_negation_are_never_both_proved() {
    let atoms = ["p(a)", "p(f(b))", "r(a, b)", "r(b, f(a))", "f(a) = b", "f(f(a)) = a"];
    let atom = |random: &mut fastrand::Rng| atoms[random.usize(..atoms.len())].to_owned();
    let (mut random, mut text) =
        (fastrand::Rng::with_seed(2), "theory none\nop f(x)\npred p(x)\npred r(x, y)\n".to_owned());
    for n in 0..60 {
        let formula = random_formula(3, &atom, true, &mut random);
        text += &format!("goal y{n}: {formula}\ngoal n{n}: not {formula}\ngoal t{n}: {formula} implies {formula}\n");
    }
    for three in answers(&text, 2, WORK).chunks(3) {
        let words = [0, 1, 2].map(|place| three[place].1.verdict.word());
        assert!(words[..2].contains(&"refuted") && words[2] == "proved", "{}: {words:?}", three[0].1.problem.goal.name);
    }
}

const ALL_METHODS: &str = "theory lattice
goal strict: a < b ==> not b <= a
goal witness: exists c. a <= c and b <= c
refute total: a <= b or b <= a
theory chain
goal picks: a & b = a or a & b = b
theory boolean
goal spreads: a & (b | c) = (a & b) | (a & c)
theory ocbsl
goal deep: ((a | b)' | c)' | b | a | c = ((b | a)' | c)' | c | (a | b)
theory oml
goal foulis: a C b, a C c ==> a & (b | c) = (a & b) | (a & c)
refute commutes: a C b
theory residuated
goal curried: a * b -> c = a -> (b -> c)
theory none
op m(x, y)
op i(x)
op e
axiom associative: m(m(x, y), z) = m(x, m(y, z))
axiom unit: m(e, x) = x
axiom inverse: m(i(x), x) = e
goal right_unit: m(a, e) = a
refute abelian: m(a, b) = m(b, a)
";

#[test]
fn each_method_settles_its_goals() {
    assert_as_stated(ALL_METHODS);
}

#[test]
fn a_limit_never_changes_a_verdict() {
    let library = Library::new(Document::parse(ALL_METHODS, Default::default()));
    for (memory, work) in [(1, u64::MAX), (20_000, 1 << 26), (1 << 20, 1 << 26), (1 << 30, 1), (1 << 30, 1 << 20)] {
        let limits = Limits { memory, work: work.min(1 << 26), ..Limits::default() };
        for (index, statement) in library.document.statements.iter().enumerate() {
            let verdict = library.solve(index, &Vec::new, &limits).verdict;
            assert!(
                verdict.meets(statement.role) || matches!(verdict, Verdict::Unknown(_)),
                "{}",
                statement.clause.name
            );
        }
    }
}

#[test]
fn one_goal_has_one_certificate_on_any_number_of_threads() {
    let text = "theory none\nop m(x, y)\nop i(x)\nop e
axiom a: m(m(x, y), z) = m(x, m(y, z))\naxiom u: m(e, x) = x\naxiom v: m(i(x), x) = e
axiom cube: m(x, m(x, x)) = e
goal engel: m(m(b, m(a, i(b))), a) = m(a, m(b, m(a, i(b))))";
    let problem = answers(text, 1, 1).remove(0).1.problem;
    let [one, four] = [1, 4].map(|threads| {
        let limits = Limits { threads, timeout: std::time::Duration::from_secs(100), ..Limits::default() };
        solve(problem.clone(), false, &Vec::new, &limits).verdict.certificate().cloned()
    });
    assert!(one.is_some() && one == four);
}

#[test]
fn axioms_that_give_a_stronger_theory_get_its_methods() {
    assert_as_stated(
        "theory ol
axiom no_hexagon: x <= y, y & x' = 0 ==> y <= x
goal foulis: a C b, a C c ==> b | (a & c) = (b | a) & (b | c)",
    );
}
