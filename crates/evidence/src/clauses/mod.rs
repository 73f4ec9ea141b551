//! Collects the steps of a proof by clauses, and keeps those that the empty clause needs.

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
pub use view::{Line, Lines};
