//! A verdict, with its evidence in each form that a program or a notebook wants.

use super::structure::{Assignment, Structure, svg};
use ortho_export::{Exposition, json, report};
use ortho_formats::picture::{Picture, SIZE_LIMIT};
use ortho_models::Countermodel;
use ortho_portfolio as solve;
use ortho_syntax::{Role, print};
use std::fmt;

/// A frame or a described algebra is given as tables up to this many elements. More would be no legible picture.
const TABULATED: usize = 256;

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
    /// Another prover's file takes either verdict, so it gives none.
    pub(super) role: Option<Role>,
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

    /// Whether it is a proved `goal` or a refuted `refute`. For the file of another prover, either verdict will do.
    pub fn is_as_stated(&self) -> bool {
        let verdict = &self.inner.verdict;
        self.role.map_or(verdict.certificate().is_some(), |role| verdict.meets(role))
    }

    /// The statement, in the `.ortho` language.
    pub fn statement(&self) -> String {
        print::clause(&self.inner.problem.arena, &self.inner.problem.goal)
    }

    /// The verdict on one line, such as `proved in oml`. If it is unknown, it says what was tried.
    pub fn summary(&self) -> String {
        report::summary(&self.inner)
    }

    /// The proof or the countermodel, as text.
    pub fn details(&self) -> String {
        report::details(&self.inner, usize::MAX)
    }

    /// The answer for each link, if the claim is a chain such as `a <= b <= c`.
    pub fn links(&self) -> Vec<Self> {
        self.inner.links.iter().map(|link| Self { inner: link.clone(), role: self.role, line: self.line }).collect()
    }

    /// The certificate, as the JSON that `ortho-check` reads.
    pub fn certificate(&self) -> Option<String> {
        self.inner.verdict.certificate().map(json::certificate)
    }

    /// The object that `ortho prove --json` prints, with the countermodel.
    pub fn to_json(&self) -> String {
        json::answer(&self.inner, self.line).to_string()
    }

    /// The proof as LaTeX for a paper.
    pub fn latex(&self) -> Option<String> {
        Some(Exposition::new(self.inner.proof()?).latex(&self.inner.problem))
    }

    /// The proof as one LaTeX formula, for a notebook.
    pub fn formula(&self) -> Option<String> {
        Some(Exposition::new(self.inner.proof()?).formula(&self.inner.problem))
    }

    /// The countermodel and the assignment, if it has tables.
    pub fn countermodel(&self) -> Option<(Structure, Assignment)> {
        let (solve::Verdict::Refuted(refutation), problem) = (&self.inner.verdict, &self.inner.problem) else {
            return None;
        };
        let found = match &refutation.countermodel {
            Countermodel::Frame(frame) => Countermodel::tabulated(frame, problem, TABULATED)?,
            Countermodel::Implicit(implicit) => Countermodel::described(implicit.clone(), problem, TABULATED),
            other => other.clone(),
        };
        let Countermodel::Tables { model, assignment, .. } = found else { return None };
        Some((Structure::new(*model), assignment))
    }

    /// A picture of the countermodel with the failure marked, or else of its Kripke frame.
    pub fn svg(&self) -> Option<String> {
        let (solve::Verdict::Refuted(refutation), problem) = (&self.inner.verdict, &self.inner.problem) else {
            return None;
        };
        if let Some((structure, assignment)) = self.countermodel() {
            return svg(&structure.model, true, Some((problem, &assignment))).ok();
        }
        let frame = refutation.countermodel.kripke(problem).filter(|frame| frame.order.size() <= SIZE_LIMIT)?;
        Some(Picture::kripke(&frame, &problem.arena).svg(true))
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(format!("{}: {}\n{}", self.name(), self.summary(), report::indented(&self.details())).trim_end())
    }
}
