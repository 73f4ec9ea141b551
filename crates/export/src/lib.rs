//! Verdicts and proofs, for people and for other tools.

pub mod ci;
pub mod coq;
mod elaboration;
mod implicit;
pub mod json;
pub mod metamath;
#[cfg(test)]
mod printers;
pub mod problems;
mod readable;
pub mod report;
mod shorten;
mod spelling;
pub mod states;
mod subspaces;
pub mod tstp;

pub use readable::{Exposition, latex, readable};
