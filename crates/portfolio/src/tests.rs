use super::*;
use ortho_logic::Theory;
use ortho_models::Countermodel;
use ortho_structures::evaluate::{Evaluator, Prepared};
use ortho_structures::generate::{Generator, Shard};
use ortho_support::meter::{Meter, Stop};
use ortho_syntax::{Document, Reading, Role};
use std::time::Duration;

/// Budgets of work, so that the tests do not depend on the machine.
fn limits(work: u64) -> Limits {
    Limits { work, timeout: Duration::MAX, ..Limits::default() }
}

pub fn answers(text: &str, jobs: usize, work: u64) -> Vec<(Role, Answer)> {
    let library = Library::new(Document::parse(text, Reading::default()));
    assert_eq!(library.document.diagnostics, [], "{text}");
    let mut all = Vec::new();
    let batch = Batch { library: &library, limits: &limits(work), jobs, automatic_lemmas: false };
    batch
        .run(
            |index, answer| (library.document.statements[index].role, answer),
            |answer| {
                all.push(answer);
                Ok::<_, ()>(())
            },
        )
        .unwrap();
    all
}

pub(super) fn assert_as_stated(text: &str) {
    let wrong: Vec<_> =
        answers(text, 2, 3_000_000_000).into_iter().filter(|(role, answer)| !answer.verdict.meets(*role)).collect();
    let lines: Vec<_> = wrong
        .iter()
        .map(|(_, answer)| format!("{}{}", ortho_syntax::print::problem(&answer.problem), answer.verdict.word()))
        .collect();
    assert!(lines.is_empty(), "{}", lines.join("\n"));
}

#[test]
fn each_theory_settles_its_standard_laws() {
    assert_as_stated(include_str!("../../../examples/theories.ortho"));
}

#[test]
fn residuated_logics_settle_their_standard_laws() {
    assert_as_stated(include_str!("../../../examples/fuzzy.ortho"));
}

#[test]
fn countermodels_are_the_smallest() {
    for (text, size) in [
        ("theory lattice\nrefute a & (b | c) = (a & b) | (a & c)", 5),
        ("refute a | (a' & (a | b)) = a | b", 6),
        ("theory oml\nrefute a | (b & (a | c)) = (a | b) & (a | c)", 10),
        ("op f(x)\ntheory lattice\naxiom x <= f(x)\nrefute f(f(a)) = f(a)", 3),
        ("theory lattice\nrefute a <= b or b <= a", 4),
        ("theory lattice\nrefute exists x. a & x = 0 and a | x = 1", 3),
        ("op g(x)\ntheory lattice\naxiom exists y. g(y) = x\nrefute g(g(a)) = a", 3),
        ("theory boolean\nrefute a != b", 1),
        ("theory ocbsl\nrefute a & (b | c) = (a & b) | (a & c)", 6),
        ("theory mv\ndef p(x) := x * x * x * x\nrefute p(p(a)) = a * p(p(a))", 18),
        (&format!("theory godel\nrefute y = {}", ortho_support::joined((0..70).map(|n| format!("x{n}")), " | ")), 2),
    ] {
        let Verdict::Refuted(refutation) = &answers(text, 1, 1 << 32)[0].1.verdict else { panic!("{text}") };
        let Countermodel::Tables { model, smallest, .. } = &refutation.countermodel else { panic!("{text}") };
        assert_eq!((model.size, *smallest), (size, true), "{text}");
    }
}

#[test]
fn a_projective_plane_refutes_what_no_small_lattice_does() {
    assert_as_stated("theory modular\nrefute a & (b | c | d) = (a & (b | c)) | (a & (b | d)) | (a & (c | d))");
}

#[test]
fn a_goal_without_complements_is_proved_as_fast_as_in_lattices() {
    let text = "theory mol\ngoal (a | b) & (a | c | d) = a | b & ((a | c) & (b | d) | d & (a | c | (b | c) & (d | a)))";
    let (_, answer) = answers(text, 1, 200_000_000).remove(0);
    assert_eq!(answer.verdict.certificate().unwrap().theory, "mol");
}

