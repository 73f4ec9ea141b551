//! What a lane hands to the race, which makes a verdict of it.

use crate::answer::Refutation;
use ortho_check::format::Certificate;
use ortho_evidence::clauses::Contradiction;
use ortho_models::Countermodel;

pub enum Finding {
    /// A proof by the rules of order.
    Proof(Box<Certificate>),
    /// A refutation of the clauses, which is not yet a certificate.
    Clauses(Box<Contradiction>),
    /// A countermodel, and whether the search for a smaller one ran its course.
    Model(Countermodel, bool),
    /// A countermodel that the checker has accepted.
    Checked(Box<Refutation>),
}

impl From<Contradiction> for Finding {
    fn from(contradiction: Contradiction) -> Self {
        Self::Clauses(contradiction.into())
    }
}

impl From<Countermodel> for Finding {
    fn from(countermodel: Countermodel) -> Self {
        Self::Model(countermodel, true)
    }
}
