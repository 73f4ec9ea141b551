//! What stands before the body of a proof term: the library's rules that it uses, and its classical principles.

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

    /// Only the proof of the laws is left to instance search.
    pub fn rule(&mut self, name: &str) -> String {
        let is_plain_law = ["law_modular", "law_distributive"].contains(&name);
        let starts = ["no", "involution", "excluded", "contraposition", "product", "residuum", "law_"];
        let extra = if !is_plain_law && starts.iter().any(|start| name.starts_with(start)) { " E'" } else { "" };
        self.shared(format!("@{name} A' S'{extra} _"))
    }
}

/// A term, and the principles that it takes before the structure.
pub struct Proof {
    pub term: String,
    pub is_classical: bool,
    pub uses_choice: bool,
}

impl Proof {
    /// The name and the type of each.
    pub fn principles(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let all = [(self.is_classical, ("EM'", "ExcludedMiddle")), (self.uses_choice, ("AC'", "Choice"))];
        all.into_iter().filter_map(|(is_used, principle)| is_used.then_some(principle))
    }
}
