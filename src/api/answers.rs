//! Verdicts for statements.

use super::Error;
use ortho_export::{json, report};
use ortho_logic::Theory;
use ortho_portfolio as solve;
use ortho_portfolio::{Batch, Library, Limits};
use ortho_support::meter::Cancel;
use ortho_support::parallel::default_jobs;
use ortho_syntax::{Reading, Role};
use std::fmt;
use std::time::Duration;

/// How to answer. Start from [`Options::default`] and change fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The theory of terms, and of a text before its first `theory` line. Default: [`Theory::Ol`].
    pub theory: Theory,
    /// The time for each statement. Default: 10 seconds.
    pub timeout: Duration,
    /// The bytes for each statement. Default: 2 GiB.
    pub memory: usize,
    /// The number of threads. Default: all cores.
    pub jobs: usize,
    /// Whether earlier goals serve as lemmas without being named. Default: yes.
    pub lemmas: bool,
    /// Ends the work from another thread.
    pub cancel: Cancel,
}

impl Default for Options {
    fn default() -> Self {
        let Limits { timeout, memory, cancel, .. } = Limits::default();
        Self { theory: Theory::default(), timeout, memory, jobs: default_jobs(), lemmas: true, cancel }
    }
}

impl From<Theory> for Options {
    fn from(theory: Theory) -> Self {
        Self { theory, ..Self::default() }
    }
}

impl Options {
    pub(crate) fn limits(&self) -> Limits {
        Limits { timeout: self.timeout, memory: self.memory, cancel: self.cancel.clone(), ..Limits::default() }
    }
}

/// What became of a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// It holds, by a proof that the checker accepted.
    Proved,
    /// It fails, in a countermodel that the checker accepted.
    Refuted,
    /// The searches ended without either.
    Unknown,
}

/// A verdict with its evidence. It prints as `ortho prove --proof` shows it.
#[derive(Clone, Debug)]
pub struct Answer {
    pub(super) inner: solve::Answer,
    pub(super) role: Role,
    pub(super) line: usize,
}

impl Answer {
    /// The statement's name. An unnamed one gets a name from its content.
    pub fn name(&self) -> &str {
        &self.inner.problem.goal.name
    }

    /// Whether it was proved or refuted.
    pub fn verdict(&self) -> Verdict {
        match self.inner.verdict {
            solve::Verdict::Proved(_) => Verdict::Proved,
            solve::Verdict::Refuted(_) => Verdict::Refuted,
            solve::Verdict::Unknown(_) => Verdict::Unknown,
        }
    }

    /// Whether it is a proved `goal` or a refuted `refute`.
    pub fn is_as_stated(&self) -> bool {
        self.inner.verdict.meets(self.role)
    }

    /// The certificate, as the JSON that `ortho-check` reads.
    pub fn certificate(&self) -> Option<String> {
        self.inner.verdict.certificate().map(json::certificate)
    }

    /// The object that `ortho prove --json` prints, with the countermodel.
    pub fn to_json(&self) -> String {
        json::answer(&self.inner, self.line).to_string()
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let details = report::indented(&report::details(&self.inner, usize::MAX));
        f.write_str(format!("{}: {}\n{details}", self.name(), report::summary(&self.inner)).trim_end())
    }
}

/// Answers each `goal` and `refute` of a text in the `.ortho` language, in order. A line without a
/// keyword is a goal.
pub fn prove(text: &str, options: &Options) -> Result<Vec<Answer>, Error> {
    let reading = Reading { theory: options.theory, bare: Some(Role::Goal), for_editor: false };
    let (library, mut answers) = (Library::new(super::parse(text, reading)?), Vec::new());
    let batch =
        Batch { library: &library, limits: &options.limits(), jobs: options.jobs, automatic_lemmas: options.lemmas };
    let finish = |index: usize, inner| {
        let statement = &library.document.statements[index];
        Answer { inner, role: statement.role, line: library.document.line(statement.span) }
    };
    batch.run(finish, |answer| {
        answers.push(answer);
        Ok(())
    })?;
    Ok(answers)
}
