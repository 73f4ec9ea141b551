//! Which strategies a problem gets, by the features of its clauses.
//!
//! `schedules.txt` has a list for each class. `benches/run tune` writes it: each strategy is the one that solves the most
//! further problems for its work, on half of the TPTP problems of the benchmark.

use crate::strategy::{Ordering, Strategy};
use ortho_evidence::clauses::{Clausal, ClauseId, Ledger};
use ortho_logic::Formula;

/// The turns of plain Knuth-Bendix completion. Equations get the first, which is enough for the free group, since its rules
/// make the clearest countermodel. Every schedule ends with the second, so that it has a complete strategy.
const COMPLETION: [u64; 2] = [1_000_000, 30_000_000];

/// A strategy, and the work of one turn. A strategy with several turns goes on where it has stopped.
#[derive(Clone, Copy)]
pub struct Slot {
    pub strategy: Strategy,
    pub work: u64,
}

/// Whether the step says that an operation is commutative.
fn is_commutativity(ledger: &Ledger, step: ClauseId) -> bool {
    let arena = &ledger.problem.arena;
    ledger.sides(step).is_some_and(|[left, right]| match (arena.arguments(left), arena.arguments(right)) {
        (&[x, y], swapped) => swapped == [y, x] && arena.is_var(x) && arena.is_var(y),
        _ => false,
    })
}

/// The name of the schedule for these clauses.
pub fn class(clausal: &Clausal) -> &'static str {
    let ledger = &clausal.ledger;
    let clauses = || clausal.clauses().map(|step| ledger.literals(step));
    let is_equation = |&literal: &_| matches!(ledger.atom(literal), Formula::Eq(..));
    let is_horn = clauses().all(|literals| literals.iter().filter(|literal| literal.is_positive()).count() <= 1);
    match (is_horn, clauses().flatten().any(is_equation)) {
        _ if clauses().all(|literals| matches!(literals, [only] if is_equation(only))) => {
            if clausal.clauses().any(|step| is_commutativity(ledger, step)) { "commutative" } else { "equations" }
        }
        (true, true) => "horn-equality",
        (true, false) => "horn",
        (false, true) => "general-equality",
        (false, false) => "general",
    }
}

/// The schedule of a class. Each line of the file has a class, the work in millions, and a strategy.
pub fn slots(class: &str) -> Vec<Slot> {
    let slot = |line: &str| {
        let (work, strategy) = line.strip_prefix(class)?.strip_prefix(' ')?.split_once(' ')?;
        Some(Slot { strategy: strategy.parse().ok()?, work: 1_000_000 * work.parse::<u64>().ok()? })
    };
    let strategy = Strategy { ordering: Ordering::KboUnary, ..Strategy::default() };
    let [first, last] = COMPLETION.map(|work| Slot { strategy, work });
    let first = matches!(class, "commutative" | "equations").then_some(first);
    first.into_iter().chain(include_str!("schedules.txt").lines().filter_map(slot)).chain([last]).collect()
}
