//! Finite structures: tables, orders, Greechie diagrams, frames, their symmetries and their congruences.

pub mod congruence;
mod describe;
mod diagram;
mod frame;
mod implicit;
mod kripke;
pub mod label;
mod meaning;
mod names;
mod order;
mod poset;
pub mod properties;
mod signature;
mod sorts;
mod subspace;
mod symmetry;
mod tables;
#[cfg(test)]
mod tests;

pub use describe::{element, failing_sides};
pub use diagram::Diagram;
pub use frame::Frame;
pub use implicit::{Chain, Implicit, Integers};
pub use kripke::Kripke;
pub use names::{well_known, well_known_name};
pub use poset::{Poset, Shape};
pub use signature::Role;
pub use sorts::Sorted;
pub use subspace::{Subspace, Vector};
pub use symmetry::Symmetry;
pub use tables::{Element, Model, SIZE_LIMIT, Table};
