//! The methods for a theory with an order: first those that decide, and then the searches that share their table.

mod chains;
mod decide;
mod schedule;
mod search;
mod setting;
mod stronger;

#[cfg(test)]
pub use schedule::PATIENCE;
pub use schedule::{prove_lemma, wishes};
pub use search::{FAVOUR, LemmaSource, OrderSearch, TABULATED, rejected};
pub use setting::Wishes;
