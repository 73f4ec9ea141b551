use super::crosscheck::{Crosscheck, Outcome};
use super::*;
use ortho_logic::{Clause, Formula, Node, Problem, random_term};
use ortho_syntax::{Document, Reading, Role, print};

fn normal_terms(arena: &mut Arena, roots: &[Term], theory: Theory) -> Vec<Term> {
    Normalized::new(arena, roots, theory, false, &mut Meter::unlimited()).unwrap().terms(arena)
}

/// The normal form, once the checker has accepted its proof.
fn certified(mut problem: Problem, term: Term) -> String {
    let meter = &mut Meter::unlimited();
    let mut normalized = Normalized::new(&problem.arena, &[term], basis(problem.theory), true, meter).unwrap();
    let normal = normalized.terms(&mut problem.arena)[0];
    let text = print::term(&problem.arena, normal);
    problem.goal = Clause::new("t", Vec::new(), Formula::Eq(term, normal));
    let mut proof = Builder::new(problem);
    let equal = normalized.justify(&mut proof, meter).unwrap().equations[0];
    let statement = print::problem(&proof.problem);
    ortho_check::check(&proof.finish(&equal)).unwrap_or_else(|error| panic!("{statement}{error}"));
    text
}

fn normal(theory: Theory, text: &str) -> String {
    let document =
        Document::parse(&format!("op f(x, y)\n{text}"), Reading { theory, bare: Some(Role::Term), for_editor: false });
    let problem = document.problem(&document.statements[0]);
    let term = problem.goal.terms()[0];
    certified(problem, term)
}

#[test]
fn each_theory_has_its_own_normal_form() {
    use Theory::*;
    for (theory, text, expected) in [
        (Ocbsl, "(b & a) | (a & b)' | c", "1"),
        (Ocbsl, "x10 | (x2 | x10'') | 0", "x2 | x10"),
        (Ocbsl, "a | c | (b | a)' | b", "1"),
        (Ocbsl, "a | (a & b)", "a | (a & b)"),
        (Ocbsl, "c | ((b | a)' | (a & a'))'", "a | b | c"),
        (Ocbsl, "f(b | a, 0') & f(a | b, 1)'", "0"),
        (Ocbsl, "f(a, b) | f(b, a)'", "f(a, b) | f(b, a)'"),
        (Dmbsl, "(a & a')' & 1", "a | a'"),
        (Lattice, "a | (a & b)", "a"),
        (Lattice, "a | b | (c & (a | (b & d)))", "a | b"),
        (Lattice, "((a & b) | (a & c)) & a", "(a & b) | (a & c)"),
        (Ol, "a' | b' | (a & (b | c))", "1"),
        (Oml, "a | (a' & (a | b))", "a | (a' & (a | b))"),
        (Mtl, "(a & (a | b)) * c", "a * c"),
    ] {
        assert_eq!(normal(theory, text), expected, "{text} in {theory}");
    }
}

#[test]
fn random_normal_forms_are_certified_and_stable() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..3000 {
        let theory = [Theory::Dmbsl, Theory::Ocbsl, Theory::Ol][round % 3];
        let mut arena = Arena::default();
        let term = random_term(&mut arena, 1 + round % 40, &mut random);
        let goal = Clause::new("t", Vec::new(), Formula::Eq(term, term));
        let text = certified(Problem { theory, arena, axioms: Vec::new(), goal }, term);
        assert!(text.contains('\n') || normal(theory, &text) == text, "{text}");
    }
}

/// The rules applied one by one to trees, with one left out, or with an unsound one added.
fn naive(arena: &mut Arena, term: Term, broken: &str) -> Term {
    let on = |rule: &str| rule != broken;
    let arguments: Vec<_> = arena.arguments(term).to_vec().into_iter().map(|a| naive(arena, a, broken)).collect();
    let negate = |arena: &mut Arena, a: Term| match arena.node(a) {
        Node::Not(inner) if on("A6") => inner,
        Node::Zero if on("A10") => Term::ONE,
        Node::One if on("A11") => Term::ZERO,
        _ => arena.not(a),
    };
    fn items(arena: &Arena, term: Term) -> Vec<Term> {
        if let Node::Join([a, b]) = arena.node(term) { [items(arena, a), items(arena, b)].concat() } else { vec![term] }
    }
    let join = |arena: &mut Arena, pair: Vec<Term>| {
        let mut all = if on("A2") { pair.iter().flat_map(|&side| items(arena, side)).collect() } else { pair };
        all.retain(|&item| item != Term::ZERO || !on("A5"));
        if on("A1") {
            all.sort();
        }
        if on("A3") {
            all.dedup();
        }
        let opposite =
            |item: &Term| if let Node::Not(inner) = arena.node(*item) { items(arena, inner) } else { vec![] };
        let clash = all.iter().map(opposite).any(|inner| {
            !inner.is_empty()
                && on(if inner.len() == 1 { "A7" } else { "A9" })
                && inner.iter().all(|item| all.contains(item))
        });
        if broken == "absorption" {
            let before = all.clone();
            all.retain(|item| !opposite(item).iter().flat_map(opposite).any(|part| before.contains(&part)));
        }
        if clash || (on("A4") && all.contains(&Term::ONE)) { Term::ONE } else { arena.join_all(all) }
    };
    match arena.node(term) {
        Node::Not(_) => negate(arena, arguments[0]),
        Node::Join(_) => join(arena, arguments),
        Node::Meet(_) if on("A8") => {
            let negated = arguments.into_iter().map(|a| negate(arena, a)).collect();
            let dual = join(arena, negated);
            negate(arena, dual)
        }
        node => arena.rebuild(node, &arguments),
    }
}

