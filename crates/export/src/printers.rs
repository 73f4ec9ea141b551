//! Every printer of statements is read back, and must mean the same in random structures.

use crate::latex::math;
use crate::problems::write;
use fastrand::Rng;
use ortho_logic::{Arena, Formula, Problem, Term};
use ortho_support::{mix, stable_hash};
use ortho_syntax::provers::ladr::{self, Program};
use ortho_syntax::provers::{Formulas, Role, Syntax, tptp};
use ortho_syntax::{Document, print};

const SYMBOLS: &str = "theory none\nop f(x)\nop k\npred p(x)\npred q\n";
const SIZE: u64 = 2;

fn formula(depth: usize, random: &mut Rng) -> String {
    let [a, b] = [(); 2].map(|()| match depth {
        0 => ["a", "b", "f(a)", "f(b)", "k"][random.usize(..5)].into(),
        _ => formula(random.usize(..depth), random),
    });
    match random.usize(..7) {
        kind if depth == 0 => {
            [format!("{a} = {b}"), format!("{a} != {b}"), format!("p({a})"), "q".into()][kind % 4].clone()
        }
        kind @ ..3 => format!("({} {a})", ["not", "forall a.", "exists b."][kind]),
        kind => format!("({a} {} {b})", ["and", "or", "implies", "iff"][kind - 3]),
    }
}

/// A structure whose tables are hashes.
struct Structure<'a>(u64, &'a Arena);

impl Structure<'_> {
    fn cell(&self, name: &str, arguments: &[Term], values: &[(Term, u64)]) -> u64 {
        let start = mix(self.0 ^ stable_hash(name.rsplit('_').next().unwrap().as_bytes()));
        arguments.iter().fold(start, |hash, &argument| mix(hash + self.value(argument, values))) % SIZE
    }

    fn value(&self, term: Term, values: &[(Term, u64)]) -> u64 {
        let bound = values.iter().rfind(|value| value.0 == term).map(|value| value.1);
        bound.unwrap_or_else(|| self.cell(self.1.name_of(term), self.1.arguments(term), values))
    }

    fn holds(&self, formula: &Formula, values: &[(Term, u64)]) -> bool {
        let mut parts = formula.parts().iter().map(|part| self.holds(part, values));
        let at = |x: Term, value| self.holds(&formula.parts()[0], &[values, &[(x, value)]].concat());
        match formula {
            Formula::Eq(a, b) | Formula::Le(a, b) => self.value(*a, values) == self.value(*b, values),
            Formula::Holds(name, arguments) => self.cell(name, arguments, values) == 1,
            Formula::Not(_) => parts.all(|part| !part),
            Formula::And(_) => parts.all(|part| part),
            Formula::Or(_) => parts.any(|part| part),
            Formula::Iff(_) => parts.next() == parts.next(),
            Formula::Forall(x, _) => (0..SIZE).all(|value| at(*x, value)),
            Formula::Exists(x, _) => (0..SIZE).any(|value| at(*x, value)),
        }
    }
}

fn whole(problem: &Problem) -> Formula {
    Formula::And(problem.goal.hypotheses.clone()).implies(problem.goal.claim.clone())
}

/// Whether the goal holds, in each of some structures.
fn meaning(problem: &Problem) -> Vec<bool> {
    let variables = problem.goal.free_variables(&problem.arena).into_iter();
    let closed = variables.fold(whole(problem), |body, x| Formula::Forall(x, body.into()));
    (0..64).map(|seed| Structure(seed, &problem.arena).holds(&closed, &[])).collect()
}

fn read(statement: &str) -> Problem {
    let document = Document::parse(&format!("{SYMBOLS}goal {statement}"), Default::default());
    assert_eq!(document.diagnostics, [], "{statement}");
    document.problem(&document.statements[0])
}

fn goal(formulas: Formulas) -> Problem {
    formulas.problem("", formulas.with_role(Role::Goal).next().unwrap().claim.clone())
}

fn read_tptp(text: &str) -> Problem {
    let mut reader = tptp::Reader::default();
    reader.read(&mut tptp::File::new(text).unwrap()).unwrap();
    goal(reader.finish().unwrap())
}

/// As a mathematician reads it: the long arrow is one more connective, and a comma is a conjunction.
fn read_latex(text: &str) -> Problem {
    let words = [
        (r"\;\Longrightarrow\;", "implies"),
        (r",\allowbreak", " and "),
        (r"\iff", "iff"),
        (r"\forall", "forall"),
        (r"\exists", "exists"),
        (r"\ne", "!="),
        (r"\;", " "),
        (r"\text{", ""),
        ("}", ""),
    ];
    read(&words.iter().fold(text.to_owned(), |text, (command, word)| text.replace(command, word)))
}

#[test]
fn what_is_printed_means_the_same() {
    for seed in 0..1500 {
        let random = &mut Rng::with_seed(seed);
        let hypotheses = Vec::from_iter((0..random.usize(..3)).map(|_| formula(random.usize(..3), random)));
        let arrow = if hypotheses.is_empty() { "" } else { " ==> " };
        let problem = read(&format!("{}{arrow}{}", hypotheses.join(", "), formula(random.usize(..4), random)));
        let text = print::clause(&problem.arena, &problem.goal);
        let step = format!(
            "fof(g, conjecture, {}).",
            crate::tstp::Printer { arena: &problem.arena, objects: &[], sorting: None }.closed(&whole(&problem))
        );
        let ladr = write(&problem, Syntax::Ladr).unwrap();
        for (printer, copy) in [
            ("text", read(&text)),
            ("LaTeX", read_latex(&math(&text))),
            ("TPTP", read_tptp(&write(&problem, Syntax::Tptp).unwrap())),
            ("TSTP", read_tptp(&step)),
            ("LADR", goal(ladr::read(&[&ladr], Program::Prover9).unwrap().0)),
        ] {
            assert_eq!(meaning(&copy), meaning(&problem), "{printer}: {text}");
        }
    }
}
