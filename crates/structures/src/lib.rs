//! Finite structures.

pub mod evaluate;
pub mod free;
pub mod generate;
pub mod model;
pub mod states;
