//! Stepping stones: weaker forms of the goal, proved first and then used as lemmas.
//!
//! Dropping one argument of a meet on the right, or of a join on the left, leaves a statement that
//! is true if the goal is. As a lemma it serves at every instance, which a fact in the table does not.

use super::{Growth, Lacks, Style, Table};
use ortho_check::format::Certificate;
use ortho_evidence::{Builder, Lemma, tree_size};
use ortho_logic::{Arena, Clause, Formula, Node, Problem, Term};
use ortho_support::counted;
use ortho_support::meter::{Meter, Stop};
use ortho_support::scheduler::Scheduler;
use ortho_support::search::{Attempt, Progress, Search};
use std::sync::Arc;

/// Larger claims have too many weaker forms, and of those only the first few are tried.
const TREE_LIMIT: u64 = 120;
const STONE_LIMIT: usize = 24;
/// The share of the goal. The weaker form of rank `n` gets an `n`th of it, and this number has many divisors.
const GOAL_SHARE: u64 = 5040;

/// Terms above `term` if `upwards`, and else below it, the least changed first.
fn loosened(arena: &mut Arena, term: Term, upwards: bool) -> Vec<Term> {
    let (node, mut found) = (arena.node(term), Vec::new());
    let (parts, direction) = match node {
        Node::Not(_) => (arena.arguments(term).to_vec(), !upwards),
        Node::Meet(parts) | Node::Join(parts) => (parts.to_vec(), upwards),
        _ => return found,
    };
    for place in 0..parts.len() {
        for changed in loosened(arena, parts[place], direction) {
            let mut arguments = parts.clone();
            arguments[place] = changed;
            found.push(arena.rebuild(node, &arguments));
        }
    }
    if matches!((node, upwards), (Node::Meet(_), true) | (Node::Join(_), false)) {
        found.extend(parts);
    }
    found
}

/// The goal or a weaker form of it. Its table is built at its first turn.
struct Stone {
    problem: Problem,
    growth: Option<Growth>,
    is_goal: bool,
}

pub struct Stones {
    /// The weaker forms that are open, the closest to the goal first. The goal follows them once it has a lemma.
    open: Scheduler<Stone>,
    goal: Problem,
    lacks: Lacks,
    lemmas: Vec<Arc<Lemma>>,
}

impl Stones {
    /// `None` if the claim is too large.
    pub fn new(problem: &Problem, lacks: Lacks) -> Option<Self> {
        let (mut host, mut claims) = (problem.clone(), Vec::new());
        (tree_size(&host.arena, &problem.goal.claim.terms()) <= TREE_LIMIT).then_some(())?;
        for (low, high) in problem.goal.claim.inequalities() {
            claims.extend(loosened(&mut host.arena, high, true).into_iter().map(|high| Formula::Le(low, high)));
            claims.extend(loosened(&mut host.arena, low, false).into_iter().map(|low| Formula::Le(low, high)));
        }
        let mut open = Scheduler::default();
        for (claim, number) in claims.into_iter().zip(1..) {
            let name = format!("{}_weakened_{number}", problem.goal.name);
            let problem = host.with_goal(&Clause::new(&name, problem.goal.hypotheses.clone(), claim));
            open.add("weaker form", 0, Stone { problem, growth: None, is_goal: false });
        }
        Some(Self { open, goal: problem.clone(), lacks, lemmas: Vec::new() })
    }
}

impl Search<Certificate> for Stones {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Certificate>, Stop> {
        // The closer a form is to the goal, the more it is worth.
        for (task, rank) in self.open.iter_mut().take(STONE_LIMIT).zip(1..).filter(|(task, _)| !task.search.is_goal) {
            task.share = GOAL_SHARE / rank;
        }
        let turn = self.open.turn(meter, |stone, meter| {
            let is_first = stone.growth.is_none();
            let growth = match &mut stone.growth {
                Some(growth) => growth,
                none => {
                    let mut table = Table::new(Builder::new(stone.problem.clone()), &[], meter)?;
                    table.lacks = self.lacks;
                    let style = if stone.is_goal { Style::MATCHING } else { Style::USUAL };
                    none.insert(Growth::new(table, &self.lemmas, style))
                }
            };
            Ok((growth.step(meter)?, is_first))
        });
        let Some((place, outcome)) = turn else { return Ok(Progress::Exhausted) };
        match outcome? {
            (Progress::More, _) => {}
            (done, _) if self.open[place].search.is_goal => return Ok(done),
            // The first step uses the laws of lattices alone, and what they give is no lemma.
            (Progress::Found(certificate), false) => {
                self.lemmas.push(Arc::new(Lemma { problem: self.open.remove(place).problem, certificate }));
                self.open.retain(|stone| !stone.is_goal);
                self.open.add("goal", GOAL_SHARE, Stone { problem: self.goal.clone(), growth: None, is_goal: true });
            }
            _ => drop(self.open.remove(place)),
        }
        Ok(Progress::More)
    }

    fn report(&self) -> Vec<Attempt> {
        let words = format!("{} of the goal as lemmas", counted(self.lemmas.len(), "weaker form"));
        Vec::from_iter((!self.lemmas.is_empty()).then(|| Attempt::new("stones", self.lemmas.len(), words)))
    }
}
