//! A refutation of the solver as steps of a proof by clauses.

use crate::log::{Derived, Origin};
use ortho_evidence::clauses::{ClauseId, Ledger, Literal, Premise};
use ortho_logic::Lit;
use ortho_support::meter::{Meter, Stop};

/// The step of the last clause. `given` has the step of each clause that was added to the solver, by its position.
pub fn replay(
    refutation: Vec<Derived>,
    ledger: &mut Ledger,
    given: impl Fn(usize) -> ClauseId,
    literal: impl Fn(Lit) -> Literal,
    meter: &mut Meter,
) -> Result<ClauseId, Stop> {
    let mut steps = Vec::<ClauseId>::new();
    for Derived { lits, origin } in refutation {
        meter.fits(ledger.bytes())?;
        steps.push(match origin {
            Origin::Given(place) | Origin::Concluded(place, _) => given(place),
            Origin::Chain(chain, conflict) => {
                let cited = chain.iter().map(|link| link.0).chain([conflict]);
                ledger.derive(
                    lits.into_iter().map(&literal).collect(),
                    cited.map(|clause| Premise::from(steps[clause])).collect(),
                )
            }
        });
    }
    Ok(steps.pop().unwrap_or_else(|| ledger.derive(Vec::new(), Vec::new())))
}
