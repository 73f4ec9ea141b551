//! A step by linear arithmetic, as the data on which a proof assistant runs the checker's rule.
//!
//! A step is elaborated over one term for each class that the checker identifies. The rule's case splits may then
//! come in another order than in the certificate, so the cases are found anew.

use hashbrown::{HashMap, HashSet};
use ortho_check::format::{self, Case, Formula};
use ortho_check::linear::{self, Assumption, Domain};
use ortho_evidence::Simplex;
use ortho_logic::{Arena, Node, Term};
use ortho_support::meter::Meter;
use std::collections::BTreeMap;
use std::time::Duration;

/// An operation's name in the libraries, its term in a certificate, and its arguments.
type Operation = (&'static str, fn([u32; 2]) -> format::Term, [Term; 2]);

pub fn operator(node: Node) -> Option<Operation> {
    match node {
        Node::Meet(parts) => Some(("Meet", format::Term::Meet, parts)),
        Node::Join(parts) => Some(("Join", format::Term::Join, parts)),
        Node::Product(parts) => Some(("Product", format::Term::Product, parts)),
        Node::Residuum(parts) => Some(("Residuum", format::Term::Residuum, parts)),
        _ => None,
    }
}

pub enum Task {
    Evaluate(Term),
    Compare([Term; 2]),
}

/// What the rule does in each case, in its order.
pub fn tasks(arena: &Arena, relations: &[[Term; 2]]) -> Vec<Task> {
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

/// The terms that the tasks evaluate.
pub fn evaluated(tasks: &[Task]) -> impl Iterator<Item = Term> {
    tasks.iter().filter_map(|task| if let Task::Evaluate(term) = task { Some(*term) } else { None })
}

/// The comparisons that the rule makes on each branch of its case tree. A branch is keyed by which of its assumptions
/// are strict.
fn questions(
    arena: &Arena,
    relations: &[[Term; 2]],
    is_mv: bool,
    meter: &Meter,
) -> Option<BTreeMap<Vec<bool>, Vec<Case>>> {
    let terms = Vec::from_iter([Term::ONE, Term::ZERO].into_iter().chain(evaluated(&tasks(arena, relations))));
    let numbers = HashMap::<_, u32>::from_iter(terms.iter().copied().zip(0..));
    let written = |&term: &Term| match operator(arena.node(term)) {
        Some((_, make, parts)) => make(parts.map(|part| numbers[&part])),
        None if term == Term::ONE => format::Term::One,
        None if term == Term::ZERO => format::Term::Zero,
        None => format::Term::Var(String::new()),
    };
    let terms: Vec<_> = terms.iter().map(written).collect();
    let formulas: Vec<_> = relations.iter().map(|[a, b]| Formula::Le(numbers[a], numbers[b])).collect();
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

/// A node of the tree of cases, whose parts are a printer's own values.
pub enum Branch<T> {
    Closed,
    Split([T; 2]),
    /// The answer, each assumption that forces it with its factor, and the rest. The assumptions are counted from the
    /// latest, which is the denied answer.
    Forced(bool, Vec<[u32; 2]>, T),
}

/// The tree that shows the last relation from the others. It is `None` if the numbers grow too large, or the time is up.
pub fn cases<T: Copy>(
    arena: &Arena,
    relations: &[[Term; 2]],
    is_mv: bool,
    meter: &Meter,
    mut build: impl FnMut(Branch<T>) -> T,
) -> Option<T> {
    let (closed, mut trees) = (build(Branch::Closed), HashMap::new());
    let mut tree = closed;
    // A sequence of assumptions sorts before its extensions, so the tree is built from the last.
    for (path, asked) in questions(arena, relations, is_mv, meter)?.into_iter().rev() {
        tree = asked.iter().rev().fold(closed, |rest, case| {
            let Some((answer, factors)) = case else {
                let branch = |answer| trees.remove(&[&path[..], &[answer]].concat()).unwrap_or(closed);
                return build(Branch::Split([true, false].map(branch)));
            };
            let mut factors: Vec<_> = factors.iter().map(|&(place, by)| [path.len() as u32 - place, by]).collect();
            factors.sort_unstable();
            build(Branch::Forced(*answer, factors, rest))
        });
        trees.insert(path, tree);
    }
    Some(tree)
}
