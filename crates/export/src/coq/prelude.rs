//! What stands before the body of a proof term: the library's rules that it uses, and its classical principles.

use ortho_evidence::{Cited, Primitive};

/// The name of `value` among `values`, to which it is added if it is new.
pub fn numbered(values: &mut Vec<String>, letter: char, value: String) -> String {
    let position = values.iter().position(|known| *known == value).unwrap_or_else(|| {
        values.push(value);
        values.len() - 1
    });
    format!("{letter}{position}'")
}

pub fn bindings(values: &[String], letter: char) -> String {
    values.iter().enumerate().map(|(index, value)| format!("let {letter}{index}' := {value} in\n")).collect()
}

/// The library's operations and rules that are in use, each applied to the structure once.
#[derive(Default)]
pub struct Prelude {
    pub values: Vec<String>,
}

impl Prelude {
    pub fn shared(&mut self, value: String) -> String {
        numbered(&mut self.values, 'r', value)
    }

    /// The library names a primitive rule in snake case.
    pub fn primitive(&mut self, rule: Primitive) -> String {
        let letter =
            |letter: char| if letter.is_uppercase() { format!("_{}", letter.to_lowercase()) } else { letter.into() };
        self.rule(&String::from_iter(format!("{rule:?}").chars().map(letter))[1..])
    }

    /// The name of the proof of a law, an axiom or a lemma.
    pub fn cited(&mut self, cited: &Cited) -> String {
        match cited {
            Cited::Law(name) => self.rule(&format!("law_{name}")),
            Cited::Axiom(index) => format!("a{index}'"),
            Cited::Lemma(index) => format!("l{index}'"),
            Cited::Definition(_) => String::new(),
        }
    }

    /// Only the proof of the laws is left to instance search.
    pub fn rule(&mut self, name: &str) -> String {
        let is_plain_law = ["law_modular", "law_distributive"].contains(&name);
        let starts = ["no", "involution", "excluded", "contraposition", "product", "residuum", "law_"];
        let extra = if !is_plain_law && starts.iter().any(|start| name.starts_with(start)) { " E'" } else { "" };
        self.shared(format!("@{name} A' S'{extra} _"))
    }
}

/// A term, and the principles that it takes before the structure.
pub struct ProofTerm {
    pub term: String,
    pub is_classical: bool,
    pub uses_choice: bool,
}

impl ProofTerm {
    /// The name and the type of each.
    pub fn principles(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let all = [(self.is_classical, ("EM'", "ExcludedMiddle")), (self.uses_choice, ("AC'", "Choice"))];
        all.into_iter().filter_map(|(is_used, principle)| is_used.then_some(principle))
    }
}