#[test]
fn a_chain_marks_its_failing_link() {
    let words = |text| {
        let (_, answer) = answers(text, 1, 1 << 30).remove(0);
        [&answer].into_iter().chain(&answer.links).map(|answer| answer.verdict.word()).collect::<Vec<_>>()
    };
    assert_eq!(words("goal a & b <= a <= c | a <= d"), ["refuted", "proved", "proved", "refuted"]);
    assert_eq!(words("theory oml\ngoal a <= b ==> b = a | (a' & b) <= b | c"), ["proved"; 3]);
}

pub(super) fn random_term(theory: Theory, variables: &[&str], depth: usize, random: &mut fastrand::Rng) -> String {
    if depth == 0 || random.usize(..8) == 0 {
        let leaf = if random.usize(..if variables.len() == 1 { 2 } else { 30 }) == 0 {
            ["0", "1"][random.usize(..2)]
        } else {
            variables[random.usize(..variables.len())]
        };
        return format!("{leaf}{}", if theory.has_complement() && random.bool() { "'" } else { "" });
    }
    let operators: &[&str] = if theory.is_residuated() { &["&", "|", "*", "->", "->"] } else { &["&", "|"] };
    let [a, b] = [(); 2].map(|()| random_term(theory, variables, depth - 1, random));
    format!("({a} {} {b})", operators[random.usize(..operators.len())])
}

fn random_goals(theory: Theory, variables: &[&str], depth: usize, count: usize) -> String {
    let mut random = fastrand::Rng::with_seed(theory as u64);
    let mut relation = |depth| {
        let [a, b] = [(); 2].map(|()| random_term(theory, variables, depth, &mut random));
        format!("{a} {} {b}", if random.usize(..5) == 0 { "=" } else { "<=" })
    };
    let goal = |index: usize| {
        format!(
            "goal g{index}: {} ==> {}\n",
            (0..index % 4).fold("0 <= 1".into(), |all: String, _| all + ", " + &relation(depth - 1)),
            relation(depth)
        )
    };
    format!("theory {theory}\n{}", (0..count).map(goal).collect::<String>())
}

#[test]
fn nothing_proved_fails_in_a_generated_model() {
    for theory in Theory::all() {
        let host = if theory.is_lattice() { theory } else { Theory::Ol };
        let host = if theory.is_hilbert() { Theory::Oml } else { host };
        let sizes = 2..=if theory.is_residuated() { 5 } else { 8 };
        let models: Vec<Prepared> = sizes
            .flat_map(|size| Generator::new(host, size, false).unwrap().shapes(Shard::WHOLE))
            .map(|shape| shape.model().unwrap().into())
            .collect();
        let is_decided = [Theory::Lattice, Theory::Ol, Theory::Distributive, Theory::Boolean].contains(&theory);
        let mut proved = 0;
        for (_, Answer { problem, verdict, .. }) in
            answers(&random_goals(theory, &["a", "b", "c"], 3, 300), 2, 20_000_000)
        {
            let evaluator = Evaluator::new(&problem.arena, &problem.goal).unwrap();
            let fails = || {
                models.iter().any(|model| evaluator.counterexample(model, &mut Meter::unlimited()).unwrap().is_some())
            };
            let text = ortho_syntax::print::problem(&problem);
            match verdict {
                Verdict::Proved(_) if fails() => panic!("{text}"),
                Verdict::Proved(_) => proved += 1,
                Verdict::Refuted(_) => {}
                Verdict::Unknown(searched) => assert!(!is_decided, "{text}{searched}"),
            }
        }
        assert!(proved > 10, "{theory}: {proved}");
    }
}

#[test]
fn two_variable_orthomodular_goals_are_always_settled() {
    for (_, answer) in answers(&random_goals(Theory::Oml, &["a", "b"], 6, 400), 2, 1 << 30) {
        assert!(answer.verdict.certificate().is_some(), "{}", ortho_syntax::print::problem(&answer.problem));
    }
}

#[test]
fn goals_full_of_bounds_are_settled() {
    for theory in Theory::all().filter(|theory| theory.is_lattice() && !theory.is_residuated()) {
        for (_, answer) in answers(&random_goals(theory, &["a"], 3, 1500), 2, 1 << 30) {
            assert!(answer.verdict.certificate().is_some(), "{}", ortho_syntax::print::problem(&answer.problem));
        }
    }
}

