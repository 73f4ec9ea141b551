//! Proof search. Whatever finds a proof, it ends as the checker's few steps.

pub mod arithmetic;
pub mod bisemilattice;
mod commute;
pub mod distributive;
mod grounding;
mod growth;
mod heyting;
pub mod hilbert;
mod lambek;
mod log;
mod matcher;
pub mod normal;
mod order;
mod pattern;
mod propagation;
mod sequent;
mod shares;
mod stones;
mod style;
mod table;
mod weak;

pub use grounding::Grounding;
pub use growth::Growth;
pub use heyting::Heyting;
pub use lambek::Lambek;
pub use sequent::Sequents;
pub use stones::Stones;
pub use style::Style;
pub use table::{Lacks, Table};
pub use weak::Weak;

/// What a procedure that decides ends in.
pub type Decided = Result<ortho_check::format::Certificate, ortho_structures::model::Implicit>;
