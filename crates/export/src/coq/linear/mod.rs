//! Steps by linear arithmetic. The library beside this file runs the checker's rule inside Coq, and proves that what
//! it accepts holds in every BL- or MV-algebra.
//!
//! A step is elaborated over one term for each class that the checker identifies. The rule's case splits may then
//! come in another order than in the certificate, so the cases are found anew.

mod data;

use super::prelude::Prelude;
use data::Data;
use hashbrown::{HashMap, HashSet};
use ortho_check::format::{self, Case, Formula};
use ortho_check::linear::{self, Assumption, Domain};
use ortho_evidence::Simplex;
use ortho_logic::{Arena, Node, Term};
use ortho_support::joined;
use ortho_support::meter::Meter;
use std::collections::BTreeMap;
use std::time::Duration;

/// The files, each after those that it requires.
const FILES: [(&str, &str); 9] = [
    ("Weak", include_str!("Weak.v")),
    ("Hoops", include_str!("Hoops.v")),
    ("Prime", include_str!("Prime.v")),
    ("Farkas", include_str!("Farkas.v")),
    ("Depth", include_str!("Depth.v")),
    ("Levels", include_str!("Levels.v")),
    ("OrdinalSum", include_str!("OrdinalSum.v")),
    ("Walk", include_str!("Walk.v")),
    ("Rule", include_str!("Rule.v")),
];

/// The library as modules of a file that has `Structures.v`, `ZArith` and `Lia` above them.
pub fn library() -> String {
    let module = |(name, text): (&str, &str)| {
        // Its first line requires what stands above it here.
        let text = text.split_once('\n').map_or("", |lines| lines.1);
        let text = text.replace("From Ortho.Linear ", "").replace("Require Import", "Import");
        format!("\nModule {name}.\n{text}End {name}.\n")
    };
    format!("Require Bool List Permutation.\n{}", FILES.map(module).concat())
}

