//! Heyting, fuzzy and substructural logics: their laws, their kinds of countermodel, and random goals.

use crate::support::{Folder, ok, run};
use fastrand::Rng;
use serde_json::{Value, json};

fn answer(theory: &str, statement: &str) -> Value {
    let folder = Folder::with("goal.ortho", format!("theory {theory}\n{statement}\n"));
    let answer = folder.run("ortho prove goal.ortho --timeout 200 --json --certs certs").exits(0).objects().remove(0);
    folder.ok("ortho-check certs; ortho check certs --against goal.ortho");
    answer
}

#[test]
fn each_logic_settles_its_standard_laws() {
    ok("ortho prove $ROOT/examples/logics.ortho --timeout 200 --certs certs; ortho-check certs");
}

#[test]
fn a_verdict_names_the_theory_and_not_its_laws() {
    let found = answer("kleene", "axiom idle: x <= x\ngoal a'' = a");
    assert_eq!([&found["theory"], &found["unused_axioms"]], [&json!("kleene"), &json!(["idle"])]);
    assert_eq!(answer("mine extends lattice", "axiom x = 0\ngoal a = b")["theory"], "mine");
}

#[test]
fn a_wide_kripke_frame_needs_no_tables() {
    // It says that no world has seven incomparable successors.
    let part = |number| {
        let others: Vec<_> = (0..7).filter(|&other| other != number).map(|other| format!("p{other}")).collect();
        format!("(p{number} -> {})", others.join(" | "))
    };
    let found = answer("heyting", &format!("refute {} = 1", (0..7).map(part).collect::<Vec<_>>().join(" | ")));
    assert_eq!((&found["countermodel"]["kripke"]["worlds"], &found["countermodel"]["size"]), (&json!(8), &Value::Null));
}

#[test]
fn a_long_chain_and_the_integers_need_no_tables() {
    let power = "def p(x) := x * x * x * x\nrefute p(p(p(p(p(a))))) = a * p(p(p(p(p(a)))))";
    assert!(answer("mv", power)["countermodel"]["chain"][0].as_u64().unwrap() > 1024);
    let found = answer("abelian_l_group", "refute a <= a + a")["countermodel"].take();
    assert!(found["assignment"]["a"].as_i64().unwrap() < 0 && found["integers"]["&"] == "min", "{found}");
    run("ortho draw --theory abelian_l_group -e 'refute a <= a + a'")
        .says("refuted in abelian_l_group by the integers");
}

#[test]
fn the_order_of_a_long_product_does_not_matter() {
    let names: Vec<_> = (0..18).map(|place| format!("x{place}")).collect();
    let arrows: Vec<_> = names.windows(2).rev().map(|pair| format!("({} -> {})", pair[0], pair[1])).collect();
    answer("residuated", &format!("goal {} <= x0 -> x17", arrows.join(" * ")));
}

#[test]
fn the_classes_have_the_published_numbers_of_models() {
    for (theory, counts) in [
        ("heyting", "1 1 1 2 3"),
        ("de_morgan", "1 1 1 3 1"),
        ("lambek", "1 1 3 20 149"),
        ("commutative_lambek", "1 1 3 16 100"),
        ("integral_lambek", "1 1 2 9 49"),
        ("abelian_l_group", "1 0 0 0 0"),
    ] {
        assert_eq!(ok(&format!("ortho generate {theory} --size 1..5 | awk '{{ print $2 }}' | xargs")), counts);
    }
}

fn term(operators: &[&str], leaves: &[&str], depth: usize, random: &mut Rng) -> String {
    if depth == 0 || random.usize(..6) == 0 {
        return leaves[random.usize(..leaves.len())].into();
    }
    let [a, b] = [(); 2].map(|()| term(operators, leaves, depth - 1, random));
    format!("({a} {} {b})", operators[random.usize(..operators.len())])
}

#[test]
fn random_goals_are_settled_as_the_small_models_have_it() {
    let (logic, signed) = (&["&", "|", "*", "->", "->"][..], &["a", "b", "c", "a'", "b'"][..]);
    let (divisions, plain) = (&["&", "|", "*", "\\", "/"][..], &["a", "b", "1"][..]);
    for (theory, operators, leaves, depth, hypotheses, count, sizes) in [
        ("heyting", logic, signed, 4, 2, 200, 7),
        ("godel", logic, signed, 4, 2, 200, 7),
        ("mv", logic, signed, 4, 2, 200, 7),
        ("bl", logic, signed, 4, 0, 120, 6),
        ("kleene", &logic[..2], signed, 3, 2, 100, 6),
        ("lambek", divisions, plain, 2, 0, 40, 4),
        ("commutative_lambek", divisions, plain, 2, 0, 40, 4),
    ] {
        let mut random = Rng::with_seed(1);
        let mut relation = |depth| [(); 2].map(|()| term(operators, leaves, depth, &mut random)).join(" <= ");
        let goal = |index| {
            let given = (0..index % (hypotheses + 1)).map(|_| relation(depth - 1)).collect::<Vec<_>>().join(", ");
            format!("goal g{index}: {given}{} {}\n", if given.is_empty() { "" } else { " ==>" }, relation(depth))
        };
        let folder =
            Folder::with("goals.ortho", format!("theory {theory}\n{}", (0..count).map(goal).collect::<String>()));
        let answers = folder.run("ortho prove goals.ortho --no-lemmas --timeout 200 --json").exits(1).objects();
        let listing = format!("for size in $(seq {sizes}); do ortho generate {theory} --size $size; done > models");
        let rows = folder.run(&format!("{listing}; ortho scan goals.ortho --models models --json")).objects();
        for answer in &answers {
            let fails = rows.iter().any(|row| row["name"] == answer["name"] && row["holds"] == false);
            let is_large = answer["countermodel"]["size"].as_u64().is_none_or(|size| size > sizes);
            let expected = if fails || (answer["verdict"] == "refuted" && is_large) { "refuted" } else { "proved" };
            assert_eq!(answer["verdict"], expected, "{theory}: {answer}");
        }
        assert_eq!(answers.len(), count);
        assert!(answers.iter().any(|answer| answer["verdict"] == "proved"), "{theory}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_published_goals_of_these_logics_are_settled() {
    let files = "iltp.ortho $CORPUS/wide/fuzzy.ortho $CORPUS/../cases/language/{long-products,sat-150}.ortho";
    let script =
        format!("grep -v 'SYJ202_1_0[12]' $CORPUS/wide/iltp.ortho > iltp.ortho; ortho prove {files} --timeout 200");
    run(&script).exits(0).says("253 of 253 as stated");
}

#[test]
fn an_intermediate_logic_is_given_by_its_axiom() {
    for (axiom, goal) in [
        ("x' | x'' = 1", "(a & b)' = a' | b'"),
        ("x' | x'' = 1", "(a | b)'' = a'' | b''"),
        ("x | (x -> (y | y')) = 1", "(a -> (((b -> c) -> b) -> b)) -> a = a"),
    ] {
        assert_eq!(answer("heyting", &format!("axiom {axiom}\ngoal {goal}"))["verdict"], "proved");
    }
}
