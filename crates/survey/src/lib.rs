//! Many questions about one list of laws, answered with as few searches as possible.
//!
//! A [`Survey`] finds which laws imply which. [`independence`] asks of each axiom whether the others give it, and
//! [`discover`] lists the laws of finite algebras.
//!
//! | Module | Job |
//! |---|---|
//! | `laws`, `shape` | The list, and what a certificate says about it, up to the names of variables. |
//! | `table` | What is known of each pair, closed under transitivity. |
//! | `mirror` | Symmetries of the signature that preserve the axioms, such as duality. |
//! | `specimen` | A countermodel, evaluated against other laws than those it was found for. |
//! | `plan`, `attempt` | Which pairs to search next, and the search of one. |
//! | `survey`, `basis` | The loop, and the choice of a small set of certificates. |
//!
//! # Invariants
//!
//! - An entry of the [`Table`] follows from [`Witness`]es, and a witness is made only from a certificate that the
//!   checker has accepted. Symmetries and reused saturations only suggest certificates.
//! - The questions depend on counted work, and not on the number of threads.

mod attempt;
mod basis;
pub mod discover;
mod independence;
mod laws;
mod mirror;
mod plan;
mod shape;
mod specimen;
mod survey;
mod table;
#[cfg(test)]
mod tests;

pub use independence::independence;
pub use laws::{LAW_LIMIT, Laws, Witness};
pub use survey::{Reason, Survey};
pub use table::{Standing, Table};
