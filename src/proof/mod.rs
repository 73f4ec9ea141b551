//! Proof steps as the searches produce them, and certificates as the checker reads them.

mod builder;
mod certificate;
mod readable;

pub use builder::{Builder, Equal, Fact, Lemma, Source};
pub use certificate::{Loaded, assemble};
pub use readable::{readable, unused};
