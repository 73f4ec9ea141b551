//! Chooses the searches for a problem, runs them, and makes a checked verdict of what they find.
//!
//! [`solve`] is the entry point for one problem, and a [`Batch`] answers all statements of a document. A *lane* is a
//! search that races against the others for the whole problem; `lanes.rs` lists them with their shares of the work. The
//! first lane runs the searches that share an order table, which `order/schedule.rs` lists. [`class`] lists the models
//! of axioms.
//!
//! # Invariants
//!
//! - A [`Verdict`] other than `Unknown` is made only from a certificate that the checker has accepted.
//! - The verdict and its certificate depend neither on the number of threads nor, unless the time runs out, on the clock.
//! - Schedules are tables. A row asks what structure and laws a theory has, never for its name.
//! - The clock, the number of threads and the names of the caller's flags come from the [`Limits`].

mod answer;
mod batch;
mod cases;
mod checkpoint;
pub mod class;
mod collapse;
mod context;
mod decode;
mod finding;
mod given;
pub mod hilbert;
mod lanes;
mod lemmas;
mod limits;
#[cfg(test)]
mod logic_tests;
mod methods;
mod neighbours;
mod normal_form;
mod order;
mod race;
mod recognised;
mod recognition;
#[cfg(test)]
mod saturation_tests;
mod selection;
mod solve;
mod strategies;
mod subspaces;
#[cfg(test)]
pub mod tests;
mod two_variables;
mod unknown;
mod validate;

pub use answer::{Answer, Refutation, Verdict};
pub use batch::Batch;
pub use given::countermodel as given_countermodel;
pub use lemmas::Library;
pub use limits::{Controls, DEFAULT_TIMEOUT, Limits, Purpose, Store};
pub use methods::{Method, Methods};
pub use normal_form::NormalForm;
pub use order::LemmaSource;
pub use ortho_superposition::Strategy;
pub use solve::{Oracle, schedule_class, solve, solve_and_reuse};
pub use unknown::Unknown;
pub use validate::validate;
