use super::*;
use ortho_syntax::{Document, Reading};

fn problems(text: &str) -> Vec<Problem> {
    let document = Document::parse(text, Reading { theory: Theory::Mol, ..Reading::default() });
    assert_eq!(document.diagnostics, []);
    document.statements.iter().map(|statement| document.problem(statement)).collect()
}

/// Whether a batch in each of these dimensions finds a countermodel, and how many trials met the hypotheses.
fn search(problem: &Problem, dimensions: impl IntoIterator<Item = usize>) -> (bool, usize) {
    let meter = &mut Meter::unlimited();
    let mut spans = Spans::new(problem, meter).unwrap();
    let is_refuted = dimensions.into_iter().any(|dimension| spans.batch(dimension, meter).unwrap().is_some());
    (is_refuted, spans.tested.iter().sum())
}

#[test]
fn hypotheses_are_met_by_construction() {
    for hypotheses in [
        "a <= b, b <= c, c <= d, d <= e",
        "a _|_ b, b _|_ c, c _|_ d, d _|_ e, e _|_ a",
        "a C b, b C c, c C d, a C d, a | c C e",
        "a <= b | c, b & d <= e, e _|_ f",
        "a = b | c', d <= a, e = a & f, d C f",
        "a | b <= c & d', c <= e",
    ] {
        let problem = &problems(&format!("goal {hypotheses} ==> a & b <= a"))[0];
        assert_eq!(search(problem, [5; 6]), (false, 6 * BATCH), "{hypotheses}");
    }
}

#[test]
fn hypotheses_leave_room_for_a_failure() {
    for problem in problems(
        "goal a C b, b C c ==> a C c
goal a _|_ b, b _|_ c, c _|_ d, d _|_ e, e _|_ a ==> a C c or b C d or c C e or d C a or e C b
goal 0 < a, a < b, b < c, c < 1, d C b ==> d C a or d C c",
    ) {
        assert!(search(&problem, [4; 60]).0, "{}", ortho_syntax::print::problem(&problem));
    }
}

#[test]
#[ignore = "needs the corpus"]
fn no_theorem_of_the_corpus_fails_among_subspaces() {
    let text =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../../shared/corpus/ql-all.ortho")).unwrap();
    let (mut theorems, mut tested) = (0, 0);
    for problem in problems(&text) {
        let (is_refuted, trials) = search(&problem, 1..=4);
        // The search takes no notice of axioms, and the weakly distributive one fails in a plane.
        let fails = |axiom| search(&problem.with_goal(axiom), [2; 20]).0;
        assert!(!is_refuted || problem.axioms.iter().any(fails), "{}", problem.goal.name);
        (theorems, tested) = (theorems + 1, tested + trials);
    }
    assert!(theorems > 1100 && tested > 3 * BATCH * theorems, "{tested} trials of {theorems}");
}
