//! The vocabulary that all other layers share: terms, formulas, problems and theories.
//!
//! - `term`, `arena` and `intern` store terms as one hash-consed graph, and `random` draws terms for tests.
//! - `statement` has formulas, clauses and the self-contained [`Problem`]. `sorts` encodes many-sorted problems.
//! - `theory` has the built-in theories, which `build.rs` reads from `theories/`. `law` and `family` have the laws that
//!   certificates cite by name.
//! - `literal` has the signed index that normal forms and provers use for their tables.
//!
//! # Invariants
//!
//! - A [`Term`] means something only in the [`Arena`] that made it. There, equal terms have equal indices, and
//!   arguments come before the terms that use them, so no code needs to recurse on a term.
//! - Formulas are walked by recursion, so readers bound their depth by [`Formula::DEPTH_LIMIT`].
//! - A theory has exactly the [`Structure`] and the [`Law`]s that its file and its parents' files declare.

mod arena;
mod family;
mod intern;
mod law;
mod literal;
mod random;
mod rewriting;
mod sorts;
mod statement;
mod substitution;
mod term;
mod theory;

pub use arena::Arena;
pub use family::{Family, StateEquation, by_detours};
pub use intern::Index;
pub use law::Law;
pub use literal::Lit;
pub use random::random_term;
pub use rewriting::Rewriting;
pub use sorts::{Profile, Sorting, guard_name};
pub use statement::{Clause, Formula, Hints, Problem};
pub use substitution::Substitution;
pub use term::{Node, Operator, Signed, Symbol, Term};
pub use theory::{Structure, Theory, UnknownTheory};
