//! Statements, the inferences between them, and the cheapest proof of each.
//!
//! An inference may have premises that are not proved yet. When one is proved, or proved more cheaply, the gain
//! travels to all that rests on it (Knuth, "A generalization of Dijkstra's algorithm", 1977).

use super::rules::Statement;
use hashbrown::HashMap;
use ortho_logic::Term;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The cost of a statement without a proof.
pub const OPEN: u32 = u32::MAX;

/// The cost of an argument of a step. A term adds one of the others: the theorem has it, or it must be built.
pub const ARGUMENT: u32 = 2;
pub const STATED_TERM: u32 = 1;
pub const NEW_TERM: u32 = 3;
/// A position in [`ProofGraph::goals`].
pub type GoalId = usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum By {
    Hypothesis(usize),
    /// A position in the database.
    Assertion(usize),
}

pub struct Inference {
    pub by: By,
    pub values: Vec<Term>,
    pub premises: Vec<GoalId>,
    pub conclusion: GoalId,
    /// The cost of this inference alone, without its premises.
    pub cost: u32,
}

pub struct Goal {
    pub statement: Statement,
    pub cost: u32,
    /// Positions of inferences: those that conclude it, the cheapest of them, and those that need it.
    pub ways: Vec<usize>,
    best: usize,
    users: Vec<usize>,
    /// The number of rounds of search that it has had.
    pub rounds: u32,
}

#[derive(Default)]
pub struct ProofGraph {
    pub goals: Vec<Goal>,
    pub inferences: Vec<Inference>,
    ids: HashMap<Statement, GoalId>,
}

impl ProofGraph {
    pub fn find(&self, statement: Statement) -> Option<GoalId> {
        self.ids.get(&statement).copied()
    }

    pub fn id(&mut self, statement: Statement) -> GoalId {
        *self.ids.entry(statement).or_insert_with(|| {
            self.goals.push(Goal { statement, cost: OPEN, ways: Vec::new(), best: 0, users: Vec::new(), rounds: 0 });
            self.goals.len() - 1
        })
    }

    pub fn cost(&self, id: GoalId) -> u32 {
        self.goals[id].cost
    }

    /// The last inference in the cheapest proof of a goal that has one.
    pub fn best(&self, id: GoalId) -> &Inference {
        &self.inferences[self.goals[id].best]
    }

    pub fn add(&mut self, inference: Inference) {
        let is_same =
            |&way: &usize| self.inferences[way].by == inference.by && self.inferences[way].values == inference.values;
        if inference.premises.contains(&inference.conclusion)
            || self.goals[inference.conclusion].ways.iter().any(is_same)
        {
            return;
        }
        let (number, mut queue) = (self.inferences.len(), BinaryHeap::new());
        inference.premises.iter().for_each(|&premise| self.goals[premise].users.push(number));
        self.goals[inference.conclusion].ways.push(number);
        self.inferences.push(inference);
        queue.extend(self.gain(number));
        while let Some(Reverse((cost, way))) = queue.pop() {
            let goal = self.inferences[way].conclusion;
            if cost < self.cost(goal) {
                (self.goals[goal].cost, self.goals[goal].best) = (cost, way);
                queue.extend(self.goals[goal].users.iter().filter_map(|&user| self.gain(user)));
            }
        }
    }

    /// The cost of a proof that ends in this inference, if that is less than its conclusion has.
    fn gain(&self, way: usize) -> Option<Reverse<(u32, usize)>> {
        let Inference { premises, conclusion, cost, .. } = &self.inferences[way];
        let total = premises.iter().fold(*cost, |sum, &premise| sum.saturating_add(self.cost(premise)));
        (total < self.cost(*conclusion)).then_some(Reverse((total, way)))
    }

    /// The goals in the cheapest proof of `root`, each after its premises.
    pub fn proof(&self, root: GoalId) -> Vec<GoalId> {
        let (mut seen, mut order, mut open) = (hashbrown::HashSet::new(), Vec::new(), vec![(root, false)]);
        while let Some((id, is_expanded)) = open.pop() {
            if is_expanded {
                order.push(id);
            } else if seen.insert(id) {
                open.push((id, true));
                open.extend(self.best(id).premises.iter().map(|&premise| (premise, false)));
            }
        }
        order
    }
}
