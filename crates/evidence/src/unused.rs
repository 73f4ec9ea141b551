//! Finds the hypotheses and axioms that a proof does not use.

use super::Loaded;
use ortho_check::format::{Certificate, Evidence, Reason, Rule, Source};
use std::collections::BTreeSet;

/// The positions of the hypotheses, and of the axioms, that a proof does not use.
pub fn unused(certificate: &Certificate) -> (Vec<usize>, Vec<usize>) {
    let mut hypotheses: BTreeSet<_> = (0..certificate.statement.hypotheses.len()).collect();
    let mut axioms: BTreeSet<_> = (0..certificate.axioms.len()).collect();
    match &certificate.evidence {
        Evidence::Proof { steps, .. } => {
            for step in steps {
                if let Rule::Hypothesis(index) = step.2 {
                    hypotheses.remove(&(index as usize));
                }
            }
        }
        Evidence::Clauses { steps, .. } => {
            for step in steps {
                match step.1 {
                    Reason::Denial(index) => drop(hypotheses.remove(&(index as usize))),
                    Reason::Given(Source::Axiom(index)) => drop(axioms.remove(&(index as usize))),
                    _ => {}
                }
            }
        }
        _ => return Default::default(),
    }
    for step in Loaded::proofs(certificate).flat_map(|proof| proof.1) {
        if let Rule::Instance(instance) = &step.2
            && let Source::Axiom(index) = instance.0
        {
            axioms.remove(&(index as usize));
        }
    }
    (hypotheses.into_iter().collect(), axioms.into_iter().collect())
}
