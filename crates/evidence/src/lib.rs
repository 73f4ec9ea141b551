//! Proof steps as the searches produce them, and certificates as the checker reads them.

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
