//! The files of first-order provers: TPTP, and LADR for Prover9 and Mace4.
//!
//! One operator-precedence parser reads both, which gives them the same error messages and limits.

mod clausify;
mod completion;
mod equations;
mod ladr;
mod lex;
mod parse;
mod recognise;
mod signature;
mod status;
mod tptp;
mod write;

pub use status::{Judged, judge};
pub use write::{Syntax, write};

use crate::syntax::{Diagnostic, Span};
use parse::Tree;

/// Why a file gives no problem.
#[derive(Debug)]
pub enum Fault {
    Syntax(Diagnostic),
    /// It is well formed, and says something that `ortho` cannot.
    Inappropriate(Diagnostic),
}

fn malformed<T>(span: Span, message: impl Into<String>) -> Result<T, Fault> {
    Err(Fault::Syntax(Diagnostic::new(span, message)))
}

fn inappropriate<T>(span: Span, message: impl Into<String>) -> Result<T, Fault> {
    Err(Fault::Inappropriate(Diagnostic::new(span, message)))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Assumption,
    NegatedGoal,
    Goal,
}

/// A formula, whose free variables are universal.
#[derive(Clone, Debug)]
pub struct Input {
    pub name: String,
    role: Role,
    formula: Tree,
}

#[derive(Debug)]
pub enum Item {
    Formula(Input),
    /// Another file, and the names of the formulas to take from it, unless it is all.
    Include(Span, String, Option<Vec<String>>),
}

pub fn read(text: &str, syntax: Syntax) -> Result<Vec<Item>, Fault> {
    match syntax {
        Syntax::Tptp => tptp::read(text),
        Syntax::Ladr => ladr::read(text),
    }
}
