//! The clauses that a saturation starts from, and the order in which it takes them.

use crate::clause::Assertion;
use crate::flat::{Cell, TRUE};
use crate::relevance;
use crate::signature::Signature;
use crate::strategy::Strategy;
use ortho_evidence::clauses::{ClauseId, Conjecture};
use ortho_logic::{Arena, Clause, Formula, Term};

/// The weight that an input clause gains for each step by which its SInE distance exceeds [`NEAR`].
const DISTANCE_WEIGHT: u32 = 300;
const NEAR: u32 = 2;
/// With fewer input clauses than this, SInE is not used.
const MANY: usize = 150;

/// The clauses to start from.
#[derive(Clone, Default)]
pub struct Inputs {
    pub axioms: Vec<ClauseId>,
    /// The clauses of the negated goal.
    pub denial: Vec<ClauseId>,
    /// Conjectures to work on at once. With any, no clause is split.
    pub conjectures: Vec<Conjecture>,
}

pub struct Input {
    pub step: ClauseId,
    pub cells: Vec<Cell>,
    pub variables: Vec<Term>,
    /// The conjecture whose negation it is a part of.
    pub assertion: Option<Assertion>,
    pub is_from_goal: bool,
}

/// The weight of each input clause with its position, the nearest to the goal first.
pub fn weighed(inputs: &[Input], symbols: usize) -> Vec<(u32, u32)> {
    let mut distances: Vec<_> = distances(inputs, symbols).into_iter().zip(0..).collect();
    distances.sort_unstable();
    let weigh = |(distance, number): (u32, u32)| {
        let wait = distance.checked_sub(NEAR + 1).map_or(0, |far| Strategy::FIRST + (1 + far) * DISTANCE_WEIGHT);
        (wait + (inputs[number as usize].cells.len() as u32).min(Strategy::FIRST - 1), number)
    };
    distances.into_iter().map(weigh).collect()
}

/// The SInE distance of each input clause from the goal.
fn distances(inputs: &[Input], symbols: usize) -> Vec<u32> {
    if inputs.len() < MANY || inputs.iter().all(|input| !input.is_from_goal) {
        return vec![0; inputs.len()];
    }
    let set = |input: &Input| {
        let symbols = input.cells.iter().map(|cell| cell.symbol()).filter(|&symbol| symbol > TRUE);
        Vec::from_iter(std::collections::BTreeSet::from_iter(symbols))
    };
    relevance::distances(&Vec::from_iter(inputs.iter().map(set)), |input| inputs[input].is_from_goal, symbols)
}

/// Flattens a hint, if it is a disjunction of equations and predicates.
pub fn flat_hint(signature: &mut Signature, arena: &Arena, hint: &Clause) -> Option<Vec<Cell>> {
    let (mut literals, mut open) =
        (Vec::new(), Vec::from_iter(hint.hypotheses.iter().map(|hypothesis| (false, hypothesis))));
    open.push((true, &hint.claim));
    while let Some((sign, formula)) = open.pop() {
        match (formula, sign) {
            (Formula::Not(body), _) => open.push((!sign, body)),
            (Formula::Or(parts), true) | (Formula::And(parts), false) => {
                open.extend(parts.iter().map(|part| (sign, part)))
            }
            _ => literals.push((sign, formula)),
        }
    }
    Some(signature.flatten(arena, literals.into_iter())?.0)
}
