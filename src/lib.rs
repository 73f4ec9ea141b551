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
//! | To | Use |
//! |---|---|
//! | prove or refute the statements of a text | [`prove`] |
//! | do so for a file, or for a problem of TPTP or Prover9 | [`answer`] |
//! | prove and normalize terms that a program builds | [`Terms`] |
//! | check certificates, also against the statements that they are for | [`check`] |
//! | list lattices and Greechie diagrams | [`generate()`], [`greechie`] |
//! | list the models of any axioms, or read those of a file | [`Listing`] |
//! | evaluate statements in a [`Structure`] | [`Scanner`] |
//! | find which laws of a list imply which | [`implications`] |
//! | find the laws of finite structures, or one that tells them apart | [`laws`], [`separate`] |
//! | set limits, pick methods, or see who got the time | [`Options`] |
//!
//! This crate is the only public interface. The crates `ortho-*` below it, other than `ortho-check`, are its layers,
//! and may change in any release.

mod api;
mod cli;
mod inputs;
mod lsp;

pub use api::{
    Answer, Answers, Assignment, Checked, Error, Evaluation, Found, Implications, Input, Listing, NormalForm, Options,
    Relation, Scanner, Scope, Separation, Standing, Structure, Subterm, Symbol, Term, Terms, Verdict, Wanted, answer,
    check, generate, greechie, implications, laws, normalize, prove, separate, term,
};
pub use cli::{command, run_command};
pub use ortho_logic::{Theory, UnknownTheory};
pub use ortho_portfolio::{Method, Methods, Strategy};
pub use ortho_support::clock::Clock;
pub use ortho_support::meter::Cancel;
pub use ortho_support::profile::{Profile, Usage};
