//! Reads and prints statements, in the `.ortho` language and in the languages of other provers.
//!
//! - [`lex`] and `tokens` cut the text into tokens. `expression` reads terms and formulas, `scope` resolves their
//!   names, and `ambiguity` refuses text that has two readings.
//! - `parser` holds the parser's state. `parse`, `declare`, `classes` and `reading` add the methods for claims,
//!   declarations, `theory` lines and included files. The result is a [`Document`].
//! - `named` has the laws of the literature.
//! - `features` gives each operator its meaning in a theory, and [`laws`] lists the axioms of the core theories.
//! - [`print`](mod@print) and [`format`](fn@format) write text. [`provers`] reads TPTP and LADR, and [`latticeg`] that
//!   program's formulas.
//!
//! # Invariants
//!
//! - Parsing `.ortho` text always gives a document. A statement with an error is left out with a [`Diagnostic`], and so
//!   is every claim whose meaning could depend on it.
//! - Nothing here opens a file. The caller supplies included texts through [`Includes`].
//! - What is printed parses back with the same meaning, and formatting never changes the meaning.

mod ambiguity;
mod classes;
mod declare;
mod diagnostic;
mod document;
mod expression;
mod features;
mod format;
mod include;
pub mod latticeg;
pub mod laws;
pub mod lex;
mod named;
mod parse;
mod parser;
pub mod print;
pub mod provers;
mod reading;
#[cfg(test)]
mod round_trips;
mod scope;
#[cfg(test)]
mod tests;
mod tokens;

pub use diagnostic::{Diagnostic, Fix, LineIndex, Span, edited};
pub use document::{Declaration, Document, Import, Meaning, Mention, Reading, Role, Statement, Title};
pub use format::format;
pub use include::Includes;
pub use tokens::{KEYWORDS, SOFT_KEYWORDS};
