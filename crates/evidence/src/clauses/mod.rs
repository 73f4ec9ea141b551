//! Proofs by clauses: clausification, the elimination of defined symbols, and the ledger that records every step.

mod aim;
mod clausal;
mod clausify;
mod definitions;
mod finish;
mod gloss;
mod import;
mod ledger;
mod view;

pub use clausal::Clausal;
pub use definitions::Definition;
pub use gloss::NOTATION;
pub use ledger::{ClauseId, Conjecture, Contradiction, DERIVED, Ledger, Literal, Premise, Reason};
pub use view::{ClauseLine, ClauseLines};
