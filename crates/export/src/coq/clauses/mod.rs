//! Prints an elaborated proof by clauses as one term, in which a `let` binds each step.

mod fresh;

use super::logic::{Logic, NODE_LIMIT};
use super::prelude::{Prelude, ProofTerm};
use super::subject::Subject;
use super::text::{Text, operation_name};
use crate::elaboration::exported;
use fresh::ANY;
use ortho_check::format::Certificate;
use ortho_evidence::elaborated::{
    ClauseProof, Conflict, DerivedClause, FreshSymbol, Justification, LocalProof, LogicalRule, Unit,
};
use ortho_evidence::{Cited, Stated};
use ortho_logic::{Clause, Formula};
use ortho_support::meter::Meter;

struct ClausePrinter<'a> {
    logic: Logic<'a>,
    subject: &'a Subject,
    proof: &'a ClauseProof,
    /// The number of the unit whose conflict is being printed.
    supposed: Option<usize>,
}

impl ClausePrinter<'_> {
    fn local(&mut self, proof: &LocalProof) -> Option<String> {
        match proof {
            LocalProof::Known(number) => {
                Some(format!("{}{number}'", if self.supposed == Some(*number) { 'u' } else { 'f' }))
            }
            LocalProof::Reflexivity(term) => self.logic.reflexivity(*term),
            LocalProof::DoubleNegation(inner) => {
                let denied = self.logic.formula(&inner.0.clone().negated())?;
                Some(format!("(fun z' : {denied} => z' {})", self.local(&inner.1)?))
            }
            LocalProof::Converted(equivalence, number) => {
                let (proof, known) =
                    (self.logic.equivalence(equivalence, &[])?, self.local(&LocalProof::Known(*number))?);
                self.logic.across(equivalence.sides.each_ref(), true, &proof, &known)
            }
        }
    }

    fn locals(&mut self, proofs: &[LocalProof]) -> Option<Vec<String>> {
        proofs.iter().map(|proof| self.local(proof)).collect()
    }

    /// `False`, from the proofs of a formula and of its negation.
    fn refuted(&mut self, proof: &str, negation: &LocalProof) -> Option<String> {
        Some(format!("({} {proof})", self.local(negation)?))
    }

    /// Coq's statement of an axiom or a lemma has its conjunctions flattened, so they are split and gathered.
    fn input(&mut self, cited: &Cited, clause: &Clause, proofs: &[LocalProof]) -> Option<String> {
        let Stated { variables, claims, .. } = Stated::plain(self.logic.arena, clause);
        let mut proof = self.logic.prelude.cited(cited) + &self.logic.terms(&variables)?;
        for (hypothesis, whole) in clause.hypotheses.iter().zip(self.locals(&proofs[..clause.hypotheses.len()])?) {
            proof.extend(self.logic.split(hypothesis, whole)?.iter().map(|part| format!(" {part}")));
        }
        let parts = self.logic.split(&Formula::And(claims), format!("({proof})"))?;
        let claim = self.logic.gathered(&clause.claim, &mut parts.into_iter())?;
        self.refuted(&claim, proofs.last()?)
    }

    fn claim(&mut self, proof: &LocalProof) -> Option<String> {
        let (claim, whole) = (&self.proof.goal.claim, self.local(proof)?);
        let (claims, parts) =
            (Formula::And(claim.conjuncts().into_iter().cloned().collect()), self.logic.split(claim, whole)?);
        let proof = self.logic.gathered(&claims, &mut parts.into_iter())?;
        Some(match claims.parts() {
            [Formula::Not(_)] => format!("({proof} n')"),
            [only] if *only == Formula::FALSE => proof,
            _ => format!("(n' {proof})"),
        })
    }

    fn logical(&mut self, step: usize, rule: LogicalRule, formula: &Formula, proofs: &[LocalProof]) -> Option<String> {
        let (mut minors, logic, parts) = (self.locals(proofs)?, &mut self.logic, formula.parts());
        let major = minors.remove(0);
        let chosen = |logic: &mut Logic, term| Some(format!("w{step}'{}", logic.terms(logic.arena.arguments(term))?));
        let (function, argument) = match (rule, formula) {
            (LogicalRule::And(place), _) => (minors.pop()?, logic.projection(parts, place, major)?),
            (LogicalRule::Or, _) => (logic.folded("neither", &[formula], minors, "(fun z' : False => z')")?, major),
            (LogicalRule::Iff(side), _) => {
                (minors.pop()?, logic.across([&parts[0], &parts[1]], side == 0, &major, &minors[0])?)
            }
            (LogicalRule::Forall(term), _) => (minors.pop()?, format!("({major} {})", logic.term(term)?)),
            (LogicalRule::Exists(term), _) => (minors.pop()?, format!("({} {major})", chosen(logic, term)?)),
            (LogicalRule::NotAnd, _) => (major, logic.folded("@conj", &[formula], minors, "I")?),
            (LogicalRule::NotOr(place), _) => (major, logic.injection(parts, place, minors.pop()?)?),
            (LogicalRule::NotIff(true), _) => (major, logic.folded("both_true", &[formula], minors, "")?),
            (LogicalRule::NotIff(false), _) => {
                for (proof, side) in minors.iter_mut().zip(parts) {
                    *proof += &logic.stability(&[], side)?;
                }
                (major, logic.folded("both_false", &[formula], minors, "")?)
            }
            (LogicalRule::NotForall(term), Formula::Forall(variable, body)) => {
                let (lemma, property) = (logic.classical("exception A'"), logic.property(*variable, body)?);
                let stability = logic.stability(&[*variable], body)?;
                (format!("{} ({lemma} {property}{stability} {major})", chosen(logic, term)?), minors.pop()?)
            }
            (LogicalRule::NotExists(term), Formula::Exists(variable, body)) => (
                major,
                format!("(@ex_intro A' {} {} {})", logic.property(*variable, body)?, logic.term(term)?, minors[0]),
            ),
            _ => return None,
        };
        Some(format!("({function} {argument})"))
    }

    fn conflict(&mut self, conflict: &Conflict) -> Option<String> {
        match conflict {
            Conflict::Instance(step, values, proofs) => {
                Some(format!("(k{step}'{} {})", self.logic.terms(values)?, self.locals(proofs)?.join(" ")))
            }
            Conflict::Rewrite(rewrite) => {
                let ((equivalence, proofs), given) = (&**rewrite, self.locals(&rewrite.1[..2])?);
                let (proof, side) = (self.logic.equivalence(equivalence, &given)?, self.local(&proofs[2])?);
                let rewritten = self.logic.across(equivalence.sides.each_ref(), true, &proof, &side)?;
                self.refuted(&rewritten, &proofs[3])
            }
        }
    }

    fn resolution(&mut self, units: &[Unit], last: &Conflict) -> Option<String> {
        let (mut text, mut open) = (String::new(), 0);
        for Unit { number, supposed, conflict, derived } in units {
            self.supposed = Some(*number);
            let refutation =
                format!("(fun u{number}' : {} => {})", self.logic.formula(supposed)?, self.conflict(conflict)?);
            text += &if let Formula::Not(_) = supposed {
                open += 1;
                format!("{refutation} (fun f{number}' : {} =>\n  ", self.logic.formula(derived)?)
            } else {
                format!("let f{number}' : {} := {refutation} in\n  ", self.logic.formula(derived)?)
            };
        }
        self.supposed = None;
        Some(text + &self.conflict(last)? + &")".repeat(open))
    }

    fn step(&mut self, step: usize, DerivedClause { variables, assumptions, proof }: &DerivedClause) -> Option<String> {
        let mut binders = self.logic.binders(variables);
        self.logic.mentioned.clear();
        for (number, assumption) in assumptions.iter().enumerate() {
            binders += &format!(" (f{number}' : {})", self.logic.formula(assumption)?);
        }
        let proof = match proof {
            Justification::Input(cited, clause, proofs) => self.input(cited, clause, proofs)?,
            Justification::Hypothesis(index, negation) => {
                let hypotheses = &self.proof.goal.hypotheses;
                let first = hypotheses[..*index].iter().flat_map(Formula::conjuncts).count();
                let proof =
                    self.logic.gathered(&hypotheses[*index], &mut (first..).map(|place| format!("h{place}'")))?;
                self.refuted(&proof, negation)?
            }
            Justification::Claim(proof) => self.claim(proof)?,
            Justification::Totality(sides, proofs) => {
                let proofs = self.locals(proofs)?.join(" ");
                format!("{}{} {proofs}", self.logic.prelude.rule("comparable"), self.logic.terms(sides)?)
            }
            Justification::Logical(rule, formula, proofs) => self.logical(step, *rule, formula, proofs)?,
            Justification::OperationDefinition(body, negation) => {
                self.logic.reflexivity(*body).and_then(|proof| self.refuted(&proof, negation))?
            }
            Justification::PredicateDefinition(equivalence, negation) => {
                self.logic.equivalence(equivalence, &[]).and_then(|proof| self.refuted(&proof, negation))?
            }
            Justification::Tautology([proof, negation]) => {
                self.local(proof).and_then(|proof| self.refuted(&proof, negation))?
            }
            Justification::Resolution(units, last) => self.resolution(units, last)?,
        };
        // Any value serves for a variable that the clause does not mention.
        let text = Text::explicit(self.logic.arena);
        let mut others = self.logic.arena.variables(self.logic.mentioned.iter().copied());
        others.sort();
        let others = others.into_iter().filter(|other| !variables.contains(other));
        let others: String = others.map(|other| format!("let {} := {ANY} in ", text.variable(other))).collect();
        Some(format!("let k{step}'{binders} : False :=\n  {others}{proof} in\n"))
    }

    /// The statement's proof from `refutation`, which may use `n'`, the opposite of the claim.
    fn conclusion(&mut self, is_denied: bool, refutation: &str) -> Option<String> {
        let Stated { variables, hypotheses, claims, .. } = &self.subject.goal;
        let mut binders = self.logic.binders(variables);
        for (index, hypothesis) in hypotheses.iter().enumerate() {
            binders += &format!(" (h{index}' : {})", self.logic.formula(hypothesis)?);
        }
        let whole = Formula::And(claims.clone());
        let (claim, stability) = (self.logic.formula(&whole)?, self.logic.stability(&[], &whole)?);
        let body = match &claims[..] {
            [Formula::Not(body)] => format!("fun n' : {} =>\n{refutation}", self.logic.formula(body)?),
            _ if !is_denied || *claims == [Formula::FALSE] => format!("False_ind {claim}{stability} (\n{refutation})"),
            _ => format!(
                "{} {claim}{stability} (fun n' : not {claim} =>\n{refutation})",
                self.logic.classical("by_contradiction")
            ),
        };
        Some(if binders.is_empty() { body } else { format!("fun{binders} => {body}") })
    }

    fn whole(&mut self, lemmas: &str) -> Option<String> {
        let (ClauseProof { arena, constants, uninterpreted, extensions, steps, .. }, mut text) =
            (self.proof, String::new());
        for &(variable, constant) in constants {
            let value =
                if self.subject.goal.variables.contains(&variable) { self.logic.term(variable)? } else { ANY.into() };
            text += &format!("let {} := {value} in\n", operation_name(arena.name_of(constant)));
        }
        let meanings: String =
            extensions.iter().map(|extension| self.logic.extension(extension)).collect::<Option<_>>()?;
        text += &(self.logic.arbitrary(uninterpreted) + &meanings + lemmas);
        for (position, step) in steps.iter().enumerate() {
            text += &self.step(position, step)?;
        }
        // Each Skolem term has opened a parenthesis.
        let open =
            extensions.iter().filter(|extension| matches!(extension.meaning, FreshSymbol::Skolem { .. })).count();
        text += &format!("k{}'{}", steps.len() - 1, ")".repeat(open));
        self.conclusion(steps.iter().any(|step| matches!(step.proof, Justification::Claim(_))), &text)
    }
}

/// The proof of the statement, around `lemmas`, the `let`s that prove the certificate's lemmas.
pub fn proof(
    subject: &Subject,
    certificate: &Certificate,
    prelude: &mut Prelude,
    lemmas: &str,
    meter: &mut Meter,
) -> Result<ProofTerm, String> {
    let proof = &exported(ClauseProof::new(certificate, &subject.problem, &subject.loaded, meter))?;
    let ((mentioned, nodes, is_classical, uses_choice), is_relative) = (Default::default(), subject.is_relative);
    let logic = Logic { arena: &proof.arena, prelude, mentioned, nodes, is_classical, uses_choice, is_relative };
    let mut printer = ClausePrinter { logic, subject, proof, supposed: None };
    let too_large = || format!("the proof has more than {NODE_LIMIT} nodes when its terms are written out");
    let term = printer.whole(lemmas).ok_or_else(too_large)?;
    Ok(ProofTerm { term, is_classical: printer.logic.is_classical, uses_choice: printer.logic.uses_choice })
}
