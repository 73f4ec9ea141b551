//! Axioms that leave one element, or none, prove every goal. That is seldom meant, so it gets a warning.

use super::{Answer, Library, Limits, Verdict, solve};
use ortho_evidence::unused;
use ortho_logic::{Clause, Formula, Problem, Term};
use ortho_support::joined;

/// The work of each test. A collapse by a slip takes a few steps, and a model of two elements less.
const WORK: u64 = 20_000_000;
/// More axioms cannot be read within that work, so of those only the ones that the proof uses are tested.
const AXIOM_LIMIT: usize = 1000;
/// The variables that are tried as the constant that was meant.
const SUSPECTS: usize = 8;

/// Whether the axioms give `x = y`, or with `to_nothing` falsehood. `None` if that is not settled quickly.
fn collapses(problem: &Problem, to_nothing: bool, limits: &Limits) -> Option<bool> {
    let mut arena = problem.arena.clone();
    let claim = if to_nothing { Formula::FALSE } else { Formula::Eq(arena.var("x"), arena.var("y")) };
    let test = Problem::extract(problem.theory, &arena, &problem.axioms, &Clause::new("collapse", Vec::new(), claim));
    match solve(
        test.into(),
        false,
        &Vec::new,
        &Limits { work: WORK, shrinks: false, expects_failure: false, hints: Default::default(), ..limits.clone() },
    )
    .verdict
    {
        Verdict::Proved(_) => Some(true),
        Verdict::Refuted(_) => Some(false),
        Verdict::Unknown(_) => None,
    }
}

/// The same axioms with a constant for this variable.
fn with_constant(problem: &Problem, variable: Term) -> Problem {
    let mut changed = problem.clone();
    let values = [(variable, changed.arena.named(&format!("{} ", problem.arena.name_of(variable)), &[]))];
    for axiom in &mut changed.axioms {
        axiom
            .hypotheses
            .iter_mut()
            .chain([&mut axiom.claim])
            .for_each(|formula| *formula = formula.substituted(&mut changed.arena, &values));
    }
    changed
}

fn warning(problem: &Problem, limits: &Limits) -> Option<String> {
    collapses(problem, false, limits)?.then_some(())?;
    let free = problem.arena.variables(problem.axioms.iter().flat_map(|axiom| axiom.free_variables(&problem.arena)));
    let mut suspects: Vec<_> = free
        .into_iter()
        .take(SUSPECTS)
        .filter(|&x| collapses(&with_constant(problem, x), false, limits) == Some(false))
        .map(|x| problem.arena.name_of(x))
        .collect();
    // The last letters of the alphabet are seldom meant as constants.
    if suspects.iter().any(|name| !name.starts_with(['u', 'v', 'w', 'x', 'y', 'z'])) {
        suspects.retain(|name| !name.starts_with(['u', 'v', 'w', 'x', 'y', 'z']));
    }
    let what =
        if collapses(problem, true, limits) == Some(true) { "contradict each other" } else { "leave only one element" };
    let cause = match suspects.first() {
        Some(first) => format!(
            "; {} is a variable, so if a constant is meant, declare it, as in `op {first}`",
            joined(suspects.iter().map(|name| format!("`{name}`")), " or ")
        ),
        None => String::new(),
    };
    Some(format!("the axioms {what}, so every equation follows{cause}"))
}

impl Library {
    /// A warning if the axioms of a proved statement collapse. Each list of axioms is tested once.
    pub(super) fn collapse(&self, index: usize, answer: &Answer, limits: &Limits) -> Option<String> {
        let (Verdict::Proved(lemma), problem) = (&answer.verdict, &*answer.problem) else { return None };
        let (statement, count) = (&self.document.statements[index], problem.axioms.len());
        let has_own = count > statement.title.as_ref().map_or(0, |title| title.laws);
        let idle = unused(&lemma.certificate).1;
        (has_own && idle.len() < count).then_some(())?;
        if count > AXIOM_LIMIT {
            let used = (0..count).filter(|index| idle.binary_search(index).is_err());
            let used = Vec::from_iter(used.map(|index| problem.axioms[index].clone()));
            let part = (used.len() <= AXIOM_LIMIT)
                .then(|| Problem::extract(problem.theory, &problem.arena, &used, &problem.goal));
            return warning(&part?, limits);
        }
        self.tested.lock().ok()?.entry(statement.axioms.clone()).or_insert_with(|| warning(problem, limits)).clone()
    }
}
