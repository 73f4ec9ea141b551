//! What a TPTP problem says by its types and its distinct objects. The searches get that as axioms, and the results
//! are shown without them.

use ortho_logic::Sorting;
use std::sync::Arc;

/// A formula as a TPTP file has it, for a derivation to quote.
#[derive(Clone, Debug)]
pub struct Annotated {
    pub language: String,
    pub name: String,
    pub role: String,
    /// There is none if the formula has operators of Twee's dialect.
    pub text: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Encoding {
    /// Those of the file, in order.
    pub assumptions: Vec<Annotated>,
    pub goals: Vec<Annotated>,
    /// How many of the last assumptions the file does not state.
    pub axioms: usize,
    /// The numbers and the distinct objects, as TPTP spells them.
    pub objects: Vec<String>,
    /// There is none if all terms are individuals.
    pub sorting: Option<Arc<Sorting>>,
}

impl Encoding {
    /// The sorting, if it has more than one sort, so that the formulas have guards.
    pub fn guarded(&self) -> Option<&Arc<Sorting>> {
        self.sorting.as_ref().filter(|sorting| sorting.sorts.len() > 1)
    }
}
