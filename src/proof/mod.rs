//! Proof steps as the searches produce them, and certificates as the checker reads them.

mod builder;
mod certificate;
mod elaborate;
mod readable;
mod stated;

pub use builder::{Builder, Equal, Fact, Lemma, Source};
pub use certificate::{Loaded, assemble};
pub use elaborate::{Cited, Derivation, Elaborator, Inference, Primitive, Rule};
pub use readable::{readable, unused};
pub use stated::{Stated, tree_size};
