//! Finite structures: tables, orders, Greechie diagrams, frames, their symmetries and their congruences.

mod algebra;
pub mod congruence;
mod describe;
mod diagram;
mod effect;
mod frame;
mod implicit;
mod kripke;
pub mod label;
mod meaning;
mod names;
mod order;
mod poset;
pub mod properties;
mod role;
mod shape;
mod signature;
mod sorts;
mod subspace;
mod symmetry;
mod table;
#[cfg(test)]
mod tests;

pub use algebra::{Model, Sorted};
pub use describe::{element, failing_sides};
pub use diagram::Diagram;
pub use effect::has_sums;
pub use frame::Frame;
pub(crate) use frame::polar;
pub use implicit::{Chain, Implicit, Integers};
pub use kripke::Kripke;
pub use names::{NAMES, well_known, well_known_name};
pub use poset::Poset;
pub use role::Role;
pub use shape::Shape;
pub use subspace::{Subspace, Vector};
pub use symmetry::Symmetry;
pub use table::{Element, SIZE_LIMIT, Table};
