//! An order in which variables can be given values that make the hypotheses true.
//!
//! The last variable should stand alone on one side of each hypothesis that has it, so that the others bound it. Its
//! lower bounds must then lie below its upper ones, which is a condition on the others, as in Fourier's elimination.

use hashbrown::{HashMap, HashSet};
use ortho_logic::{Arena, Clause, Formula, Node, Problem, Signed, Term};
use ortho_support::bits::{self, members};
use ortho_support::meter::{Meter, Stop};

/// The conditions that the bounds of one variable may add. Those past it are left to retries.
const DERIVED_LIMIT: usize = 64;
/// The penalty for a condition that can only be tested, where one that asks a variable to commute costs 1.
const LUCK: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Condition {
    Below([Signed; 2]),
    Commute([Signed; 2]),
}

/// What one variable must satisfy, in terms of those before it.
pub struct Choice {
    pub leaf: Term,
    pub lower: Vec<Signed>,
    pub upper: Vec<Signed>,
    pub commuting: Vec<Signed>,
    /// Inequalities that can only be tested.
    pub tests: Vec<[Signed; 2]>,
}

/// A goal in which each variable that a hypothesis defines is replaced by its term.
pub struct Goal {
    pub arena: Arena,
    pub clause: Clause,
    /// The image of each term under that replacement.
    pub images: HashMap<Term, Term>,
    pub terms: Vec<Term>,
    /// The variables, and the applications of `op`s, whose values are free too.
    pub leaves: Vec<Term>,
    /// For each term, the positions of the leaves that its value depends on.
    supports: Vec<Vec<u64>>,
    conditions: Vec<Condition>,
}

pub fn is_leaf(arena: &Arena, term: Term) -> bool {
    matches!(arena.node(term), Node::Var(_) | Node::Op(..))
}

/// The parts that `whole` is the join of.
fn joinands(arena: &Arena, whole: Signed) -> Vec<Signed> {
    let (mut open, mut seen, mut parts) = (vec![whole], HashSet::new(), Vec::new());
    while let Some(part) = open.pop().map(|part| arena.stripped(part)) {
        match arena.joinands(part) {
            _ if !seen.insert(part) || [Signed::ZERO, !Signed::ONE].contains(&part) => {}
            Some(pair) => open.extend(pair),
            None => parts.push(part),
        }
    }
    parts
}

/// The `b` of `a <= (a & b) | (a & b')`.
fn commuting(arena: &Arena, low: Signed, high: Signed) -> Option<Signed> {
    let other = |meet: Signed| {
        let parts = arena.joinands(arena.stripped(!meet))?.map(|part| arena.stripped(!part));
        Some(parts[1 - parts.iter().position(|&part| part == arena.stripped(low))?])
    };
    let [with, without] = arena.joinands(arena.stripped(high))?.map(other);
    with.filter(|&with| Some(!with) == without)
}

/// Conditions that together say `low <= high`.
fn split(arena: &Arena, [low, high]: [Signed; 2], meter: &mut Meter) -> Result<Vec<Condition>, Stop> {
    if let Some(other) = commuting(arena, low, high) {
        return Ok(vec![Condition::Commute([arena.stripped(low), other])]);
    }
    let (mut conditions, highs) = (Vec::new(), joinands(arena, !high));
    for (low, high) in joinands(arena, low).into_iter().flat_map(|low| highs.iter().map(move |&high| (low, !high))) {
        let (above, below) = (joinands(arena, !low), joinands(arena, high));
        meter.spend(200 * (1 + above.len() + below.len()) + above.len() * below.len())?;
        let mut meetands = above.iter().map(|&part| !part).chain([low]);
        if !meetands.any(|part| part == high || below.contains(&part)) {
            conditions.push(Condition::Below([low, high]));
        }
    }
    Ok(conditions)
}

