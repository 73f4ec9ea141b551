//! Builds certificates from the steps that searches find, and elaborates certificates for proof assistants.
//!
//! A proof is of one of two kinds: by the rules of order, which derive inequalities, or by clauses, which refutes the
//! negated goal. Each kind has a collector that searches write to, and an elaborated form that exports print.
//!
//! | Module | Job |
//! |---|---|
//! | `builder`, [`products`] | [`Builder`] collects steps by the rules of order. |
//! | [`clauses`] | [`clauses::Ledger`] collects steps by clauses, from clausification and Skolemisation onwards. |
//! | `certificate` | [`assemble`] writes the checker's format from an arena, and [`Loaded`] reads it into one. |
//! | [`cuts`], `discharge`, `widen`, `unused` | They turn one proof into another, or say what a proof does not use. |
//! | `elaborate` | [`Elaborator`] gives a [`Derivation`] for the order, and [`elaborated`] is the form for clauses. |
//! | `stated` | [`Stated`] is a clause as another tool's language states it. |
//! | `simplex` | [`Simplex`] finds the Farkas coefficients for steps by linear arithmetic. |
//!
//! Nothing here is trusted: a certificate counts only once `ortho-check` accepts it. Code that reads a certificate
//! assumes that its indices are in range. A premise always precedes the step that cites it. Terms are shared graphs of
//! any depth, so nothing recurses on them. Elaboration names no target language, and it charges a meter.

mod builder;
mod certificate;
pub mod clauses;
pub mod cuts;
mod discharge;
mod elaborate;
pub mod products;
mod simplex;
mod stated;
mod unused;
mod widen;

pub use builder::{Builder, Equal, Fact, Lemma, Source};
use certificate::assemble_clauses;
pub use certificate::{Loaded, assemble};
pub use discharge::{discharged, with_lemmas};
pub use elaborate::clauses as elaborated;
pub use elaborate::{Cited, Derivation, Elaborator, Inference, Primitive, Rule};
pub use simplex::Simplex;
pub use stated::{Stated, rebuilt, tree_size};
pub use unused::unused;
pub use widen::{Excerpt, widened};
