//! Collects the results of `prove` and `check` for the exit status and for CI.

use super::io::{self, Outcome, Source, say};
use crate::formats::ci::{self, Case};
use crate::syntax::{Diagnostic, LineIndex};
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub struct Reports {
    /// Also write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Also print an annotation for GitHub Actions at each failure
    #[arg(long)]
    github: bool,
}

pub struct Results<'a> {
    reports: &'a Reports,
    cases: Vec<Case>,
}

impl<'a> Results<'a> {
    pub fn new(reports: &'a Reports) -> Self {
        Self { reports, cases: Vec::new() }
    }

    pub fn add(&mut self, case: Case) -> Outcome<()> {
        if self.reports.github && case.status > 0 {
            say(ci::annotation(&case))?;
        }
        self.cases.push(case);
        Ok(())
    }

    pub fn add_errors(&mut self, source: &Source, diagnostics: &[Diagnostic]) -> Outcome<()> {
        if diagnostics.is_empty() {
            return Ok(());
        }
        io::complain(&source.render(diagnostics));
        let lines = LineIndex::new(&source.text);
        diagnostics.iter().try_for_each(|diagnostic| {
            let line = lines.line_of(diagnostic.span.start) + 1;
            self.add(Case {
                file: source.name.clone(),
                line,
                name: format!("line {line}"),
                seconds: 0.0,
                status: 2,
                message: diagnostic.message.clone(),
            })
        })
    }

    pub fn count(&self, status: u8) -> usize {
        self.cases.iter().filter(|case| case.status == status).count()
    }

    pub fn finish(self, suite: &str) -> Outcome {
        self.reports
            .junit
            .iter()
            .try_for_each(|path| io::write(path, ci::junit(suite, &self.cases).as_bytes(), false))?;
        Ok(self.cases.iter().map(|case| case.status).max().unwrap_or(0))
    }
}
