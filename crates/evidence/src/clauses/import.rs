//! An earlier goal as a lemma: its proof by clauses is copied in, with its fresh symbols made fresh again.

use super::{ClauseId, Ledger, Literal, Premise, Reason};
use crate::certificate::rename_symbols;
use crate::{Lemma, Loaded};
use hashbrown::HashMap;
use ortho_check::format::{self, Certificate, Evidence, Source};
use std::sync::Arc;

/// The lemma at this position of a proof by clauses, with a separate certificate.
fn inner_lemma(certificate: &Certificate, lemmas: &[(format::Clause, Vec<format::Step>)], index: usize) -> Arc<Lemma> {
    let (statement, steps) = lemmas[index].clone();
    let evidence = Evidence::Proof { lemmas: lemmas[..index].to_vec(), steps };
    let certificate = Certificate::new(
        &certificate.theory,
        certificate.terms.clone(),
        certificate.axioms.clone(),
        statement,
        evidence,
    );
    Lemma { problem: Loaded::problem(&certificate).0, certificate }.into()
}

impl Ledger {
    /// The step that states a lemma, whose axioms must be among this problem's.
    pub fn import(&mut self, lemma: &Arc<Lemma>) -> Option<ClauseId> {
        let stated = lemma.problem.with_goal(&lemma.problem.goal);
        let goal = stated.goal.copied(&stated.arena, self.arena());
        let mut certificate = lemma.certificate.clone();
        let Evidence::Clauses { constants, .. } = &certificate.evidence else {
            let literals = self.disjunction(&goal);
            return Some(self.add(literals, Reason::Lemma(lemma.clone())));
        };
        let known = stated.operations().into_iter().chain(stated.predicates()).map(|(name, _)| (name.clone(), name));
        let mut names: HashMap<_, _> = known.collect();
        self.taken.extend(names.keys().cloned());
        let (conjecture, arena) = (self.conjecture(&goal), &self.problem.arena);
        for &(variable, witness) in &conjecture.witnesses {
            if let format::Term::Op(name, _) = &certificate.terms[*constants.get(arena.name_of(variable))? as usize] {
                names.insert(name.clone(), arena.name_of(witness).to_owned());
            }
        }
        let mut rename =
            |name: &mut String| *name = names.entry(name.clone()).or_insert_with(|| self.fresh("k")).clone();
        rename_symbols(&mut certificate, &mut rename);
        let proof = self.copy(&certificate, conjecture.whole, &conjecture.denial)?;
        Some(self.established(proof))
    }

    /// Copies the steps, each with `whole` as a further literal if it rests on the denial.
    fn copy(&mut self, certificate: &Certificate, whole: Literal, denial: &[ClauseId]) -> Option<ClauseId> {
        let Evidence::Clauses { lemmas, atoms, steps, .. } = &certificate.evidence else { return None };
        let loaded = Loaded::new(certificate, self.arena());
        let atoms: Vec<_> = atoms.iter().map(|atom| self.literal(loaded.formula(atom))).collect();
        let literal = |&literal: &i32| atoms[literal.unsigned_abs() as usize - 1].negated_if(literal < 0);
        let mut copies: Vec<ClauseId> = Vec::new();
        for (literals, reason) in steps {
            let mut literals: Vec<_> = literals.iter().map(literal).collect();
            let reason = match reason {
                format::Reason::Denial(place) => {
                    copies.push(denial[*place as usize]);
                    continue;
                }
                format::Reason::Given(Source::Axiom(index)) => {
                    let wanted = loaded.clause(&certificate.axioms[*index as usize]);
                    Reason::Axiom(self.problem.axioms.iter().position(|axiom| axiom.says_the_same(&wanted))?)
                }
                format::Reason::Given(Source::Lemma(index)) => {
                    Reason::Lemma(inner_lemma(certificate, lemmas, *index as usize))
                }
                format::Reason::Total => Reason::Total,
                format::Reason::Connective => Reason::Connective,
                format::Reason::Instance(term) => Reason::Instance(loaded.term(*term)),
                format::Reason::Witness(term) => Reason::Witness(loaded.term(*term)),
                format::Reason::Definition => Reason::Definition,
                format::Reason::Conflict(premises) => {
                    let copied = premises.iter().map(|premise| match premise {
                        format::Premise::Step(step) => Some(copies[*step as usize].into()),
                        format::Premise::Instance(step, named) => {
                            Some(Premise::Instance(copies[*step as usize], loaded.substitution(self.arena(), named)))
                        }
                        format::Premise::Rewrite(by, from, to) => {
                            Some(Premise::Rewrite(literal(by), literal(from), literal(to)))
                        }
                        _ => None,
                    });
                    let copied = copied.collect::<Option<Vec<_>>>()?;
                    let rests = |premise: &Premise| matches!(premise, Premise::Instance(step, _) if self.literals(*step).last() == Some(&whole));
                    literals.extend((literals.is_empty() || copied.iter().any(rests)).then_some(whole));
                    Reason::Conflict(copied)
                }
                _ => return None,
            };
            copies.push(self.add(literals, reason));
        }
        copies.pop().filter(|&last| self.literals(last) == [whole])
    }
}
