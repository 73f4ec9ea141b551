//! Saturation by superposition, which on unit equations is unfailing completion.
//!
//! [`Saturation`] is a given-clause loop over the clauses of a ledger. [`Prover`] runs it on one problem, and
//! [`derive()`] uses it to prove one lemma. A passive clause is stored as its parents and a position (Hillenbrand and
//! Löchner, "The Next Waldmeister Loop"; Smallbone, "Twee").
//!
//! | Modules | Contents |
//! |---|---|
//! | `flat`, `signature` | Flatterms, matching and unification; conversion from the arena. |
//! | `ordering`, `index` | KBO and LPO; discrimination trees and fingerprints. |
//! | `clause`, `infer` | Clauses with their derivations; inference rules and literal selection. |
//! | `rewrite`, `active` | Demodulation and ground joinability; the active set and subsumption. |
//! | `passive`, `weights`, [`relevance`] | The passive set; clause weights and hints; SInE. |
//! | `splitter` | Clause splitting with a SAT solver (AVATAR). |
//! | `strategy`, [`schedule`] | The options; the strategies for each class of problems. |
//! | `saturation` | The loop, proof reconstruction and checkpoints. |
//! | `search`, `lemma` | The entry points. |
//! | `convergent` | Normal forms in the model that a saturation has left. |
//!
//! # Invariants
//!
//! - Selection is fair, since the oldest passive clause is taken at intervals. So an unsatisfiable set gives the empty
//!   clause, unless the strategy is incomplete, or a clause is dropped for its size or for lack of memory. Such a run is
//!   never reported as saturated.
//! - Every rewrite step makes a term smaller in the ordering, which is fixed when the saturation starts.
//! - A deleted clause keeps its number and its derivation, so every clause can be replayed for the checker.

mod active;
mod clause;
mod convergent;
mod flat;
mod index;
mod infer;
mod lemma;
mod ordering;
mod passive;
pub mod relevance;
mod rewrite;
mod saturation;
pub mod schedule;
mod search;
mod signature;
mod splitter;
mod strategy;
#[cfg(test)]
mod tests;
mod weights;

pub use convergent::Convergent;
pub use lemma::{add_short_lemmas, define, derive, eliminate_graphs};
pub use saturation::{Conflict, Inputs, Saturation};
pub use search::Prover;
pub use strategy::{LAWS, PAIRED, PAIRED_UNARY, Strategy};
