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
//! | `passive`, `strategy`, [`relevance`] | The passive set and clause weights; their parameters; SInE. |
//! | `saturation`, `search` | The loop and proof reconstruction; the entry points. |
//!
//! # Invariants
//!
//! - Selection is fair, since the oldest passive clause is taken at intervals. So an unsatisfiable set gives the empty
//!   clause, unless a clause is dropped for its size or for lack of memory, which is recorded.
//! - Every rewrite step makes a term smaller in the ordering, which is fixed when the saturation starts.
//! - A deleted clause keeps its number and its derivation, so every clause can be replayed for the checker.

mod active;
mod clause;
mod flat;
mod index;
mod infer;
mod ordering;
mod passive;
pub mod relevance;
mod rewrite;
mod saturation;
mod search;
mod signature;
mod strategy;
#[cfg(test)]
mod tests;

pub use saturation::{Inputs, Saturation};
pub use search::{Prover, derive};
pub use strategy::Strategy;
