//! The `.ortho` language: lexing, parsing with recovery, name resolution, printing and formatting.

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
