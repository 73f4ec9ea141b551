//! The meanings of a proof's fresh symbols, each with the proof that it respects equality.

use crate::coq::logic::Logic;
use crate::coq::text::{Text, operation_name, predicate_name};
use ortho_evidence::elaborated::{Congruence, Extension, FreshSymbol};
use ortho_logic::Formula;

/// An element of the carrier, for where any will do.
pub const ANY: &str = "(@zero A' S')";

impl Logic<'_> {
    /// Binds a fresh symbol, and under the same name with a prime the proof that it respects equality. A Skolem term
    /// opens a parenthesis, inside which `w{step}'` proves that it is a witness if there is one.
    pub fn extension(
        &mut self,
        Extension { step, meaning, parameters, claim, congruence }: &Extension,
    ) -> Option<String> {
        let (text, arity, name) = (Text::explicit(self.arena), parameters.len(), meaning.name(self.arena));
        let (variables, given): (Vec<_>, Vec<_>) =
            parameters.iter().zip(0..).map(|(pair, place)| (pair.0, format!("e{place}'"))).unzip();
        let equations = parameters.iter().zip(&given).map(|(&(x, y), name)| {
            format!("{} ({name} : {})", self.binders(&[x, y]), text.formula(&Formula::Eq(x, y)))
        });
        let (equations, binders, claim) =
            (String::from_iter(equations), self.binders(&variables), self.formula(claim)?);
        let proof = match congruence {
            Congruence::Terms(equality) => self.equality(equality, &given)?,
            Congruence::Formulas(equivalence) => self.equivalence(equivalence, &given)?,
        };
        let (name, value, stability) = match meaning {
            FreshSymbol::Operation(_, body) => (operation_name(name), self.term(*body)?, String::new()),
            FreshSymbol::Predicate(_, body) => {
                (predicate_name(name), self.formula(body)?, self.stability(&variables, body)?)
            }
            FreshSymbol::Skolem { variable, body, .. } => {
                let (symbol, property) = (text.operation(name, arity), self.property(*variable, body)?);
                let (name, binder, suits) = (symbol.name, symbol.binder, format!("@ex A' {property} -> {claim}"));
                let Some(proper) = symbol.proper else {
                    let stability = self.stability(&[*variable], body)?;
                    return Some(format!(
                        "witness A' {ANY} {property}{stability} (fun {binder} (w{step}' : {suits}) =>\n"
                    ));
                };
                (self.uses_choice, self.is_classical) = (true, true);
                // A numeral would be read in the user's scope.
                let number = format!("{}O{}", "(S ".repeat(arity), ")".repeat(arity));
                let (lemma, bound) = (self.prelude.rule("witnesses"), self.binders(&[*variable]));
                return Some(format!(
                    "{lemma} EM' AC' {number} (fun{binders} => {property}) (fun{equations}{bound} => {proof})\n\
                     (fun {binder} ({name}' : {proper}) (w{step}' : forall{binders}, {suits}) =>\n"
                ));
            }
        };
        let mut text = format!("let {name}{binders} := {value} in\n");
        text.extend((arity > 0).then(|| format!("let {name}'{equations} : {claim} := {proof} in\n")));
        text.extend((!stability.is_empty()).then(|| format!("let {name}'' :={stability} in\n")));
        Some(text)
    }

    /// Binds each of these operations to a constant function, and each of these predicates to truth.
    pub fn arbitrary(&mut self, [operations, predicates]: &[Vec<(String, usize)>; 2]) -> String {
        let (same, mut text) = (self.prelude.rule("same"), String::new());
        let operations = operations.iter().map(|(name, arity)| (operation_name(name), *arity, ANY, same.as_str()));
        let predicates = predicates.iter().map(|(name, arity)| (predicate_name(name), *arity, "True", "iff_refl"));
        for (name, arity, value, lemma) in operations.chain(predicates) {
            let (binders, equations) =
                (" (_ : A')".repeat(arity), " (x' y' : A') (_ : @equal A' S' x' y')".repeat(arity));
            text += &format!("let {name}{binders} := {value} in\nlet {name}'{equations} := {lemma} {value} in\n");
            if self.is_relative && value == "True" {
                text += &format!("let {name}''{binders} := stable_true in\n");
            }
        }
        text
    }
}
