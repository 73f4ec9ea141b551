//! A proof by the rules of order step by step, for one that cannot be made into calculations.

use super::{Claim, Exposition, Reason};
use crate::shorten::{law_name, rule_name};
use hashbrown::HashMap;
use ortho_check::format::{Rule, Source, Step};
use ortho_evidence::{Elaborator, Loaded};
use ortho_logic::{Clause, Formula, Problem};
use std::collections::BTreeSet;

/// The steps that the claim needs, without those that only respell a term, each with what it says.
fn essential(problem: &Problem, loaded: &Loaded, goal: &Clause, steps: &[Step]) -> Vec<Row> {
    let mut classes = Elaborator::new(problem.theory, problem.arena.clone());
    let facts: Vec<_> = steps.iter().map(|step| classes.literals((loaded.term(step.0), loaded.term(step.1)))).collect();
    let first: HashMap<_, _> = facts.iter().enumerate().rev().map(|(position, fact)| (*fact, position)).collect();
    let premises = |position: usize| {
        let cited = steps[position].3.iter().map(|&premise| facts[premise as usize]);
        cited
            .filter(|fact| fact[0] != fact[1] && facts[position][0] != facts[position][1])
            .map(|fact| first[&fact])
            .collect::<Vec<_>>()
    };
    let mut open: Vec<_> = goal.claim.inequalities().into_iter().map(|pair| first[&classes.literals(pair)]).collect();
    let (claims, mut needed) = (open.clone(), BTreeSet::new());
    while let Some(position) = open.pop() {
        open.extend(needed.insert(position).then(|| premises(position)).into_iter().flatten());
    }
    let numbers: HashMap<_, _> = needed.iter().copied().zip(0..).collect();
    let renumbered = |position: usize| {
        let Step(left, right, rule, _) = &steps[position];
        Step(*left, *right, rule.clone(), premises(position).iter().map(|premise| numbers[premise]).collect())
    };
    let line = |position| Row { step: renumbered(position), is_claim: claims.contains(&position) };
    needed.into_iter().map(line).collect()
}

/// A proof of more steps than `SHORT` has its routine steps merged, up to `LEAP` of them in a line.
const SHORT: usize = 6;
const LEAP: usize = 8;

/// One line of a proof: a step, whose premises are lines, and whether the claim asks for it.
struct Row {
    step: Step,
    is_claim: bool,
}

/// Merges steps by the laws of join, meet and complement into the like steps that cite them.
fn merged(steps: Vec<Row>) -> Vec<Row> {
    let is_routine = |step: &Step| matches!(step.2, Rule::Join | Rule::Meet | Rule::Flip);
    let (mut uses, mut is_needed) = (vec![0; steps.len()], vec![steps.len() <= SHORT; steps.len()]);
    for Row { step, .. } in &steps {
        for &premise in &step.3 {
            uses[premise as usize] += 1;
            is_needed[premise as usize] |= !is_routine(step);
        }
    }
    // For each step: the lines that stand for it, and the routine steps between them and it.
    let (mut lines, mut cited): (_, Vec<(BTreeSet<u32>, usize)>) = (Vec::new(), Vec::new());
    for (position, Row { mut step, is_claim }) in steps.into_iter().enumerate() {
        let premises = || step.3.iter().map(|&premise| &cited[premise as usize]);
        let from: Vec<_> = premises().flat_map(|premise| premise.0.iter().copied()).collect();
        let hidden: usize = premises().map(|premise| premise.1).sum();
        let is_minor = uses[position] == 1 || (uses[position] > 1 && from.len() <= 1 && hidden < 2);
        if is_routine(&step) && is_minor && !is_needed[position] && !is_claim && hidden < LEAP {
            cited.push((from.into_iter().collect(), hidden + 1));
        } else {
            step.3 = if hidden > 0 { BTreeSet::from_iter(from).into_iter().collect() } else { from };
            cited.push((BTreeSet::from([lines.len() as u32]), 0));
            lines.push(Row { step, is_claim });
        }
    }
    lines
}

impl Exposition {
    /// Adds a claim for each step. Returns those that the goal asks for.
    pub(super) fn list(&mut self, loaded: &Loaded, goal: &Clause, steps: &[Step]) -> Vec<usize> {
        let (first, mut results) = (self.claims.len(), Vec::new());
        for Row { step: Step(left, right, rule, premises), is_claim } in
            merged(essential(&self.problem, loaded, goal, steps))
        {
            let source = match &rule {
                Rule::Join | Rule::Meet | Rule::Flip | Rule::Congruence => None,
                Rule::Hypothesis(index) => Some(Reason::Hypothesis(*index as usize)),
                Rule::Instance(instance) if let Source::Law(name) = &instance.0 => {
                    Some(Reason::Law(law_name(self.problem.theory, name)))
                }
                Rule::Instance(instance) if let Source::Axiom(index) = instance.0 => {
                    Some(Reason::Axiom(index as usize))
                }
                Rule::Instance(instance) if let Source::Lemma(index) = instance.0 => {
                    Some(Reason::Lemma(index as usize))
                }
                other => Some(Reason::Law(rule_name(other))),
            };
            let reasons = premises.iter().map(|&premise| Reason::Claim(first + premise as usize)).chain(source);
            let claim = self.add(Claim::single(Formula::Le(loaded.term(left), loaded.term(right)), reasons.collect()));
            results.extend(is_claim.then_some(claim));
        }
        results
    }
}
