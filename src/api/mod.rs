//! The public interface. Its types wrap those of the layers, so that these can change.

mod answer;
mod certificates;
pub mod claim;
mod error;
mod graph;
pub mod identities;
mod input;
pub mod law;
mod listing;
mod options;
mod prove;
mod scanner;
mod structure;
pub mod survey;
mod terms;

pub use answer::{Answer, Verdict};
pub use certificates::{Checked, check};
pub use error::{Error, unusable};
pub use graph::{Subterm, normalize, term};
pub use identities::{Found, Scope, Separation, laws, separate};
pub use input::{Input, Symbol, parse};
pub use law::Evaluation;
pub use listing::{Listing, Wanted, generate, greechie};
pub use options::Options;
pub use prove::{Answers, answer, prove};
pub use scanner::Scanner;
pub use structure::{Assignment, Structure};
pub use survey::{Implications, Standing, implications};
pub use terms::{NormalForm, Relation, Term, Terms};
