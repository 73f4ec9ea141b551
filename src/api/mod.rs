//! The public interface. Its types wrap those of the layers, so that these can change.

mod answers;
mod structures;
mod terms;

pub use answers::{Answer, Options, Verdict, prove};
pub use structures::{Structure, generate, greechie};
pub use terms::{NormalForm, Relation, Term, Terms};

/// Why there is no result. A statement that is merely false or unknown is no error.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is unusable. For text, the message has the line, the column and the cause.
    #[error("{0}")]
    Input(String),
    /// The work reached a limit of the [`Options`], or was cancelled.
    #[error("{0}")]
    Limit(String),
}

fn parse(text: &str, reading: ortho_syntax::Reading) -> Result<ortho_syntax::Document, Error> {
    let text = ortho_support::text::decode(text.as_bytes());
    let document = ortho_syntax::Document::parse(&text, reading);
    let errors = document.diagnostics.iter().map(|error| error.render("input", &text, &document.lines));
    if document.diagnostics.is_empty() { Ok(document) } else { Err(Error::Input(ortho_support::joined(errors, "\n"))) }
}
