//! Does this law hold in this class of lattices? `ortho` answers with a proof or a countermodel,
//! and an independent checker has accepted each before you see it.
//!
//! ```
//! use ortho::{Options, Verdict};
//!
//! let text = "
//! theory ol
//! refute weak: a <= b ==> b = a | (a' & b)
//! theory oml
//! goal strong: a <= b ==> b = a | (a' & b)";
//! let answers = ortho::prove(text, &Options::default())?;
//! assert_eq!(answers[0].verdict(), Verdict::Refuted);
//! assert!(answers[0].to_string().starts_with("weak: refuted in ol by O6"));
//! assert_eq!(answers[1].verdict(), Verdict::Proved);
//!
//! let certificate = ortho_check::parse(answers[1].certificate().unwrap().as_bytes())?;
//! assert!(ortho_check::check(&certificate)?.proved());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`prove`] takes text. [`Terms`] proves and normalizes terms that a program builds, and
//! [`generate()`] and [`greechie`] list finite structures.

mod api;
mod cli;
mod files;
mod lsp;

pub use api::{
    Answer, Error, NormalForm, Options, Relation, Structure, Term, Terms, Verdict, generate, greechie, prove,
};
#[doc(hidden)]
pub use cli::{embed, run_command};
pub use ortho_logic::{Theory, UnknownTheory};
pub use ortho_support::meter::Cancel;
