//! Turns a proof in a stronger theory into one in a weaker theory, by citing lemmas in the place of the missing laws.

use super::builder::LemmaTable;
use super::{Lemma, assemble};
use ortho_check::format::{Certificate, Evidence, Rule, Source};
use ortho_logic::Problem;
use std::sync::Arc;

/// Each of `laws` proves the law of its name, and is cited in place of it.
pub fn discharged<'a>(
    problem: &Problem,
    proof: &Arc<Lemma>,
    laws: impl Iterator<Item = &'a Arc<Lemma>>,
) -> Certificate {
    let (mut problem, mut lemmas) = (problem.clone(), LemmaTable::default());
    let laws: Vec<_> = laws.map(|law| (&law.problem.goal.name, lemmas.include(&mut problem, law))).collect();
    let last = lemmas.include(&mut problem, proof) as usize;
    lemmas.proofs.truncate(last + 1);
    for proof in &mut lemmas.proofs {
        proof.1 = super::cuts::expanded(&mut problem.arena, std::mem::take(&mut proof.1));
    }
    for step in lemmas.proofs.iter_mut().flat_map(|proof| &mut proof.1) {
        if let Rule::Instance(instance) = &mut step.2
            && let Source::Law(name) = &instance.0
            && let Some(law) = laws.iter().find(|law| law.0 == name)
        {
            instance.0 = Source::Lemma(law.1);
        }
    }
    let steps = lemmas.proofs.pop().map_or(Vec::new(), |proof| proof.1);
    assemble(&problem, lemmas.proofs, Evidence::Proof { lemmas: Vec::new(), steps })
}

/// The certificate of evidence that carries the proofs of these lemmas.
pub fn with_lemmas(problem: &Problem, carried: &[Arc<Lemma>], evidence: Evidence) -> Certificate {
    let (mut problem, mut lemmas) = (problem.clone(), LemmaTable::default());
    carried.iter().for_each(|lemma| _ = lemmas.include(&mut problem, lemma));
    assemble(&problem, lemmas.proofs, evidence)
}
