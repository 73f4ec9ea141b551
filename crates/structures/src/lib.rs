//! Finite algebras and orders, and what can be computed about them without a proof search.
//!
//! - [`model`] has the structures themselves, with their canonical forms, automorphisms and congruences.
//! - [`evaluate`] finds the assignments under which a clause fails in a model.
//! - [`generate`] lists one structure of each isomorphism class, and draws random ones.
//! - [`free`] counts and builds closure systems and the structures that a poset generates freely.
//! - [`states`] finds the states of orthomodular lattices and of hypergraphs.
//!
//! # Invariants
//!
//! - The elements of a model are `0..size`. It is assumed to obey only the laws of the theory in its `known` field.
//! - A generator gives the same structures in the same order on every run, and its shards partition them.
//! - Floating point only suggests an answer about states. Each is confirmed in exact arithmetic.

pub mod evaluate;
pub mod free;
pub mod generate;
pub mod model;
pub mod states;
