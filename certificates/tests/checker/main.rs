//! The checker's tests, in one program so that they compile once.

mod arithmetic;
mod clauses;
mod fixtures;
mod hilbert;
mod input;
mod limits;
mod mutation;
mod propagation;
mod residuated;
mod rewriting;
mod rules;
mod support;
