//! Terms as hash-consed graphs, statements, and theories as data.

mod arena;
mod family;
mod intern;
mod law;
mod literal;
mod random;
mod sorts;
mod statement;
mod term;
mod theory;

pub use arena::Arena;
pub use family::{Family, StateEquation, by_detours};
pub use intern::Index;
pub use law::Law;
pub use literal::Lit;
pub use random::random_term;
pub use sorts::{Profile, Sorting, guard_name};
pub use statement::{Clause, Formula, Hints, Problem};
pub use term::{Node, Operator, Signed, Symbol, Term};
pub use theory::{Structure, Theory, UnknownTheory};
