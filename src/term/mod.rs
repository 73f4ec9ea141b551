//! Terms as hash-consed graphs, statements, and theories as data.

mod arena;
mod statement;
mod theory;

pub use arena::{Arena, Node, Signed, Symbol, Term};
pub use statement::{Clause, Formula, Problem};
pub use theory::{Law, Theory, UnknownTheory};
