//! What a TPTP problem says by its types and its distinct objects. The searches get that as axioms, and the results
//! are shown without them.

use crate::model::Sorting;
use crate::refute::Countermodel;
use crate::solve::{Answer, Refutation, Verdict};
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

    /// The answer as the file's author should see it. The certificate stays as it is.
    pub fn decoded(&self, mut answer: Answer) -> Answer {
        answer.implied_axioms = self.axioms;
        if let (Some(sorting), Verdict::Refuted(refutation)) = (self.guarded(), &answer.verdict)
            && let Countermodel::Tables { model, assignment, .. } = &refutation.countermodel
        {
            let (model, elements) = sorting.separated(model);
            let moved = |(variable, &old): (&String, &usize)| {
                let sort = sorting.of_variable(&answer.problem, variable)?;
                Some((variable.clone(), elements.binary_search(&(sort, old)).ok()?))
            };
            // The search lets sorts share elements, so it has not ruled out smaller unions.
            let (assignment, smallest) =
                (assignment.iter().filter_map(moved).collect(), model.size == sorting.sorts.len());
            let countermodel = Countermodel::Tables { model: model.into(), assignment, smallest };
            let (certificate, is_final) = (refutation.certificate.clone(), refutation.is_final);
            answer.verdict = Verdict::Refuted(Refutation { countermodel, certificate, is_final }.into());
        }
        answer
    }
}