#[test]
fn certificates_do_not_depend_on_the_threads() {
    let text = random_goals(Theory::Oml, &["a", "b", "c"], 4, 120);
    let certificates = |jobs| {
        answers(&text, jobs, 20_000_000)
            .iter()
            .map(|(_, answer)| answer.verdict.certificate().cloned())
            .collect::<Vec<_>>()
    };
    assert!(certificates(1) == certificates(4));
}

#[test]
fn the_pigeonhole_principle_is_proved_with_thirty_variables() {
    let sits =
        |pigeon: usize| format!("({})", ortho_support::joined((0..5).map(|hole| format!("p{pigeon}_{hole}")), " | "));
    let pairs =
        (0..5).flat_map(|hole| (0..6).flat_map(move |a| (0..a).map(move |b| format!("(p{a}_{hole} & p{b}_{hole})"))));
    let (all, clash) =
        (|count: usize| ortho_support::joined((0..count).map(sits), " & "), ortho_support::joined(pairs, " | "));
    assert_as_stated(
        &["distributive", "boolean"]
            .map(|theory| format!("theory {theory}\ngoal {} <= {clash}\nrefute {} <= {clash}\n", all(6), all(5)))
            .concat(),
    );
}

#[test]
fn limits_give_unknown_and_name_their_flag() {
    let document =
        Document::parse("theory oml\ngoal a <= b, b <= c ==> c = a | (a' & c) | (d & e & c)", Reading::default());
    let verdict = solve(
        document.problem(&document.statements[0]).into(),
        false,
        &Vec::new,
        &Limits { memory: 10, ..limits(1 << 20) },
    )
    .verdict;
    assert!(matches!(&verdict, Verdict::Unknown(searched) if searched.reached(Stop::Memory)), "{verdict:?}");
}

#[test]
fn goals_over_a_finite_free_modular_lattice_are_always_settled() {
    let (mut random, variables) = (fastrand::Rng::with_seed(3), ["a", "b", "c", "d", "e"]);
    let goal = |index| {
        let [x, y, z] = [(); 3].map(|()| random_term(Theory::Modular, &variables, 3, &mut random));
        // One in two is an instance of a law that the modular law alone gives.
        let right =
            if index % 2 == 0 { format!("({x} & {y}) | ({x} & {z})") } else { format!("{x} & ({y} | ({x} & {z}))") };
        format!("goal g{index}: c <= d, d <= e ==> {x} & (({x} & {y}) | {z}) = {right}\n")
    };
    let text = format!("theory modular\n{}", (0..200).map(goal).collect::<String>());
    for (_, answer) in answers(&text, 2, 1 << 32) {
        assert!(answer.verdict.certificate().is_some(), "{}", ortho_syntax::print::problem(&answer.problem));
    }
}

#[test]
fn both_model_searches_find_the_same_smallest_size() {
    use ortho_models::{Guided, Target, Walk};
    use ortho_support::search::{Progress, Search};
    let size = |search: &mut dyn Search<Countermodel>| loop {
        match search.step(&mut Meter::unlimited()).unwrap() {
            Progress::Found(Countermodel::Tables { model, .. }) => break Some(model.size),
            Progress::More => {}
            _ => break None,
        }
    };
    let mut sizes = std::collections::BTreeSet::new();
    for theory in [Theory::Lattice, Theory::Modular, Theory::Ol, Theory::Oml] {
        let library =
            Library::new(Document::parse(&random_goals(theory, &["a", "b", "c"], 3, 400), Reading::default()));
        for problem in (0..400).map(|index| library.problem(index)) {
            let targets = [(); 2].map(|()| Target::new(problem.clone(), 1));
            targets.iter().for_each(|target| target.ceiling.set(9));
            let walked = size(&mut Walk::new(&targets[0]).unwrap());
            assert_eq!(size(&mut Guided::new(&targets[1])), walked, "{}", ortho_syntax::print::problem(problem));
            sizes.insert(walked);
        }
    }
    assert!(sizes.len() > 3, "{sizes:?}");
}
