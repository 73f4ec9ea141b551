//! An answer without the encoding of sorts and distinct objects.

use crate::{Answer, Refutation, Verdict};
use ortho_models::Countermodel;
use ortho_syntax::provers::Encoding;

impl Answer {
    /// The answer as the file's author should see it. The certificate stays as it is.
    pub fn decoded(mut self, encoding: &Encoding) -> Self {
        self.implied_axioms = encoding.axioms;
        if let (Some(sorting), Verdict::Refuted(refutation)) = (encoding.guarded(), &self.verdict)
            && let Countermodel::Tables { model, assignment, .. } = &refutation.countermodel
        {
            let (model, elements) = model.separated(sorting);
            let moved = |(variable, &old): (&String, &usize)| {
                let sort = sorting.of_variable(&self.problem, variable)?;
                Some((variable.clone(), elements.binary_search(&(sort, old)).ok()?))
            };
            // The search lets sorts share elements, so it has not ruled out smaller unions.
            let (assignment, smallest) =
                (assignment.iter().filter_map(moved).collect(), model.size == sorting.sorts.len());
            let countermodel = Countermodel::Tables { model: model.into(), assignment, smallest };
            let (certificate, is_final) = (refutation.certificate.clone(), refutation.is_final);
            self.verdict = Verdict::Refuted(Refutation { countermodel, certificate, is_final }.into());
        }
        self
    }
}
