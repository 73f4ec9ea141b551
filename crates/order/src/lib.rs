//! Proof search by the laws of the order: decision procedures where a theory has one, and otherwise a growing table of
//! inequalities.
//!
//! | Search | Method |
//! |---|---|
//! | [`normal`], [`Table`] | Normal forms, and the saturated order table, which decides lattices and ortholattices. |
//! | [`Growth`], [`Style`] | Add terms and instances of laws to the table, by E-matching and by Foulis-Holland. |
//! | [`Stones`], [`Weak`], [`hilbert`] | Growth with weaker goals as lemmas, in WOML, and in Hilbert space. |
//! | [`distributive`], [`Heyting`], [`Grounding`] | SAT, for distributive lattices and Heyting algebras, with axioms. |
//! | [`Sequents`], [`Lambek`] | Cut-free sequent search, for residuated lattices and the full Lambek calculus. |
//! | [`arithmetic`], [`bisemilattice`] | Linear arithmetic for MV- and BL-algebras; Horn closure for bisemilattices. |
//!
//! # Invariants
//!
//! - No search is trusted. Each builds its proof from the checker's few rules, and states derived rules as lemmas.
//! - The table's order is closed under transitivity and contraposition, and each pair in it has a reason that cites
//!   only earlier pairs.
//! - A search charges its work to a meter and never reads the clock, so runs repeat.

pub mod arithmetic;
mod backward;
pub mod bisemilattice;
mod commute;
pub mod distributive;
mod grounding;
mod growth;
mod heyting;
pub mod hilbert;
mod inequalities;
mod lambek;
mod log;
mod matcher;
pub mod normal;
mod pattern;
mod propagation;
mod sequent;
mod shares;
mod stones;
mod style;
mod table;
#[cfg(test)]
mod tests;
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

/// The result of a decision procedure: a proof, or the description of a countermodel.
pub type Decided = Result<ortho_check::format::Certificate, ortho_structures::model::Implicit>;
