//! `ortho prove`

use super::io::{self, Certificates, Failure, Outcome, Progress, Source, coloured, say};
use super::results::{Reports, Results};
use super::{Budget, Common};
use crate::formats::ci::Case;
use crate::formats::{json, mace4, report};
use crate::proof::readable;
use crate::refute::Countermodel;
use crate::solve::{Answer, Batch, Library, Verdict};
use crate::syntax::Role;
use crate::term::Theory;
use clap::Args;
use std::path::PathBuf;

/// Prove or refute each `goal` and `refute`
#[derive(Args)]
#[command(
    after_help = "Examples:\n  ortho prove laws.ortho --certs certs\n  ortho prove --theory oml --proof -e 'a C b ==> b C a'"
)]
pub struct Prove {
    /// Files of statements; `-` is standard input
    #[arg(value_name = "FILE", required_unless_present = "statements")]
    files: Vec<PathBuf>,
    /// A statement, with or without its keyword; repeat it for more lines
    #[arg(short = 'e', value_name = "STATEMENT")]
    statements: Vec<String>,
    /// The theory before the first `theory` line
    #[arg(long, default_value_t)]
    theory: Theory,
    /// Use only the lemmas named with `using`
    #[arg(long)]
    no_lemmas: bool,
    /// Write DIR/NAME.json for each proved or refuted statement
    #[arg(long, value_name = "DIR")]
    certs: Option<PathBuf>,
    /// Print each proof as numbered steps
    #[arg(long)]
    proof: bool,
    /// Print countermodels as Mace4 interpretations
    #[arg(long)]
    mace4: bool,
    #[command(flatten)]
    budget: Budget,
    #[command(flatten)]
    reports: Reports,
}

impl Prove {
    /// The lines for one answer, and its case.
    fn describe(
        &self,
        common: Common,
        answer: &Answer,
        (file, line): (&str, usize),
        expected: Option<Role>,
    ) -> (String, Case) {
        let is_met = expected.map_or(answer.verdict.certificate().is_some(), |role| answer.verdict.meets(role));
        let surprise = match (&answer.verdict, is_met) {
            (Verdict::Proved(_), false) => ", but it is marked `refute`",
            (Verdict::Refuted(_), false) => ", but it is a goal",
            _ => "",
        };
        let (name, message) = (answer.problem.goal.name.clone(), report::summary(answer) + surprise);
        let text = if common.json {
            let mut object = json::answer(answer, line);
            object["file"] = file.into();
            if let (Verdict::Proved(lemma), true) = (&answer.verdict, self.proof) {
                object["proof"] = readable(&lemma.certificate, usize::MAX).into();
            }
            object.to_string()
        } else {
            let details = match &answer.verdict {
                Verdict::Refuted(refutation)
                    if self.mace4
                        && let Countermodel::Tables { model, assignment, .. } = &refutation.countermodel =>
                {
                    mace4::write(model, 1, assignment)
                }
                _ => report::indented(&report::details(answer, if self.proof { usize::MAX } else { 0 })),
            };
            let (word, rest) = message.split_once(' ').unwrap_or_default();
            let comment = if self.mace4 { "% " } else { "" };
            let details = if self.mace4 && details.starts_with(' ') {
                format!("%{}", details.replace('\n', "\n%"))
            } else {
                details
            };
            format!("{comment}{file}:{line}: {name}: {} {rest}\n{details}", coloured(word, is_met))
                .trim_end()
                .to_owned()
        };
        (
            text,
            Case {
                file: file.to_owned(),
                line,
                name,
                seconds: answer.elapsed.as_secs_f64(),
                status: (!is_met).into(),
                message,
            },
        )
    }

    pub fn run(self, common: Common) -> Outcome {
        let mut results = Results::new(&self.reports);
        let sources = self
            .files
            .iter()
            .map(|path| Source::file(path))
            .chain(Source::inline(&self.statements).map(Ok))
            .collect::<Outcome<Vec<_>>>()?;
        let libraries: Vec<_> =
            sources.iter().map(|source| Library::new(source.parse(self.theory, Role::Goal))).collect();
        let (certificates, limits) = (Certificates::new(self.certs.as_ref())?, self.budget.limits());
        let batch =
            |library| Batch { library, limits: &limits, jobs: common.jobs(), automatic_lemmas: !self.no_lemmas };
        let mut total = 0;
        for (source, library) in sources.iter().zip(&libraries) {
            results.add_errors(source, &library.document.diagnostics)?;
            for statement in batch(library).goals().map(|index| &library.document.statements[index]) {
                let place = || format!("{}:{}", source.name, library.document.line(statement.span));
                certificates.iter().try_for_each(|folder| folder.reserve(&statement.clause.name, place()))?;
                total += 1;
            }
        }
        let progress = Progress::new(Some(total));
        for (source, library) in sources.iter().zip(&libraries) {
            let finish = |index: usize, answer: Answer| -> Outcome<_> {
                certificates
                    .iter()
                    .zip(answer.verdict.certificate())
                    .try_for_each(|(folder, certificate)| folder.save(certificate))?;
                progress.0.inc(1);
                let statement = &library.document.statements[index];
                Ok(self.describe(
                    common,
                    &answer,
                    (&source.name, library.document.line(statement.span)),
                    Some(statement.role),
                ))
            };
            let print = |described: Outcome<(String, Case)>| {
                described.and_then(|(text, case)| say(text).and_then(|()| results.add(case)))
            };
            batch(library).run(finish, print).map_err(Failure::unfinished)?;
        }
        drop(progress);
        match total {
            0 if results.count(2) == 0 => io::note("there is no `goal` and no `refute`"),
            2.. if !common.json && !self.mace4 => {
                say(format!("{} of {total} as stated", results.count(0))).map_err(Failure::unfinished)?
            }
            _ => {}
        }
        results.finish("ortho prove")
    }
}
