//! Writes verdicts, proofs and countermodels for people and for other tools.
//!
//! | Module | What it writes |
//! |---|---|
//! | [`report`], [`json`], [`ci`], [`states`], `implicit`, `subspaces` | Verdicts and countermodels. |
//! | `readable`, `shorten` | An [`Exposition`]: a proof as a few calculations, in text, LaTeX or `.ortho` statements. |
//! | [`coq`], [`lean`] | Theorems for those kernels, printed from the elaborated proofs of `ortho-evidence`. They share `elaboration` and `arithmetic`. |
//! | [`metamath`] | Compressed proofs for `ql.mm`. It also reads such a database, and proves its theorems. |
//! | [`tstp`], [`prover9`], [`problems`] | TPTP derivations and models, proofs in Prover9's format, and problems for TPTP provers, Prover9 and Mace4. |
//!
//! Every export takes a certificate that the checker has accepted, and returns text or the reason why its target cannot
//! express it. The caller reads and writes the files. No export adds an axiom to its target, and no name from a problem
//! can become a command there. A target that writes terms as trees has a size limit. An exposition is made with a fixed
//! amount of counted work, so it is the same in every run.

mod arithmetic;
pub mod ci;
pub mod coq;
mod elaboration;
mod implicit;
pub mod json;
pub mod lean;
pub mod metamath;
#[cfg(test)]
mod printers;
pub mod problems;
pub mod prover9;
mod readable;
pub mod report;
mod shorten;
mod sides;
mod spelling;
pub mod states;
mod subspaces;
pub mod survey;
pub mod tstp;

pub use readable::{Exposition, latex, readable};
