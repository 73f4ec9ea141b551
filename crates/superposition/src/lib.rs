//! Saturation by superposition, which on unit equations is unfailing completion.
//!
//! Only active clauses simplify and infer. A passive one is kept as its parents and a position
//! (Hillenbrand and Löchner, "The Next Waldmeister Loop"; Smallbone, "Twee"). The oldest is taken at
//! intervals, so every inference is made in the end, and an unsatisfiable set gives the empty clause.

mod active;
mod clause;
mod flat;
mod index;
mod infer;
mod order;
mod passive;
pub mod relevance;
mod rewrite;
mod saturation;
mod search;
mod signature;
mod strategy;

pub use saturation::{Inputs, SATURATED, Saturation};
pub use search::{Prover, derive};
pub use strategy::Strategy;