fn outcomes(normalizer: crosscheck::Normalizer<'_>, count: usize) -> impl Iterator<Item = Outcome> {
    let (check, mut random) = (Crosscheck::new(normalizer, true, 1500), fastrand::Rng::with_seed(7));
    (0..count).map(move |round| {
        let mut arena = Arena::default();
        let term = random_term(&mut arena, 2 + round % 8, &mut random);
        check.run(&mut arena, term)
    })
}

#[test]
fn the_e_graph_agrees_with_the_normalizer() {
    let normalizer = |arena: &mut Arena, terms: &[Term]| normal_terms(arena, terms, Theory::Ocbsl);
    let undecided: Vec<_> = outcomes(&normalizer, 400).filter(|outcome| *outcome != Outcome::Agreed).collect();
    assert!(undecided.len() < 20 && undecided.iter().all(|outcome| *outcome == Outcome::Inconclusive), "{undecided:?}");
}

#[test]
fn the_e_graph_catches_each_broken_rule() {
    for broken in ["", "A1", "A2", "A3", "A4", "A5", "A6", "A7", "A8", "A9", "A10", "A11", "absorption"] {
        let normalizer =
            |arena: &mut Arena, terms: &[Term]| terms.iter().map(|&term| naive(arena, term, broken)).collect();
        let caught =
            outcomes(&normalizer, if broken.is_empty() { 200 } else { 5000 }).find_map(|outcome| match outcome {
                Outcome::Disagreed { input, .. } => Some(input),
                _ => None,
            });
        assert_eq!(caught.is_some(), !broken.is_empty(), "{broken}: {caught:?}");
        assert!(caught.is_none_or(|input| input.len() < 40), "{broken} was not shrunk");
    }
}

#[test]
fn the_fast_algorithm_finds_the_classes_of_the_naive_one() {
    let (mut arena, mut random) = (Arena::default(), fastrand::Rng::with_seed(3));
    let terms: Vec<_> = (0..4000).map(|round| random_term(&mut arena, 1 + round % 14, &mut random)).collect();
    let slow: Vec<_> = terms.iter().map(|&term| naive(&mut arena, term, "")).collect();
    let fast = normal_terms(&mut arena, &terms, Theory::Ocbsl);
    let classes = |keys: Vec<(Term, Term)>| keys.into_iter().collect::<hashbrown::HashSet<_>>().len();
    let both = classes(slow.iter().copied().zip(fast.iter().copied()).collect());
    assert_eq!([&slow, &fast].map(|forms| classes(forms.iter().map(|&form| (form, form)).collect())), [both; 2]);
}

#[test]
fn the_quadratic_families_take_linear_work() {
    for hidden in [false, true] {
        let work = |length: usize| {
            let mut arena = Arena::default();
            let mut term = arena.var("x");
            for index in 0..length {
                let x = arena.var(&format!("x{index}"));
                if hidden {
                    let (not_x, not_term) = (arena.not(x), arena.not(term));
                    let zero = arena.meet(x, not_x);
                    let wrapped = arena.join(zero, not_term);
                    term = arena.not(wrapped);
                }
                term = arena.join(x, term);
            }
            let mut meter = Meter::unlimited();
            let normalized = Normalized::new(&arena, &[term], Theory::Ocbsl, false, &mut meter).unwrap();
            assert_eq!(normalized.forms.items(normalized.roots[0].entry()).len(), length + 1);
            meter.spent()
        };
        assert!(work(50_000) < 11 * work(5_000));
    }
}
