//! Each printed line is proved at once from what it cites, and from nothing else.

use super::{Claim, Exposition, Line, Reason};
use ortho_check::format::{Certificate, Evidence, Rule};
use ortho_evidence::clauses::NOTATION;
use ortho_logic::{Clause, Formula, Law, Problem, Theory};
use ortho_portfolio::{Batch, Library, Limits, Verdict, solve};
use ortho_syntax::{Document, Reading, print};
use std::time::Duration;

/// About a twentieth of a second of all searches together.
const AT_ONCE: u64 = 50_000_000;

/// The weakest theory with each law.
const LAWS: [(&str, Theory); 9] = [
    ("orthomodular law", Theory::Oml),
    ("Foulis-Holland theorem", Theory::Oml),
    ("commutation", Theory::Oml),
    ("modular law", Theory::Modular),
    ("distributive law", Theory::Distributive),
    ("residuation", Theory::Residuated),
    ("modus ponens", Theory::Residuated),
    ("product over join", Theory::Residuated),
    ("prelinearity", Theory::Mtl),
];

fn limits(work: u64) -> Limits {
    Limits { work, timeout: Duration::from_secs(600), shrinks: false, ..Limits::default() }
}

fn proofs(text: &str, work: u64) -> Vec<(String, Option<Certificate>)> {
    let (library, mut all) = (Library::new(Document::parse(text, Reading::default())), Vec::new());
    let batch = Batch { library: &library, limits: &limits(work), jobs: 1, automatic_lemmas: false };
    let finish = |_, answer: ortho_portfolio::Answer| (answer.problem.goal.name.clone(), answer.proof().cloned());
    let keep = |proof| {
        all.push(proof);
        Ok::<_, ()>(())
    };
    batch.run(finish, keep).unwrap();
    all
}

impl Claim {
    fn clause(&self) -> Clause {
        let (first, last) = (&self.lines[0].formula, &self.lines[self.lines.len() - 1].formula);
        let claim = match self.lines.iter().all(|line| matches!(line.formula, Formula::Eq(..))) {
            _ if self.lines.len() == 1 => first.clone(),
            true => Formula::Eq(first.terms()[0], last.terms()[1]),
            false => Formula::Le(first.terms()[0], last.terms()[1]),
        };
        Clause::new("", self.hypotheses.clone(), claim)
    }
}

/// The line as a file. `is_general` says that each claim holds for all values of its variables.
fn obligation(exposition: &Exposition, (number, line): (usize, &Line), is_general: bool) -> Option<String> {
    let (Exposition { problem, claims, .. }, mut axioms) = (exposition, Vec::new());
    let silent = [Theory::Dmbsl, Theory::Ocbsl, Theory::Lattice, Theory::Ol, Theory::Residuated];
    let (mut theories, mut hypotheses) = (silent.to_vec(), claims[number].hypotheses.clone());
    theories.retain(|&theory| problem.theory.includes(theory));
    // Where the product is the meet, it is written so.
    theories.extend(problem.theory.obeys(Law::Idempotent).then_some(problem.theory));
    for reason in
        line.reasons.iter().cloned().chain((0..number).filter(|&earlier| claims[earlier].is_silent).map(Reason::Claim))
    {
        match reason {
            Reason::Law(name) => {
                theories.push(LAWS.iter().find(|law| law.0 == name).map_or(problem.theory, |law| law.1))
            }
            Reason::Axiom(index) => axioms.push(problem.axioms[index].clone()),
            Reason::Lemma(index) => axioms.push(exposition.lemmas[index].clone()),
            Reason::Hypothesis(index) => hypotheses.push(exposition.hypotheses[index].clone()),
            Reason::Claim(cited) if is_general => axioms.push(claims[cited].clause()),
            Reason::Claim(cited) => hypotheses.push(claims[cited].clause().claim),
            Reason::Fresh(_) => return None,
            Reason::Logic(_) | Reason::Case => {}
        }
    }
    axioms.iter_mut().zip(1..).for_each(|(axiom, number)| axiom.name = format!("cited_{number}"));
    let (theory, goal) = (Theory::joining(&theories).unwrap(), Clause::new("line", hypotheses, line.formula.clone()));
    Some(print::problem(&Problem::extract(theory, &problem.arena, &axioms, &goal)))
}

