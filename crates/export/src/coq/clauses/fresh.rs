//! The meanings of a proof's fresh symbols, each with the proof that it respects equality.

use super::{ANY, Writer};
use crate::coq::logic::{Equations, stripped};
use crate::coq::text::{Text, operation_name, predicate_name};
use ortho_check::format::{Literal, Reason};
use ortho_logic::{Clause, Formula, Term};

impl Writer<'_> {
    /// The binders of a `Proper` proof, a second variable for each parameter, and their equations.
    fn twins(&mut self, parameters: &[Term]) -> (String, Vec<(Term, Term)>, Equations) {
        let (mut binders, mut pairs, mut equations) = (String::new(), Vec::new(), Equations::new());
        for (place, &parameter) in parameters.iter().enumerate() {
            let (arena, mut number) = (&mut self.logic.arena, 0);
            let known = arena.len();
            let twin = loop {
                match arena.var(&format!("#{}", known + number)) {
                    twin if twin.index() >= known => break twin,
                    _ => number += 1,
                }
            };
            let equation = Text::explicit(arena).formula(&Formula::Eq(parameter, twin));
            binders += &format!("{} (e{place}' : {equation})", self.logic.binders(&[parameter, twin]));
            pairs.push((parameter, twin));
            equations.insert((parameter, twin), format!("e{place}'"));
        }
        (binders, pairs, equations)
    }

    /// Binds a symbol, and under the same name with a prime the proof that it respects equality.
    pub fn bind(&mut self, name: String, parameters: &[Term], body: &str, (binders, proof): (&str, &str)) -> String {
        let mut text = format!("let {name}{} := {body} in\n", self.logic.binders(parameters));
        text.extend((!parameters.is_empty()).then(|| format!("let {name}'{binders} := {proof} in\n")));
        self.introduced.insert(name);
        text
    }

    fn define_operation(&mut self, head: Term, body: Term) -> Option<String> {
        let arena = &self.logic.arena;
        let (name, parameters) = (operation_name(arena.name_of(head)), arena.arguments(head).to_vec());
        let (binders, pairs, equations) = self.twins(&parameters);
        let twin = self.logic.arena.substituted(body, &pairs);
        let twin_head = self.logic.arena.substituted(head, &pairs);
        let claim = self.logic.formula(&Formula::Eq(head, twin_head))?;
        let (proof, value) = (self.logic.equal(body, twin, &equations)?, self.logic.term(body)?);
        Some(self.bind(name, &parameters, &value, (&format!("{binders} : {claim}"), &proof)))
    }

    fn define_predicate(&mut self, head: &Formula, body: &Formula) -> Option<String> {
        let Formula::Holds(name, parameters) = head else { return None };
        let (binders, pairs, equations) = self.twins(parameters);
        let [twin_head, twin] = [head, body].map(|side| side.substituted(&mut self.logic.arena, &pairs));
        let claim = self.logic.formula(&head.clone().iff(twin_head))?;
        let (proof, value) = (self.logic.congruent(body, &twin, &equations)?, self.logic.formula(body)?);
        let text = self.bind(predicate_name(name), parameters, &value, (&format!("{binders} : {claim}"), &proof));
        Some(text + &self.stable_predicate(&predicate_name(name), parameters, body)?)
    }

    /// Binds the proof that a predicate is stable, if the logic needs one.
    fn stable_predicate(&mut self, name: &str, parameters: &[Term], body: &Formula) -> Option<String> {
        let stability = self.logic.stability(parameters, body)?;
        Some(if stability.is_empty() { stability } else { format!("let {name}'' :={stability} in\n") })
    }

    /// Opens the scope of a witness, with `w{step}'` as the proof that it is one if anything is.
    fn choose(&mut self, step: usize, witness: Term, variable: Term, body: &Formula) -> Option<String> {
        let arena = &self.logic.arena;
        let (name, parameters) = (operation_name(arena.name_of(witness)), arena.arguments(witness).to_vec());
        let (arity, property) = (parameters.len(), self.logic.property(variable, body)?);
        let binders = self.logic.binders(&parameters);
        let instance = body.substituted(&mut self.logic.arena, &[(variable, witness)]);
        let suits = format!("@ex A' {property} -> {}", self.logic.formula(&instance)?);
        self.introduced.insert(name.clone());
        self.witnesses += 1;
        if arity == 0 {
            let stability = self.logic.stability(&[variable], body)?;
            return Some(format!(
                "witness A' {ANY} {property}{stability} (fun ({name} : A') (w{step}' : {suits}) =>\n"
            ));
        }
        (self.uses_choice, self.logic.is_classical) = (true, true);
        let (twins, mut pairs, equations) = self.twins(&parameters);
        pairs.retain(|pair| pair.0 != variable);
        let twin = body.substituted(&mut self.logic.arena, &pairs);
        let proof = self.logic.congruent(body, &twin, &equations)?;
        // A numeral would be read in the user's scope.
        let number = format!("{}O{}", "(S ".repeat(arity), ")".repeat(arity));
        let (lemma, text) = (self.logic.prelude.rule("witnesses"), Text::explicit(&self.logic.arena));
        let symbol = text.operation(self.logic.arena.name_of(witness), arity);
        Some(format!(
            "{lemma} EM' AC' {number} (fun{binders} => {property}) (fun{twins}{} => {proof})\n\
             (fun {} ({name}' : {}) (w{step}' : forall{binders}, {suits}) =>\n",
            self.logic.binders(&[variable]),
            symbol.binder,
            symbol.proper?
        ))
    }

    /// The head and the body of the operation that a literal defines.
    pub fn defined(&self, literal: Literal) -> Option<(Term, Term)> {
        match (&self.atoms[literal.unsigned_abs() as usize - 1], self.literal(literal)) {
            (Formula::Eq(..), Formula::Eq(head, body)) => Some((head, body)),
            (_, Formula::Eq(a, b)) => Some((a.max(b), a.min(b))),
            _ => None,
        }
    }

    /// Gives the step's fresh symbol its meaning, if it has one.
    pub fn introduction(&mut self, step: usize, literals: &[Literal], reason: &Reason) -> Option<String> {
        match reason {
            Reason::Definition if let Some((head, body)) = self.defined(literals[0]) => {
                self.define_operation(head, body)
            }
            Reason::Definition => {
                let Formula::Iff(sides) = self.literal(literals[0]) else { return None };
                let (head, is_asserted) = stripped(&sides[0]);
                self.define_predicate(head, &if is_asserted { sides[1].clone() } else { sides[1].clone().negated() })
            }
            Reason::Witness(term) => {
                let witness = self.subject.loaded.term(*term);
                match stripped(&self.literal(literals[0])).0 {
                    Formula::Forall(variable, body) => self.choose(step, witness, *variable, &body.clone().negated()),
                    Formula::Exists(variable, body) => self.choose(step, witness, *variable, body),
                    _ => None,
                }
            }
            _ => Some(String::new()),
        }
    }

    /// Meanings for the symbols that neither the statement nor a step gives one. Any will do.
    pub fn arbitrary(&mut self) -> String {
        let formulas = self.atoms.iter().chain(self.lemmas.iter().flat_map(Clause::formulas));
        let predicates = formulas.flat_map(Formula::atoms).filter_map(|atom| match atom {
            Formula::Holds(name, arguments) => Some((predicate_name(name), arguments.len(), "True", "iff_refl")),
            _ => None,
        });
        let (same, mut text) = (self.logic.prelude.rule("same"), String::new());
        let operations = self
            .subject
            .problem
            .operations()
            .into_iter()
            .map(|(name, arity)| (operation_name(&name), arity, ANY, same.as_str()));
        self.introduced.extend(self.subject.symbols().into_iter().map(|symbol| symbol.name));
        for (name, arity, value, lemma) in operations.chain(predicates) {
            if self.introduced.insert(name.clone()) {
                let twins = " (x' y' : A') (_ : @equal A' S' x' y')".repeat(arity);
                text += &format!("let {name}{} := {value} in\n", " (_ : A')".repeat(arity));
                text += &format!("let {name}'{twins} := {lemma} {value} in\n");
                if self.logic.is_relative && value == "True" {
                    text += &format!("let {name}''{} := stable_true in\n", " (_ : A')".repeat(arity));
                }
            }
        }
        text
    }
}
