//! What a TPTP problem says by its types and its distinct objects. The searches get that as axioms, and the results
//! are shown without them.

use ortho_logic::Sorting;
use std::sync::Arc;

#[derive(Clone, Debug, Default)]
pub struct Encoding {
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
