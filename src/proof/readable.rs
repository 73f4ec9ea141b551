//! Proofs for people: numbered steps, each with its reason.

use super::{Elaborator, Loaded};
use crate::support::joined;
use crate::syntax::print::Printer;
use crate::term::{Lit, Problem};
use hashbrown::HashMap;
use ortho_check::format::{Certificate, Rule, Source, Step};
use std::collections::BTreeSet;

/// The steps that the claim needs, without those that only respell a term, each with what it says.
fn essential(problem: &Problem, loaded: &Loaded, steps: &[Step]) -> Vec<(Step, [Lit; 2])> {
    let mut classes = Elaborator::new(problem.theory, problem.arena.clone());
    let facts: Vec<_> = steps.iter().map(|step| classes.literals((loaded.term(step.0), loaded.term(step.1)))).collect();
    let first: HashMap<_, _> = facts.iter().enumerate().rev().map(|(position, fact)| (*fact, position)).collect();
    let premises = |position: usize| {
        let cited = steps[position].3.iter().map(|&premise| facts[premise as usize]);
        cited.filter(|fact| fact[0] != fact[1] && facts[position][0] != facts[position][1]).map(|fact| first[&fact]).collect::<Vec<_>>()
    };
    let mut open: Vec<_> = problem.goal.claim.inequalities().into_iter().map(|pair| first[&classes.literals(pair)]).collect();
    let mut needed = BTreeSet::new();
    while let Some(position) = open.pop() {
        open.extend(needed.insert(position).then(|| premises(position)).into_iter().flatten());
    }
    let numbers: HashMap<_, _> = needed.iter().copied().zip(0..).collect();
    let renumbered = |position: usize| {
        let Step(left, right, rule, _) = &steps[position];
        Step(*left, *right, rule.clone(), premises(position).iter().map(|premise| numbers[premise]).collect())
    };
    needed.into_iter().map(|position| (renumbered(position), facts[position])).collect()
}

/// The proof of the statement, after the `def` lines that its terms need. Lemmas are cited by
/// name and stated at the end. At most `limit` steps are written.
pub fn readable(certificate: &Certificate, limit: usize) -> String {
    let proofs: Vec<_> = Loaded::proofs(certificate).collect();
    let Some(&(_, all_steps)) = proofs.last() else { return String::new() };
    let (problem, loaded) = Loaded::problem(certificate);
    let (all_steps, facts): (Vec<_>, Vec<_>) = essential(&problem, &loaded, all_steps).into_iter().unzip();
    let steps = &all_steps[..all_steps.len().min(limit)];
    let instances = || steps.iter().filter_map(instance);
    let lemma_index = |source: &Source| if let Source::Lemma(index) = source { Some(*index as usize) } else { None };
    let cited: BTreeSet<_> = instances().filter_map(|instance| lemma_index(&instance.0)).collect();
    let lemmas: Vec<_> = cited.into_iter().map(|index| loaded.clause(proofs[index].0)).collect();
    let indices =
        steps.iter().flat_map(|step| [step.0, step.1]).chain(instances().flat_map(|used| used.1.values().copied()));
    let roots: Vec<_> =
        indices.map(|index| loaded.term(index)).chain(lemmas.iter().flat_map(|lemma| lemma.terms())).collect();
    let printer = Printer::new(&problem.arena, &roots);
    let term = |index: u32| printer.term(loaded.term(index));
    let mut text = printer.definitions.clone();
    let width = steps.len().to_string().len();
    for (number, Step(left, right, rule, premises)) in (1..).zip(steps) {
        let reason = match rule {
            _ if facts[number - 1][0] == facts[number - 1][1] => "the same term".into(),
            Rule::Hypothesis(index) => format!("hypothesis {}", index + 1),
            Rule::Join | Rule::Meet if is_chain(&steps[number - 1], facts[number - 1], &facts) => "transitivity".into(),
            Rule::Join => "laws of join".into(),
            Rule::Meet => "laws of meet".into(),
            Rule::Flip => "contraposition".into(),
            Rule::Instance(instance) => {
                let source = match &instance.0 {
                    Source::Law(name) => format!("{name} law"),
                    Source::Axiom(index) => format!("axiom {}", problem.axioms[*index as usize].name),
                    other => format!("lemma {}", lemma_index(other).map_or("", |index| &proofs[index].0.name)),
                };
                let values = joined(instance.1.iter().map(|(name, &value)| format!("{name} := {}", term(value))), ", ");
                if values.is_empty() { source } else { format!("{source} at {values}") }
            }
            _ => "congruence".into(),
        };
        let from = if premises.is_empty() { "" } else { ", from " };
        let premises = joined(premises.iter().map(|premise| premise + 1), " ");
        text += &format!("{number:>width$}. {} <= {}   [{reason}{from}{premises}]\n", term(*left), term(*right));
    }
    if steps.len() < all_steps.len() {
        text += &format!("and {} more steps\n", all_steps.len() - steps.len());
    }
    text.extend(lemmas.iter().map(|lemma| format!("lemma {}: {}\n", lemma.name, printer.clause(lemma))));
    text
}

fn instance(step: &Step) -> Option<&(Source, std::collections::BTreeMap<String, u32>)> {
    if let Rule::Instance(instance) = &step.2 { Some(instance) } else { None }
}

/// Whether the premises, end to end, lead from the step's left side to its right side.
fn is_chain(step: &Step, [left, right]: [Lit; 2], facts: &[[Lit; 2]]) -> bool {
    let mut links: Vec<_> = step.3.iter().map(|&premise| facts[premise as usize]).collect();
    if step.2 == Rule::Join {
        links.reverse();
    }
    links.len() > 1 && links.iter().try_fold(left, |at, link| (link[0] == at).then_some(link[1])) == Some(right)
}

/// The positions of the hypotheses, and of the axioms, that a proof does not use.
pub fn unused(certificate: &Certificate) -> (Vec<usize>, Vec<usize>) {
    let Some((statement, steps)) = Loaded::proofs(certificate).last() else { return Default::default() };
    let mut hypotheses: BTreeSet<_> = (0..statement.hypotheses.len()).collect();
    let mut axioms: BTreeSet<_> = (0..certificate.axioms.len()).collect();
    for step in steps {
        if let Rule::Hypothesis(index) = step.2 {
            hypotheses.remove(&(index as usize));
        }
    }
    for used in Loaded::proofs(certificate).flat_map(|proof| proof.1).filter_map(instance) {
        if let Source::Axiom(index) = used.0 {
            axioms.remove(&(index as usize));
        }
    }
    (hypotheses.into_iter().collect(), axioms.into_iter().collect())
}