/// The number of lines, and those that are not proved at once. One that is false is a failure.
fn examine(certificate: &Certificate) -> (usize, Vec<String>) {
    let mut certificate = certificate.clone();
    certificate.axioms.retain(|axiom| axiom.name != NOTATION);
    let (exposition, is_general) =
        (Exposition::new(&certificate), matches!(certificate.evidence, Evidence::Clauses { .. }));
    let lines = exposition
        .claims
        .iter()
        .enumerate()
        .flat_map(|(number, claim)| claim.lines.iter().map(move |line| (number, line)));
    let mut texts: Vec<_> = lines.filter_map(|line| obligation(&exposition, line, is_general)).collect();
    // The last claim must give the statement.
    let (last, goal) = (exposition.claims.len() - 1, &exposition.problem.goal);
    let reasons =
        (0..goal.hypotheses.len()).filter(|_| !is_general).map(Reason::Hypothesis).chain([Reason::Claim(last)]);
    let conclusion =
        Line { formula: exposition.hypotheses[goal.hypotheses.len()].parts()[0].clone(), reasons: reasons.collect() };
    texts.extend(obligation(&exposition, (last, &conclusion), is_general));
    let count = texts.len();
    texts.retain(|text| {
        let document = Document::parse(text, Reading::default());
        assert!(document.diagnostics.is_empty(), "{text}{:?}", document.diagnostics);
        let verdict =
            solve(document.problem(&document.statements[0]).opened().into(), false, &Vec::new, &limits(AT_ONCE))
                .verdict;
        assert!(!matches!(verdict, Verdict::Refuted(_)), "a false line:\n{text}in\n{}", exposition.text(usize::MAX));
        matches!(verdict, Verdict::Unknown(_))
    });
    (count, texts)
}

#[test]
fn each_line_is_proved_at_once_from_what_it_cites() {
    let mut lines = 0;
    for (name, certificate) in proofs(include_str!("../../../../tests/all/proofs.ortho"), u64::MAX) {
        let (count, slow) = examine(&certificate.expect(&name));
        assert!(slow.is_empty(), "{name}:\n{}", slow.join("\n"));
        lines += count;
    }
    assert!(lines > 150, "{lines}");
}

#[test]
#[ignore = "needs the corpus"]
fn each_line_of_the_corpus_is_proved_at_once_from_what_it_cites() {
    let sample: usize = std::env::var("PROOF_SAMPLE").map_or(1, |sample| sample.parse().unwrap());
    let (mut lines, mut slow) = (0, Vec::new());
    for file in ["ql-ol", "ql-woml", "ql-oml", "ql-mol", "wide/mathlib", "wide/fuzzy"] {
        let text =
            std::fs::read_to_string(format!("{}/../../../shared/corpus/{file}.ortho", env!("CARGO_MANIFEST_DIR")))
                .unwrap();
        let kept = text.lines().enumerate().filter(|(number, line)| !line.starts_with("goal") || number % sample == 0);
        let text = ortho_support::joined(kept.map(|line| line.1), "\n");
        for certificate in proofs(&text, 4 * AT_ONCE).into_iter().filter_map(|proof| proof.1) {
            let (count, late) = examine(&certificate);
            lines += count;
            slow.extend(late);
        }
    }
    assert!(slow.is_empty() && lines > 0, "{} of {lines}:\n{}", slow.len(), slow.join("\n"));
}

#[test]
fn a_rule_without_a_meaning_here_is_shown_by_its_name() {
    assert_eq!(crate::shorten::rule_name(&Rule::Flip), "flip rule");
    assert_eq!(crate::shorten::rule_name(&Rule::Hypothesis(1)), "hypothesis rule");
}
