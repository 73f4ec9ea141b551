//! The `.ortho` language: lexing, parsing with recovery, name resolution, printing and formatting.

mod diagnostic;
mod document;
mod expression;
mod format;
pub mod laws;
pub mod lex;
mod parse;
pub mod print;
mod scope;
#[cfg(test)]
mod tests;

pub use diagnostic::{Diagnostic, LineIndex, Span};
pub use document::{Declaration, Document, Meaning, Mention, Role, Statement};
pub use format::format;
pub use parse::{KEYWORDS, Reading};
