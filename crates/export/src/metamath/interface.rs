//! What proofs need of `ql.mm`, and which assertion of a database supplies it.
//!
//! A label promises nothing, so an assertion is recognised by what it states.

use super::database::{Assertion, Database};
use super::source::{Fault, File};
use ortho_logic::{Law, Theory};
use std::sync::LazyLock;

/// The axioms of ortholattices, in `v` and `'`.
const ORTHOLATTICE: [&str; 9] = ["ax-a1", "ax-a2", "ax-a3", "ax-a4", "ax-a5", "ax-r1", "ax-r2", "ax-r4", "ax-r5"];
/// The axioms that explain `^`, `1`, `0`, `=<` and `C`.
const NOTATION: [&str; 7] = ["df-a", "df-t", "df-f", "df-le1", "df-le2", "df-c1", "df-c2"];
/// The theorems that state a law, with its variables `x`, `y` and `z` as theirs.
pub const LAWS: [(Law, &str); 2] = [(Law::Orthomodular, "oml2"), (Law::Modular, "mlduali")];
/// The axioms that a theory with each law has.
const AXIOMS: [(Law, &str); 3] = [(Law::Orthomodular, "ax-wom"), (Law::Orthomodular, "ax-r3"), (Law::Modular, "ax-ml")];

pub static INTERFACE: LazyLock<Database> = LazyLock::new(|| {
    let file = File { name: "ql.mm".into(), path: "ql.mm".into(), text: include_str!("interface.mm").into() };
    Database::read(vec![file]).expect("interface.mm is valid")
});

/// The assertion of `ql.mm` with this label.
pub fn model(label: &str) -> &'static Assertion {
    INTERFACE.find(label).expect("interface.mm has every label that the code names")
}

impl Assertion {
    /// Whether it says what the assertion of `ql.mm` with this label says.
    pub fn states(&self, label: &str) -> bool {
        self.shape == model(label).shape
    }

    /// Whether it is one of the further axioms that hold in a theory.
    pub fn is_law_of(&self, theory: Theory) -> bool {
        AXIOMS.iter().any(|&(law, label)| theory.obeys(law) && self.states(label))
    }

    /// Whether it is one of the axioms that make an ortholattice.
    pub fn is_basic(&self) -> bool {
        ORTHOLATTICE.iter().chain(&NOTATION).any(|label| self.states(label))
    }
}

impl Database {
    fn has_axiom(&self, label: &str, end: usize) -> bool {
        self.axioms(end).any(|axiom| axiom.states(label))
    }

    /// Why the database is not one like `ql.mm`, if it is not.
    pub fn objection(&self) -> Option<Fault> {
        let missing = ORTHOLATTICE.into_iter().find(|label| !self.has_axiom(label, self.assertions.len()))?;
        let cause =
            format!("no axiom says what `{missing}` says in ql.mm; only databases that build on it can be read");
        Some(match self.find(missing) {
            Some(namesake) => self.fault(namesake.place, cause),
            None => Fault { file: self.files[0].path.clone(), line: 1, cause },
        })
    }

    /// Those of the first `end` assertions that state what `label` does in `ql.mm`, any with that label first.
    fn stating(&self, label: &str, end: usize) -> impl Iterator<Item = &Assertion> {
        let shape = &model(label).shape;
        let mut found: Vec<_> = self.assertions[..end].iter().filter(|assertion| assertion.shape == *shape).collect();
        found.sort_by_key(|assertion| assertion.stated.name != label);
        found.into_iter()
    }

    /// The assertion to cite for one of [`LAWS`].
    pub(super) fn law(&self, label: &str, end: usize) -> Option<&Assertion> {
        self.stating(label, end).find(|assertion| assertion.is_established)
    }

    /// The assertion to cite for a rule of ortholattices. Given all their axioms it is true, even if its proof is
    /// still to be filled.
    pub(super) fn rule(&self, label: &str, end: usize) -> Option<&Assertion> {
        let is_ortholattice = || ORTHOLATTICE.iter().chain(&NOTATION).all(|label| self.has_axiom(label, end));
        self.stating(label, end).find(|assertion| assertion.is_established || is_ortholattice())
    }
}
