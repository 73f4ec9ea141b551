use super::*;
use crate::model::{Table, well_known};
use fearless_simd::Level;
use ortho_logic::{Formula, Term, random_term};
use ortho_syntax::{Document, Reading};

/// Walks the formula for one assignment.
fn holds(model: &Model, arena: &Arena, formula: &Formula, assignment: &BTreeMap<String, usize>) -> bool {
    let value = |term: &Term| model.values(arena, &[*term], assignment)[term];
    let with = |x: &Term, body: &Formula, value| {
        let mut assignment = assignment.clone();
        assignment.insert(arena.name_of(*x).to_owned(), value);
        holds(model, arena, body, &assignment)
    };
    match formula {
        Formula::Le(a, b) => model.le(value(a), value(b)),
        Formula::Eq(a, b) => value(a) == value(b),
        Formula::Holds(name, arguments) => {
            model.relations[&**name].values[arguments.iter().fold(0, |cell, term| cell * model.size + value(term))] == 1
        }
        Formula::Iff(parts) => holds(model, arena, &parts[0], assignment) == holds(model, arena, &parts[1], assignment),
        Formula::Not(body) => !holds(model, arena, body, assignment),
        Formula::And(parts) => parts.iter().all(|part| holds(model, arena, part, assignment)),
        Formula::Or(parts) => parts.iter().any(|part| holds(model, arena, part, assignment)),
        Formula::Forall(x, body) => (0..model.size).all(|value| with(x, body, value)),
        Formula::Exists(x, body) => (0..model.size).any(|value| with(x, body, value)),
    }
}

fn fails(model: &Model, arena: &Arena, clause: &Clause, assignment: &BTreeMap<String, usize>) -> bool {
    clause.hypotheses.iter().all(|h| holds(model, arena, h, assignment))
        && !holds(model, arena, &clause.claim, assignment)
}

fn random_formula(arena: &mut Arena, depth: usize, random: &mut fastrand::Rng) -> Formula {
    let [a, b] = [(); 2].map(|()| random_term(arena, random.usize(..6), random));
    let x = arena.var(["a", "b"][random.usize(..2)]);
    match (random.usize(..4 + 6 * depth.min(1)), || random_formula(arena, depth - 1, random)) {
        (0, _) => Formula::Le(a, b),
        (1, _) => Formula::Eq(a, b),
        (2, _) => Formula::Eq(x, b),
        (3, _) => {
            let arity = random.usize(..4);
            Formula::Holds(format!("r{arity}").into(), [a, b, x][..arity].to_vec())
        }
        (7, mut part) => part().negated(),
        (8, mut part) => part().iff(part()),
        (4, mut part) => Formula::And(vec![part(), part()]),
        (5, mut part) => Formula::Or(vec![part(), part()]),
        (6, mut part) => Formula::Forall(x, part().into()),
        (_, mut part) => Formula::Exists(x, part().into()),
    }
}

#[test]
fn every_path_counts_what_a_walk_counts() {
    let mut random = fastrand::Rng::with_seed(5);
    for round in 0..400 {
        let mut model = well_known(if round % 40 == 0 { "Pentagon" } else { ["B1", "O6", "B3"][round % 3] }).unwrap();
        let values = (0..model.size.pow(2)).map(|_| random.u16(..model.size as u16)).collect();
        model.operations.insert("f".into(), Table { arity: 2, values });
        for arity in 0..4 {
            let values = (0..model.size.pow(arity as u32)).map(|_| random.u16(..2)).collect();
            model.relations.insert(format!("r{arity}"), Table { arity, values });
        }
        let mut arena = Arena::default();
        let hypotheses = (0..round % 3).map(|_| random_formula(&mut arena, round % 2, &mut random)).collect();
        let clause = Clause::new("c", hypotheses, random_formula(&mut arena, round % 4, &mut random));
        let names: Vec<_> = clause.free_variables(&arena).iter().map(|&x| arena.name_of(x).to_owned()).collect();
        let digits = |code: usize| {
            names.iter().zip(0..).map(|(name, at)| (name.clone(), code / model.size.pow(at) % model.size)).collect()
        };
        let expected = (0..model.size.pow(names.len() as u32))
            .filter(|&code| fails(&model, &arena, &clause, &digits(code)))
            .count();
        let (evaluator, model) = (Evaluator::new(&arena, &clause).unwrap(), Prepared::from(model));
        for level in [Level::new(), Level::baseline(), Level::fallback()] {
            let failures = evaluator.run(&model, Query { all: true, jobs: 1, level }, &mut Meter::unlimited()).unwrap();
            assert_eq!(failures.count, expected as u128, "{}", ortho_syntax::print::clause(&arena, &clause));
            assert_eq!(
                evaluator.assignment(&model, &failures).map(|first| fails(&model, &arena, &clause, &first)),
                (expected > 0).then_some(true)
            );
        }
    }
}

fn compiled(text: &str) -> Evaluator {
    let document = Document::parse(text, Reading::default());
    let problem = document.problem(&document.statements[0]);
    Evaluator::new(&problem.arena, &problem.goal).unwrap()
}

#[test]
fn wide_and_large_models_give_the_closed_form() {
    // In MOn the distributive law fails exactly for three different atoms.
    let law = compiled("goal a & (b | c) = (a & b) | (a & c)");
    for pairs in [7, 20, 31, 32, 100, 130] {
        let (model, atoms) = (Prepared::from(well_known(&format!("MO{pairs}")).unwrap()), 2 * pairs as u128);
        for level in [Level::new(), Level::fallback()] {
            let failures = law.run(&model, Query { all: true, jobs: 2, level }, &mut Meter::unlimited()).unwrap();
            assert_eq!(failures.count, atoms * (atoms - 1) * (atoms - 2));
        }
    }
}

#[test]
fn elimination_and_threads_agree_with_the_plain_nest() {
    let law = compiled("goal (c ->1 d) & (a ->1 b) & ((e ->1 f) & (b ->1 c)) & (d ->1 e) & (f ->1 a) <= a ->1 f");
    let model = Prepared::from(well_known("Peterson").unwrap());
    let (meter, query) = (&mut Meter::unlimited(), Query { all: true, jobs: 2, ..Query::default() });
    let eliminated = law.run(&model, query, meter).unwrap();
    assert!(law.elimination.get().unwrap().is_some() && eliminated.count > 0);
    assert!(fails(&model, &law.arena, &law.clause, &law.assignment(&model, &eliminated).unwrap()));
    let bound = kernel::Bound::new(&model, &law.arena, &law.circuit.tables, query.level);
    assert_eq!(nest::run(&law.nest, &bound, query, meter).unwrap().count, eliminated.count);
}

#[test]
fn a_model_outside_the_theory_is_named_as_that() {
    let reason = |name, theory| violation(&well_known(name).unwrap().into(), theory, &mut Meter::unlimited()).unwrap();
    assert_eq!(reason("MO2", Theory::Mol), None);
    assert_eq!(reason("O6", Theory::Oml).unwrap(), "it breaks the law `orthomodular`");
    assert_eq!(reason("N5", Theory::Ol).unwrap(), "it has no complement");
}
