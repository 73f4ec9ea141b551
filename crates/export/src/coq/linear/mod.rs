//! Steps by linear arithmetic. The library beside this file runs the checker's rule inside Coq, and proves that what
//! it accepts holds in every BL- or MV-algebra.

mod data;

use super::prelude::Prelude;
use crate::arithmetic::{self, Branch, Task, evaluated, operator, tasks};
use data::Data;
use hashbrown::HashMap;
use ortho_logic::{Arena, Term};
use ortho_support::joined;
use ortho_support::meter::Meter;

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

/// The terms of a step, numbered as `Walk.v` expects them.
struct Numbered {
    terms: Vec<Term>,
    numbers: HashMap<Term, u32>,
}

impl Numbered {
    fn new(arena: &Arena, tasks: &[Task]) -> Self {
        let mut terms = vec![Term::ONE, Term::ZERO];
        terms.extend(evaluated(tasks));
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
                        ("Walk.Applied", vec![result, data.node(&format!("Hoops.{name}"), &[]), a, b])
                    }
                },
            };
            parts.extend(rest);
            rest = Some(data.node(head, &parts));
        }
        Some(data.text(rest?))
    }
}

fn cases(arena: &Arena, relations: &[[Term; 2]], is_mv: bool, meter: &Meter) -> Option<String> {
    let mut data = Data::default();
    let tree = arithmetic::cases(arena, relations, is_mv, meter, |branch| match branch {
        Branch::Closed => data.node("Walk.Closed", &[]),
        Branch::Split(branches) => data.node("Walk.Split", &branches),
        Branch::Forced(answer, factors, rest) => {
            let sum = factors.iter().fold(data.node("Walk.NoFactor", &[]), |others, numbers| {
                let [place, by] = numbers.map(|number| data.number(number));
                data.node("Walk.Factor", &[place, by, others])
            });
            let answer = data.node(&answer.to_string(), &[]);
            data.node("Walk.Forced", &[answer, sum, rest])
        }
    })?;
    Some(data.text(tree))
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
    let data = [numbered.steps(arena, &tasks)?, cases(arena, relations, is_mv, meter)?];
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
