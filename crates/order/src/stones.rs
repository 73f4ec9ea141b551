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
use ortho_support::search::{Progress, Search};
use std::sync::Arc;

/// Larger claims have too many weaker forms, and of those only the first few are tried.
const TREE_LIMIT: u64 = 120;
const STONE_LIMIT: usize = 24;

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

struct Attempt {
    problem: Problem,
    growth: Option<Growth>,
    work: u64,
}

pub struct Stones {
    /// The weaker forms that are open, and last the goal, once it has a lemma.
    attempts: Vec<Attempt>,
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
        let attempt = |(claim, number)| {
            let clause = Clause::new(
                &format!("{}_weakened_{number}", problem.goal.name),
                problem.goal.hypotheses.clone(),
                claim,
            );
            Attempt { problem: host.with_goal(&clause), growth: None, work: 0 }
        };
        Some(Self {
            attempts: claims.into_iter().zip(1..).map(attempt).collect(),
            goal: problem.clone(),
            lacks,
            lemmas: Vec::new(),
        })
    }
}

impl Search<Certificate> for Stones {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Certificate>, Stop> {
        let goal = self.attempts.len().checked_sub(1).filter(|_| !self.lemmas.is_empty());
        let open = (0..self.attempts.len()).filter(|&place| place < STONE_LIMIT || Some(place) == goal);
        let Some(place) = open.min_by_key(|&place| self.attempts[place].work) else { return Ok(Progress::Exhausted) };
        let (attempt, before, is_goal) = (&mut self.attempts[place], meter.spent(), Some(place) == goal);
        let is_first = attempt.growth.is_none();
        let growth = match &mut attempt.growth {
            Some(growth) => growth,
            none => {
                let mut table = Table::new(Builder::new(attempt.problem.clone()), &[], meter)?;
                table.lacks = self.lacks;
                none.insert(Growth::new(table, &self.lemmas, if is_goal { Style::MATCHING } else { Style::USUAL }))
            }
        };
        let progress = growth.step(meter)?;
        // The closer a form is to the goal, the more it is worth.
        attempt.work += (meter.spent() - before) * if is_goal { 1 } else { 1 + place as u64 };
        match progress {
            Progress::More => {}
            done if is_goal => return Ok(done),
            // The first step uses the laws of lattices alone, and what they give is no lemma.
            Progress::Found(certificate) if !is_first => {
                let problem = self.attempts.remove(place).problem;
                self.attempts.truncate(self.attempts.len() - usize::from(goal.is_some()));
                self.lemmas.push(Arc::new(Lemma { problem, certificate }));
                self.attempts.push(Attempt { problem: self.goal.clone(), growth: None, work: 0 });
            }
            _ => drop(self.attempts.remove(place)),
        }
        Ok(Progress::More)
    }

    fn report(&self) -> String {
        if self.lemmas.is_empty() {
            String::new()
        } else {
            format!("{} of the goal as lemmas", counted(self.lemmas.len(), "weaker form"))
        }
    }
}