impl Goal {
    pub fn new(problem: &Problem, meter: &mut Meter) -> Result<Self, Stop> {
        let (mut arena, mut images) = (problem.arena.clone(), HashMap::new());
        for (variable, term) in problem.goal.definitions(&arena).0 {
            let order = arena.subterms([term]);
            meter.spend(50 * order.len())?;
            arena.substitute(&order, &mut images);
            images.insert(variable, images[&term]);
        }
        arena.substitute(&arena.subterms(problem.goal.terms()), &mut images);
        let clause = problem.goal.map(&|term| images[&term]);
        let terms = arena.subterms(clause.terms());
        let leaves: Vec<_> = terms.iter().copied().filter(|&term| is_leaf(&arena, term)).collect();
        meter.fits(arena.len() * (leaves.len() / 8 + 100))?;
        meter.spend(arena.len() * (leaves.len() / 64 + 200))?;
        let mut supports = vec![bits::set_of(leaves.len(), []); arena.len()];
        leaves.iter().enumerate().for_each(|(place, leaf)| bits::insert(&mut supports[leaf.index()], place));
        for &term in terms.iter().filter(|&&term| !is_leaf(&arena, term)) {
            let (before, rest) = supports.split_at_mut(term.index());
            arena.arguments(term).iter().for_each(|part| bits::union_with(&mut rest[0], &before[part.index()]));
        }
        let mut conditions = Vec::new();
        for (low, high) in clause.hypotheses.iter().flat_map(Formula::inequalities) {
            conditions.extend(split(&arena, [low.into(), high.into()], meter)?);
        }
        Ok(Self { arena, clause, images, terms, leaves, supports, conditions })
    }

    pub fn support(&self, term: Term) -> &[u64] {
        &self.supports[term.index()]
    }

    /// The side of a condition that is just this leaf or its complement, if the other side lacks the leaf.
    fn isolated(&self, sides: [Signed; 2], leaf: usize) -> Option<usize> {
        (0..2).find(|&side| {
            sides[side].term() == self.leaves[leaf] && !bits::contains(self.support(sides[1 - side].term()), leaf)
        })
    }

    /// Each leaf with its position, in an order that varies from call to call.
    pub fn plan(&self, random: &mut fastrand::Rng, meter: &mut Meter) -> Result<Vec<(usize, Choice)>, Stop> {
        let (mut conditions, mut choices) = (self.conditions.clone(), Vec::new());
        let mut open: Vec<_> = (0..self.leaves.len()).collect();
        random.shuffle(&mut open);
        while !open.is_empty() {
            meter.spend(100 + 5 * self.leaves.len() + 60 * conditions.len())?;
            let mut troubles = vec![0; self.leaves.len()];
            for &condition @ (Condition::Below(sides) | Condition::Commute(sides)) in &conditions {
                for leaf in sides.iter().flat_map(|side| members(self.support(side.term()))) {
                    let is_alone = self.isolated(sides, leaf).is_some();
                    troubles[leaf] += if is_alone { matches!(condition, Condition::Commute(_)).into() } else { LUCK };
                }
            }
            let leaf = open.swap_remove((0..open.len()).min_by_key(|&place| troubles[open[place]]).unwrap_or(0));
            let [lower, upper, commuting] = Default::default();
            let mut choice = Choice { leaf: self.leaves[leaf], lower, upper, commuting, tests: Vec::new() };
            conditions.retain(|&condition| {
                let (Condition::Below(sides) | Condition::Commute(sides)) = condition;
                match (condition, self.isolated(sides, leaf)) {
                    _ if !sides.iter().any(|side| bits::contains(self.support(side.term()), leaf)) => return true,
                    (Condition::Below(_), Some(side)) => {
                        let is_negated = sides[side].is_negated();
                        let bounds = if (side == 0) == is_negated { &mut choice.lower } else { &mut choice.upper };
                        bounds.push(sides[1 - side].negated_if(is_negated));
                    }
                    (Condition::Below(_), None) => choice.tests.push(sides),
                    (Condition::Commute(_), side) => choice.commuting.extend(side.map(|side| sides[1 - side])),
                }
                false
            });
            let pairs = choice.lower.iter().flat_map(|&low| choice.upper.iter().map(move |&high| [low, high]));
            for pair in pairs.take(DERIVED_LIMIT) {
                let new: Vec<_> = split(&self.arena, pair, meter)?;
                meter.spend(new.len() * conditions.len())?;
                conditions.extend(Vec::from_iter(new.into_iter().filter(|new| !conditions.contains(new))));
            }
            choices.push((leaf, choice));
        }
        choices.reverse();
        Ok(choices)
    }
}
