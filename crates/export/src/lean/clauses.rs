//! An elaborated proof by clauses, as a term in which a `let` binds each step.

use super::expr::{Binder, Binding, Expr};
use super::logic::Logic;
use super::order::cited_name;
use ortho_evidence::Stated;
use ortho_evidence::elaborated::{
    ClauseProof, Conflict, DerivedClause, Extension, FreshSymbol, Justification, LocalProof, LogicalRule, Unit,
};
use ortho_logic::{Formula, Term};

impl Logic<'_> {
    fn local(&mut self, proof: &LocalProof) -> Expr {
        match proof {
            LocalProof::Known(number) => self.named(&format!("known{number}")),
            LocalProof::Reflexivity(term) => self.reflexivity(*term),
            LocalProof::DoubleNegation(inner) => {
                let proof = self.local(&inner.1);
                self.lemma("not_not_intro", &[&inner.0], &[proof])
            }
            LocalProof::Converted(equivalence, number) => {
                let (proof, known) = (self.equivalence(equivalence, &[]), self.local(&LocalProof::Known(*number)));
                self.across(equivalence.sides.each_ref(), true, proof, known)
            }
        }
    }

    fn locals(&mut self, proofs: &[LocalProof]) -> Vec<Expr> {
        proofs.iter().map(|proof| self.local(proof)).collect()
    }

    /// `False`, from the proofs of a formula and of its negation.
    fn refuted(&mut self, proof: Expr, negation: &LocalProof) -> Expr {
        let negation = self.local(negation);
        self.exprs.apply(negation, &[proof])
    }

    /// The proof of this name, at some terms and then at some proofs.
    fn instance(&mut self, name: &str, terms: &[Term], proofs: &[Expr]) -> Expr {
        let (head, terms) = (self.named(name), self.terms(terms));
        self.exprs.apply(head, &[&terms, proofs].concat())
    }

    fn logical(&mut self, step: usize, rule: LogicalRule, formula: &Formula, proofs: &[LocalProof]) -> Option<Expr> {
        let (proofs, parts) = (self.locals(proofs), formula.parts());
        let (&major, minors) = proofs.split_first()?;
        let chosen = |logic: &mut Self, term, exists| {
            logic.instance(&format!("witness{step}"), logic.arena.arguments(term), &[exists])
        };
        let (negation, proof) = match (rule, formula) {
            (LogicalRule::And(place), _) => (minors[0], self.projection(parts, place, major)),
            (LogicalRule::Or, _) => (self.folded("Ortho.Logic.neither", &[formula], minors, "not_false"), major),
            (LogicalRule::Iff(side), _) => {
                (minors[1], self.across([&parts[0], &parts[1]], side == 0, major, minors[0]))
            }
            (LogicalRule::Forall(term), _) => {
                let term = self.term(term);
                (minors[0], self.exprs.apply(major, &[term]))
            }
            (LogicalRule::Exists(term), _) => (minors[0], chosen(self, term, major)),
            (LogicalRule::NotAnd, _) => (major, self.folded("And.intro", &[formula], minors, "True.intro")),
            (LogicalRule::NotOr(place), _) => (major, self.injection(parts, place, minors[0])),
            (LogicalRule::NotIff(both), _) => {
                (major, self.lemma(&format!("iff_of_{both}"), &[&parts[0], &parts[1]], minors))
            }
            (LogicalRule::NotForall(term), Formula::Forall(variable, body)) => {
                let exists = self.quantified("Ortho.Logic.exception", *variable, &[body], &[major]);
                (chosen(self, term, exists), minors[0])
            }
            (LogicalRule::NotExists(term), Formula::Exists(variable, body)) => {
                let term = self.term(term);
                (major, self.quantified("Exists.intro", *variable, &[body], &[term, minors[0]]))
            }
            _ => return None,
        };
        Some(self.exprs.apply(negation, &[proof]))
    }

    fn conflict(&mut self, conflict: &Conflict) -> Expr {
        match conflict {
            Conflict::Instance(step, values, proofs) => {
                let proofs = self.locals(proofs);
                self.instance(&format!("step{step}"), values, &proofs)
            }
            Conflict::Rewrite(rewrite) => {
                let ((equivalence, proofs), given) = (&**rewrite, self.locals(&rewrite.1[..3]));
                let proof = self.equivalence(equivalence, &given[..2]);
                let rewritten = self.across(equivalence.sides.each_ref(), true, proof, given[2]);
                self.refuted(rewritten, &proofs[3])
            }
        }
    }

    fn unit(&mut self, Unit { number, supposed, conflict, derived }: &Unit) -> Binding {
        let (name, conflict) = (format!("known{number}"), self.conflict(conflict));
        let assumed = [(name.clone(), self.formula(supposed), None)];
        let mut proof = self.exprs.bind(Binder::Fun, &assumed, conflict);
        if let Formula::Not(_) = supposed {
            proof = self.lemma("Classical.byContradiction", &[derived], &[proof]);
        }
        (name, self.formula(derived), Some(proof))
    }

    fn step(
        &mut self,
        step: usize,
        DerivedClause { variables, assumptions, proof }: &DerivedClause,
    ) -> Option<Binding> {
        let (proof, negation) = match proof {
            Justification::Input(cited, clause, proofs) => {
                let (negation, premises) = proofs.split_last()?;
                let (variables, premises) = (Stated::plain(self.arena, clause).variables, self.locals(premises));
                (self.instance(&cited_name(cited), &variables, &premises), Some(negation))
            }
            Justification::Hypothesis(index, negation) => (self.named(&format!("h:{index}")), Some(negation)),
            Justification::Claim(proof) => {
                let proof = self.local(proof);
                (self.instance("denial", &[], &[proof]), None)
            }
            Justification::Totality(sides, proofs) => {
                let arguments = [self.terms(sides), self.locals(proofs)].concat();
                (self.library("Total.comparable", &["Total"], &arguments), None)
            }
            Justification::Logical(rule, formula, proofs) => (self.logical(step, *rule, formula, proofs)?, None),
            Justification::OperationDefinition(body, negation) => (self.reflexivity(*body), Some(negation)),
            Justification::PredicateDefinition(equivalence, negation) => {
                (self.equivalence(equivalence, &[]), Some(negation))
            }
            Justification::Tautology([proof, negation]) => (self.local(proof), Some(negation)),
            Justification::Resolution(units, last) => {
                let (units, last) = (Vec::from_iter(units.iter().map(|unit| self.unit(unit))), self.conflict(last));
                (self.exprs.bind(Binder::Let, &units, last), None)
            }
        };
        let proof = negation.map_or(proof, |negation| self.refuted(proof, negation));
        let (context, falsity) = (
            [self.variables(variables), self.assumptions("known", assumptions)].concat(),
            self.formula(&Formula::FALSE),
        );
        Some(self.definition(format!("step{step}"), &context, falsity, proof))
    }

    /// The `let` of a function.
    pub fn definition(&mut self, name: String, parameters: &[Binding], result: Expr, value: Expr) -> Binding {
        (name, self.exprs.bind(Binder::All, parameters, result), Some(self.exprs.bind(Binder::Fun, parameters, value)))
    }

    /// Binds a fresh symbol and, for a Skolem term, the proof that it is a witness if there is one.
    fn extension(&mut self, Extension { step, meaning, parameters, claim, .. }: &Extension) -> Vec<Binding> {
        let (parameters, name) =
            (self.variables(&Vec::from_iter(parameters.iter().map(|pair| pair.0))), meaning.name(self.arena));
        let mut witness = None;
        let (letter, value) = match meaning {
            FreshSymbol::Operation(_, body) => ('o', self.term(*body)),
            FreshSymbol::Predicate(_, body) => ('p', self.formula(body)),
            FreshSymbol::Skolem { variable, body, .. } => {
                let exists = self.assumptions("exists", &[Formula::Exists(*variable, body.clone().into())]);
                let (any, claim) = (self.named("any"), self.formula(claim));
                let [value, proof] = ["pick", "picked"]
                    .map(|name| self.quantified(&format!("Ortho.Logic.{name}"), *variable, &[body], &[any]));
                let result = self.exprs.bind(Binder::All, &exists, claim);
                witness = Some(self.definition(format!("witness{step}"), &parameters, result, proof));
                ('o', value)
            }
        };
        let result = self.kind(0, letter == 'p');
        [self.definition(format!("{letter}:{name}"), &parameters, result, value)].into_iter().chain(witness).collect()
    }

    /// The proof of the claim, under the goal's [`Logic::context`]. `lemmas` bind the certificate's lemmas.
    pub fn refutation(&mut self, proof: &ClauseProof, claim: &Formula, lemmas: Vec<Binding>) -> Option<Expr> {
        let mut bindings = vec![("denial".to_owned(), self.formula(&claim.clone().negated()), None)];
        for &(variable, constant) in &proof.constants {
            bindings.push((format!("o:{}", self.arena.name_of(constant)), self.carrier(), Some(self.term(variable))));
        }
        bindings.extend(proof.extensions.iter().flat_map(|extension| self.extension(extension)).chain(lemmas));
        for (position, step) in proof.steps.iter().enumerate() {
            bindings.push(self.step(position, step)?);
        }
        let last = self.named(&bindings.last()?.0);
        let refutation = self.exprs.bind(Binder::Fun, &bindings, last);
        Some(self.lemma("Classical.byContradiction", &[claim], &[refutation]))
    }
}
