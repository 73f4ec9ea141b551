//! A proof as one term, in which `let` names each subterm and each inference once.
//!
//! Nothing under those `let`s is left for Coq to infer, since inference there would expand them.

use super::prelude::{Prelude, ProofTerm, bindings, numbered};
use super::subject::Subject;
use super::text::{Parameter, Text, operation_name};
use super::{clauses, linear, relative};
use crate::elaboration::{derivations, state, stopped};
use hashbrown::{HashMap, HashSet};
use ortho_check::format::Certificate;
use ortho_evidence::{Cited, Derivation, Elaborator, Inference, Loaded, Rule, Stated};
use ortho_logic::{Arena, Term};
use ortho_support::joined;
use ortho_support::meter::Meter;
use std::fmt::Write;

/// Writes the derivations of one certificate.
struct OrderPrinter<'a> {
    arena: &'a Arena,
    text: Text<'a>,
    clauses: &'a HashMap<Cited, Stated>,
    prelude: Prelude,
    projections: Vec<String>,
    meter: &'a Meter,
}

impl OrderPrinter<'_> {
    /// One claim of a clause with several.
    fn projection(&mut self, head: &str, arity: usize, part: usize, parts: usize) -> String {
        let binders: String = (0..arity).map(|place| format!(" x{place}'")).collect();
        let rest = (0..part).fold(format!("{head}{binders}"), |inner, _| format!("proj2 ({inner})"));
        let body = if part + 1 < parts { format!("proj1 ({rest})") } else { rest };
        numbered(&mut self.projections, 'p', if arity == 0 { body } else { format!("fun{binders} => {body}") })
    }

    fn inference(&mut self, inference: &Inference, term: impl Fn(Term) -> String) -> Option<String> {
        let mut arguments: Vec<_> = inference.terms.iter().copied().map(&term).collect();
        let premises = inference.premises.iter().map(|premise| format!("s{premise}'"));
        let (head, cited) = match &inference.rule {
            Rule::Primitive(primitive) => (self.prelude.primitive(*primitive), None),
            Rule::Hypothesis(index) => (format!("h{index}'"), None),
            Rule::Congruence(symbol) => {
                let triples =
                    arguments.chunks(2).zip(premises).map(|(sides, premise)| format!("{} {premise}", sides.join(" ")));
                return Some(format!("{}' {}", operation_name(self.arena.name(*symbol)), joined(triples, " ")));
            }
            Rule::Linear(is_mv) => {
                let relations = inference.terms.as_chunks().0;
                return linear::inference(self.arena, *is_mv, relations, premises, term, &mut self.prelude, self.meter);
            }
            Rule::Instance(cited, part) => (self.prelude.cited(cited), Some((*part, self.clauses[cited].claims.len()))),
        };
        arguments.extend(premises);
        let head = match cited {
            Some((part, parts @ 2..)) => self.projection(&head, arguments.len(), part, parts),
            _ => head,
        };
        Some(joined([head].into_iter().chain(arguments), " "))
    }

    fn derivation(&mut self, clause: &Stated, derivation: &Derivation) -> Option<String> {
        let (arena, text) = (self.arena, self.text);
        let variables = clause.variables.iter().map(|&variable| format!(" ({} : A')", text.variable(variable)));
        let hypotheses = clause
            .hypotheses
            .iter()
            .enumerate()
            .map(|(index, formula)| format!(" (h{index}' : {})", text.formula(formula)));
        let binders: String = variables.chain(hypotheses).collect();
        let (head, mut out) = (if binders.is_empty() { binders } else { format!("fun{binders} =>\n") }, String::new());
        let needed: Vec<_> = derivation.needed(&derivation.conclusions).collect();
        let bound: HashSet<_> = clause.variables.iter().copied().collect();
        let name = |term: Term| if bound.contains(&term) { text.variable(term) } else { format!("t{}'", term.0) };
        for term in arena.subterms(needed.iter().flat_map(|(_, inference)| inference.terms.iter().copied())) {
            // Any value serves for a variable that the clause does not mention.
            let head = match arena.operator(term) {
                _ if bound.contains(&term) => continue,
                Some(ortho_logic::Operator::Named(_)) => text.head(term),
                _ => self.prelude.shared(text.head(if arena.is_var(term) { Term::ZERO } else { term })),
            };
            let _ = writeln!(
                out,
                "let {} := {} in",
                name(term),
                joined([head].into_iter().chain(arena.arguments(term).iter().copied().map(name)), " ")
            );
        }
        for (step, inference) in needed {
            let _ = writeln!(out, "let s{step}' := {} in", self.inference(inference, name)?);
        }
        let claims: String = clause
            .claims
            .iter()
            .enumerate()
            .map(|(part, claim)| format!(" (c{part}' : {})", text.formula(claim)))
            .collect();
        let conjunction = (0..clause.claims.len())
            .rev()
            .map(|part| format!("c{part}'"))
            .reduce(|rest, part| format!("conj {part} ({rest})"));
        let end = conjunction.map_or("I".into(), |conjunction| format!("fun{claims} => {conjunction}"));
        let steps: String = derivation.conclusions.iter().map(|step| format!(" s{step}'")).collect();
        let projections = bindings(&std::mem::take(&mut self.projections), 'p');
        Some(format!("{head}{projections}let end' := {end} in\n{out}end'{steps}"))
    }
}

