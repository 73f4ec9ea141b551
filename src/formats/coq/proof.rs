//! A proof as one term, in which `let` names each subterm and each inference once.

use super::Subject;
use super::text::{Text, operation_name};
use crate::proof::{Cited, Derivation, Elaborator, Inference, Loaded, Primitive, Rule, Stated};
use crate::support::joined;
use crate::term::{Arena, Term};
use hashbrown::{HashMap, HashSet};
use ortho_check::format::Certificate;
use std::fmt::Write;

/// The library's name for a rule.
fn lemma(primitive: Primitive) -> String {
    let words = format!("{primitive:?}")
        .chars()
        .map(|letter| if letter.is_uppercase() { format!("_{}", letter.to_ascii_lowercase()) } else { letter.into() })
        .collect::<String>();
    words[1..].to_owned()
}

/// Writes the derivations of one certificate.
struct Writer<'a> {
    arena: &'a Arena,
    text: Text<'a>,
    clauses: &'a HashMap<Cited, Stated>,
    /// The library's operations and rules that are in use, each applied to the structure once.
    prelude: Vec<String>,
}

impl Writer<'_> {
    fn shared(&mut self, value: String) -> String {
        let position = self.prelude.iter().position(|known| *known == value).unwrap_or_else(|| {
            self.prelude.push(value);
            self.prelude.len() - 1
        });
        format!("r{position}'")
    }

    /// A class's fields take the carrier explicitly, and lemmas do not.
    fn rule(&mut self, name: &str) -> String {
        const FIELDS: [&str; 5] = ["join_commutative", "meet_commutative", "involution", "not_join", "excluded_middle"];
        let is_field = FIELDS.contains(&name)
            || (name.starts_with("law_") && !["law_distributive", "law_monotone"].contains(&name));
        self.shared(format!("{}{name} {}", self.text.library, if is_field { "A'" } else { "(A := A')" }))
    }

    fn inference(&mut self, inference: &Inference, term: impl Fn(Term) -> String) -> String {
        let mut arguments: Vec<_> = inference.terms.iter().copied().map(term).collect();
        let premises = inference.premises.iter().map(|premise| format!("s{premise}'"));
        let (head, cited) = match &inference.rule {
            Rule::Primitive(primitive) => (self.rule(&lemma(*primitive)), None),
            Rule::Hypothesis(index) => (format!("h{index}'"), None),
            Rule::Congruence(symbol) => {
                let triples =
                    arguments.chunks(2).zip(premises).map(|(sides, premise)| format!("{} {premise}", sides.join(" ")));
                return format!("{}' {}", operation_name(self.arena.name(*symbol)), joined(triples, " "));
            }
            Rule::Instance(cited, part) => {
                let head = match cited {
                    Cited::Law(name) => self.rule(&format!("law_{name}")),
                    Cited::Axiom(index) => format!("a{index}'"),
                    Cited::Lemma(index) => format!("l{index}'"),
                    Cited::Definition(_) => String::new(),
                };
                (head, Some((*part, self.clauses[cited].claims.len())))
            }
        };
        arguments.extend(premises);
        let applied = joined([head].into_iter().chain(arguments), " ");
        let Some((part, parts)) = cited else { return applied };
        let rest = (0..part).fold(applied, |inner, _| format!("proj2 ({inner})"));
        if part + 1 < parts { format!("proj1 ({rest})") } else { rest }
    }

    fn derivation(&mut self, clause: &Stated, derivation: &Derivation) -> String {
        let (arena, text) = (self.arena, self.text);
        let variables = clause.variables.iter().map(|&variable| format!(" ({} : A')", text.variable(variable)));
        let hypotheses = clause
            .hypotheses
            .iter()
            .enumerate()
            .map(|(index, formula)| format!(" (h{index}' : {})", text.formula(formula)));
        let binders: String = variables.chain(hypotheses).collect();
        let mut out = if binders.is_empty() { String::new() } else { format!("fun{binders} =>\n") };
        let needed: Vec<_> = derivation.needed(&derivation.conclusions).collect();
        let bound: HashSet<_> = clause.variables.iter().copied().collect();
        let name = |term: Term| if bound.contains(&term) { text.variable(term) } else { format!("t{}'", term.0) };
        for term in arena.subterms(needed.iter().flat_map(|(_, inference)| inference.terms.iter().copied())) {
            // Any value serves for a variable that the clause does not mention.
            let head = match arena.operator(term) {
                _ if bound.contains(&term) => continue,
                Some(crate::term::Operator::Named(_)) => text.head(term),
                _ => self.shared(text.head(if arena.is_var(term) { Term::ZERO } else { term })),
            };
            let _ = writeln!(
                out,
                "let {} := {} in",
                name(term),
                joined([head].into_iter().chain(arena.arguments(term).iter().copied().map(name)), " ")
            );
        }
        for (step, inference) in needed {
            let _ = writeln!(out, "let s{step}' := {} in", self.inference(inference, name));
        }
        let steps = derivation.conclusions.iter().rev().map(|step| format!("s{step}'"));
        let conjunction = steps.reduce(|rest, step| format!("conj {step} ({rest})")).unwrap_or("I".into());
        out + &format!("({conjunction} : {})", text.claims(clause))
    }
}

pub fn term(subject: Subject, certificate: &Certificate, library: &str) -> Result<String, String> {
    let Subject { problem, loaded, axioms, goal } = subject;
    let (theory, operations) = (problem.theory, problem.operations());
    let mut elaborator = Elaborator::new(theory, problem.arena);
    for law in theory.laws() {
        let clause = law.clause(&mut elaborator.arena);
        elaborator.clauses.insert(Cited::Law(law.name()), Stated::plain(&elaborator.arena, &clause));
    }
    elaborator.clauses.extend(axioms.iter().cloned().enumerate().map(|(index, axiom)| (Cited::Axiom(index), axiom)));
    let (proofs, mut derivations): (Vec<_>, Vec<_>) = (Loaded::proofs(certificate).collect(), Vec::new());
    for (index, (clause, steps)) in proofs.iter().enumerate() {
        let stated = if index + 1 == proofs.len() {
            goal.clone()
        } else {
            Stated::new(&mut elaborator.arena, &loaded.clause(clause))
        };
        derivations
            .push(elaborator.derive(&loaded, &stated, steps).ok_or("the proof has a step that cannot be exported")?);
        elaborator.clauses.insert(Cited::Lemma(index), stated);
    }
    let Elaborator { arena, clauses, .. } = &elaborator;
    let text = Text::new(arena, library);
    let (mut writer, mut body) = (Writer { arena, text, clauses, prelude: Vec::new() }, String::new());
    for (index, derivation) in derivations.iter().enumerate() {
        let proof = writer.derivation(&clauses[&Cited::Lemma(index)], derivation);
        body += &if index + 1 == derivations.len() { proof } else { format!("let l{index}' := {proof} in\n") };
    }
    let mut binders = text.structure(theory);
    for (name, arity) in operations {
        binders += &format!(" {}", text.operation(&name, arity));
        binders.extend(text.proper(&name, arity).map(|proper| format!(" ({}' : {proper})", operation_name(&name))));
    }
    binders.extend(
        axioms.iter().enumerate().map(|(index, axiom)| format!(" (a{index}' : {})", text.clause(axiom, false))),
    );
    let prelude: String =
        writer.prelude.iter().enumerate().map(|(index, value)| format!("let r{index}' := {value} in\n")).collect();
    Ok(format!("fun {binders} =>\n{prelude}{body}"))
}
