//! Writes the steps of a ledger that the empty clause needs as a certificate.

use super::{ClauseId, Ledger, Literal, Premise, Reason};
use crate::builder::LemmaTable;
use crate::{Lemma, assemble_clauses};
use hashbrown::HashMap;
use ortho_check::format::{self, Certificate, Evidence, Source};
use ortho_logic::{Problem, Term};
use ortho_support::meter::{Meter, Stop};
use std::collections::BTreeMap;
use std::sync::Arc;

/// Proves a law of the problem's theory by the rules of order.
pub type Prover<'a> = &'a dyn Fn(Problem, &mut Meter) -> Result<Option<Arc<Lemma>>, Stop>;

impl Ledger {
    /// The steps that `last` rests on, and itself, in order.
    fn needed(&self, last: ClauseId) -> Vec<usize> {
        let mut is_needed = vec![false; last.0 as usize + 1];
        is_needed[last.0 as usize] = true;
        for index in (0..is_needed.len()).rev() {
            if is_needed[index] {
                self.cited(ClauseId(index as u32)).for_each(|step| is_needed[step.0 as usize] = true);
            }
        }
        (0..is_needed.len()).filter(|&index| is_needed[index]).collect()
    }

    /// The certificate that ends in `empty`. There is none if a law cannot be proved.
    pub fn finish(mut self, empty: ClauseId, prove: Prover, meter: &mut Meter) -> Result<Option<Certificate>, Stop> {
        let (mut lemmas, mut steps, mut places) = (LemmaTable::default(), Vec::new(), HashMap::new());
        let (mut atoms, mut numbers) = (Vec::new(), HashMap::new());
        for index in self.needed(empty) {
            let Self { problem, atoms: all, steps: derived, .. } = &mut self;
            let mut number = |literal: Literal| {
                let atom = *numbers.entry(literal.atom()).or_insert_with(|| {
                    atoms.push(all[literal.atom()].clone());
                    atoms.len() as i32
                });
                if literal.is_positive() { atom } else { -atom }
            };
            let reason = match &derived[index].1 {
                Reason::Axiom(axiom) => format::Reason::Given(Source::Axiom(*axiom as u32)),
                Reason::Lemma(lemma) => format::Reason::Given(Source::Lemma(lemmas.include(problem, lemma))),
                Reason::Law(law) => {
                    let Some(lemma) = prove(Problem::extract(problem.theory, &problem.arena, &[], law), meter)? else {
                        return Ok(None);
                    };
                    format::Reason::Given(Source::Lemma(lemmas.include(problem, &lemma)))
                }
                Reason::Denial(place) => format::Reason::Denial(*place as u32),
                Reason::Total => format::Reason::Total,
                Reason::Connective => format::Reason::Connective,
                Reason::Instance(term) => format::Reason::Instance(term.0),
                Reason::Witness(term) => format::Reason::Witness(term.0),
                Reason::Definition => format::Reason::Definition,
                Reason::Conflict(premises) => {
                    meter.spend(300 * premises.len())?;
                    let written = premises.iter().map(|premise| match premise {
                        Premise::Instance(step, values) => match named(problem, values) {
                            values if values.is_empty() => format::Premise::Step(places[&step.0]),
                            values => format::Premise::Instance(places[&step.0], values),
                        },
                        Premise::Rewrite(equation, from, to) => {
                            format::Premise::Rewrite(number(*equation), number(*from), number(*to))
                        }
                    });
                    format::Reason::Conflict(written.collect())
                }
            };
            places.insert(index as u32, steps.len() as u32);
            steps.push((derived[index].0.iter().copied().map(number).collect(), reason));
        }
        let constants = named(&self.problem, &self.constants);
        let evidence = Evidence::Clauses { lemmas: Vec::new(), constants, atoms: Vec::new(), steps };
        Ok(Some(assemble_clauses(&self.problem, lemmas.proofs, &atoms, evidence)))
    }
}

fn named(problem: &Problem, values: &[(Term, Term)]) -> BTreeMap<String, u32> {
    let changed = values.iter().filter(|(variable, value)| variable != value);
    changed.map(|(variable, value)| (problem.arena.name_of(*variable).to_owned(), value.0)).collect()
}