pub fn of(subject: &Subject, certificate: &Certificate, meter: &mut Meter) -> Result<ProofTerm, String> {
    let Subject { problem, loaded, axioms, goal, .. } = subject;
    let count = Loaded::proofs(certificate).count();
    let is_goal = |index: usize| index + 1 == count && !subject.has_clauses;
    let stated = |arena: &mut _, index, clause: &_| match is_goal(index) {
        true => Ok(goal.clone()),
        false => state(arena, clause, !subject.has_clauses),
    };
    let (elaborator, derivations) = derivations(certificate, (problem, loaded), axioms, stated, meter)?;
    let Elaborator { arena, clauses, .. } = &elaborator;
    let text = if subject.has_clauses || subject.is_relative { Text::explicit(arena) } else { Text::new(arena) };
    let prelude = Prelude::default();
    let (mut writer, mut body) =
        (OrderPrinter { arena, text, clauses, prelude, projections: Vec::new(), meter }, String::new());
    for (index, derivation) in derivations.iter().enumerate() {
        let proof = writer.derivation(&clauses[&Cited::Lemma(index)], derivation);
        meter.clone().check().map_err(stopped)?;
        let proof = proof.ok_or("the numbers in its linear arithmetic are too large")?;
        body += &if is_goal(index) { proof } else { format!("let l{index}' := {proof} in\n") };
    }
    let mut prelude = writer.prelude;
    let proof = match subject.has_clauses {
        true => clauses::proof(subject, certificate, &mut prelude, &body, meter)?,
        false => ProofTerm { term: body, is_classical: false, uses_choice: false },
    };
    let mut binders: String = proof.principles().map(|(name, kind)| format!("({name} : {kind}) ")).collect();
    binders += &text.structure(problem.theory);
    for Parameter { name, binder, proper } in subject.symbols() {
        binders += &format!(" {binder}");
        binders.extend(proper.map(|proper| format!(" ({name}' : {proper})")));
    }
    if subject.is_relative && subject.has_clauses {
        binders += &relative::stability_binders(&subject.predicates);
    }
    binders.extend(
        axioms.iter().enumerate().map(|(index, axiom)| format!(" (a{index}' : {})", text.clause(axiom, false))),
    );
    Ok(ProofTerm { term: format!("fun {binders} =>\n{}{}", bindings(&prelude.values, 'r'), proof.term), ..proof })
}