/// An operation's name in the library, its term in a certificate, and its arguments.
type Operation = (&'static str, fn([u32; 2]) -> format::Term, [Term; 2]);

fn operator(node: Node) -> Option<Operation> {
    match node {
        Node::Meet(parts) => Some(("Hoops.Meet", format::Term::Meet, parts)),
        Node::Join(parts) => Some(("Hoops.Join", format::Term::Join, parts)),
        Node::Product(parts) => Some(("Hoops.Product", format::Term::Product, parts)),
        Node::Residuum(parts) => Some(("Hoops.Residuum", format::Term::Residuum, parts)),
        _ => None,
    }
}

enum Task {
    Evaluate(Term),
    Compare([Term; 2]),
}

/// What the rule does in each case, in its order.
fn tasks(arena: &Arena, relations: &[[Term; 2]]) -> Vec<Task> {
    let (mut tasks, mut seen) = (Vec::new(), HashSet::<_>::from([Term::ONE, Term::ZERO]));
    for &[low, high] in relations {
        let mut stack = vec![(high, false), (low, false)];
        while let Some((term, is_ready)) = stack.pop() {
            if is_ready {
                tasks.push(Task::Evaluate(term));
            } else if seen.insert(term) {
                stack.push((term, true));
                stack.extend(operator(arena.node(term)).iter().flat_map(|op| [(op.2[1], false), (op.2[0], false)]));
            }
        }
        tasks.push(Task::Compare([low, high]));
    }
    tasks
}

/// The terms of a step, numbered as `Walk.v` expects them.
struct Numbered {
    terms: Vec<Term>,
    numbers: HashMap<Term, u32>,
}

impl Numbered {
    fn new(arena: &Arena, tasks: &[Task]) -> Self {
        let mut terms = vec![Term::ONE, Term::ZERO];
        terms.extend(tasks.iter().filter_map(|task| if let Task::Evaluate(term) = task { Some(term) } else { None }));
        terms.sort_by_key(|&term| operator(arena.node(term)).is_some());
        Self { numbers: terms.iter().copied().zip(0..).collect(), terms }
    }

    fn steps(&self, arena: &Arena, tasks: &[Task]) -> Option<String> {
        let (mut data, mut rest) = (Data::default(), None);
        for task in tasks.iter().rev() {
            let mut number = |term: Term| data.number(self.numbers[&term]);
            let (head, mut parts) = match *task {
                Task::Compare(sides) if rest.is_none() => ("Walk.Claim", sides.map(number).to_vec()),
                Task::Compare(sides) => ("Walk.Premise", sides.map(number).to_vec()),
                Task::Evaluate(term) => match operator(arena.node(term)) {
                    None => ("Walk.Unknown", vec![number(term)]),
                    Some((name, _, [a, b])) => {
                        let [result, a, b] = [term, a, b].map(number);
                        ("Walk.Applied", vec![result, data.node(name, &[]), a, b])
                    }
                },
            };
            parts.extend(rest);
            rest = Some(data.node(head, &parts));
        }
        Some(data.text(rest?))
    }

    /// The comparisons that the rule makes on each branch of its case tree. A branch is keyed by which of its
    /// assumptions are strict.
    fn questions(
        &self,
        arena: &Arena,
        relations: &[[Term; 2]],
        is_mv: bool,
        meter: &Meter,
    ) -> Option<BTreeMap<Vec<bool>, Vec<Case>>> {
        let written = |&term: &Term| match operator(arena.node(term)) {
            Some((_, make, parts)) => make(parts.map(|part| self.numbers[&part])),
            None if term == Term::ONE => format::Term::One,
            None if term == Term::ZERO => format::Term::Zero,
            None => format::Term::Var(String::new()),
        };
        let terms: Vec<_> = self.terms.iter().map(written).collect();
        let formulas: Vec<_> = relations.iter().map(|[a, b]| Formula::Le(self.numbers[a], self.numbers[b])).collect();
        let conditions: Vec<_> =
            formulas.iter().zip(1..).map(|(formula, number)| (formula, number < formulas.len())).collect();
        let (mut simplex, mut questions) = (Simplex::default(), BTreeMap::<_, Vec<_>>::new());
        let mut advise = |assumed: &[Assumption], form: &_| {
            if meter.is_over(Duration::ZERO) {
                return Err(ortho_check::Error::Stopped);
            }
            let case = simplex.advise(assumed, form)?;
            questions.entry(assumed.iter().map(|assumption| assumption.1).collect()).or_default().push(case.clone());
            Ok(case)
        };
        let domain = if is_mv { Domain::Mv } else { Domain::Bl };
        let open = linear::open_case(&terms, domain, &conditions, &|_| Ok(()), &mut advise).ok()?;
        open.is_none().then_some(questions)
    }
}

/// The tree of the cases. A sequence of assumptions sorts before its extensions, so it is built from the last.
fn cases(questions: BTreeMap<Vec<bool>, Vec<Case>>) -> String {
    let (mut data, mut trees) = (Data::default(), HashMap::new());
    let closed = data.node("Walk.Closed", &[]);
    let mut tree = closed;
    for (path, asked) in questions.into_iter().rev() {
        tree = asked.iter().rev().fold(closed, |rest, case| {
            let Some((answer, factors)) = case else {
                let branch = |answer| trees.remove(&[&path[..], &[answer]].concat()).unwrap_or(closed);
                return data.node("Walk.Split", &[true, false].map(branch));
            };
            let mut factors: Vec<_> = factors.iter().map(|&(place, by)| [path.len() as u32 - place, by]).collect();
            factors.sort_unstable();
            let sum = factors.iter().fold(data.node("Walk.NoFactor", &[]), |others, numbers| {
                let [place, by] = numbers.map(|number| data.number(number));
                data.node("Walk.Factor", &[place, by, others])
            });
            let answer = data.node(if *answer { "true" } else { "false" }, &[]);
            data.node("Walk.Forced", &[answer, sum, rest])
        });
        trees.insert(path, tree);
    }
    data.text(tree)
}

/// The proof of the last relation from proofs of the others. `None` if the numbers grow too large, or the time is up.
pub fn inference(
    arena: &Arena,
    is_mv: bool,
    relations: &[[Term; 2]],
    mut premises: impl Iterator<Item = String>,
    name: impl Fn(Term) -> String,
    prelude: &mut Prelude,
    meter: &Meter,
) -> Option<String> {
    let tasks = tasks(arena, relations);
    let numbered = Numbered::new(arena, &tasks);
    let data = [numbered.steps(arena, &tasks)?, cases(numbered.questions(arena, relations, is_mv, meter)?)];
    let data = joined(data.map(|text| prelude.shared(text)), " ");
    let accepted = prelude.shared(format!("(@eq_refl bool true <: @eq bool (Walk.accepts {is_mv} {data}) true)"));
    let rule = prelude.shared(format!("@Rule.linear_{} A' S' E' _", if is_mv { "mv" } else { "bl" }));
    let elements: String = numbered.terms[2..].iter().map(|&term| format!("(@cons A' {} ", name(term))).collect();
    let reflexive = prelude.rule("equal_reflexive");
    let proofs = tasks.iter().filter_map(|task| match *task {
        Task::Evaluate(term) => operator(arena.node(term)).map(|_| format!("({reflexive} {})", name(term))),
        Task::Compare(_) => premises.next(),
    });
    let (end, [low, high]) = (")".repeat(numbered.terms.len() - 2), relations.last()?.map(&name));
    Some(format!(
        "({rule} {elements}(@nil A'){end} {data} {accepted} {} : @below A' S' {low} {high})",
        joined(proofs, " ")
    ))
}
