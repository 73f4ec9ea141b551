//! Collects the results of `prove` and `check` for the exit status and for CI.

use super::io::{self, Failure, Outcome, Source, say};
use super::options::Common;
use super::output::{Kind, make_folder};
use clap::Args;
use ortho_export::ci::{self, Case};
use ortho_syntax::{Diagnostic, LineIndex};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

#[derive(Args, Default)]
pub struct Reports {
    /// Also write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Also print an annotation for GitHub Actions at each failure
    #[arg(long)]
    github: bool,
}

fn has_xml_name(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "xml")
}

impl Reports {
    /// Runs a command, and reports its cases however it ends. The status is that of the worst.
    pub fn collect(&self, suite: &str, common: Common, command: impl FnOnce(&mut Results) -> Outcome<()>) -> Outcome {
        if common.json && self.junit.as_deref().is_some_and(io::is_stdin) {
            return Err("--json and `--junit -` cannot share standard output".into());
        }
        // In `--junit *.ortho` the report's name is missing, and an input stands in its place.
        self.junit.iter().try_for_each(|path| Kind::JUNIT.admit(path))?;
        let mut results = Results { github: self.github, json: common.json, cases: Vec::new(), culprit: None };
        let ended = self.begin(suite).and_then(|()| command(&mut results)).map_err(Failure::unfinished);
        if let Err(failure) = &ended {
            let message = match failure {
                Failure::Unusable(message) => message,
                Failure::Closed(_) => "the output was closed before the run finished",
            };
            let (file, line) = results.culprit.take().unwrap_or_default();
            // The run fails already, whether or not the annotation can be printed.
            _ = results.add(Case::error(&file, line, suite, message));
        }
        match (self.write(suite, &results.cases), ended) {
            (Err(unwritten), Ok(()) | Err(Failure::Closed(_))) => Err(unwritten.unfinished()),
            (_, ended) => ended.map(|()| results.cases.iter().map(|case| case.status).max().unwrap_or(0)),
        }
    }

    /// Replaces an earlier run's report at once, since this run may be killed. A stream takes one report only.
    fn begin(&self, suite: &str) -> Outcome<()> {
        match &self.junit {
            Some(path) if !io::is_stdin(path) && (path.is_file() || !path.exists()) => {
                self.write(suite, &[Case::error("", 0, suite, "the run did not finish")])
            }
            _ => Ok(()),
        }
    }

    fn write(&self, suite: &str, cases: &[Case]) -> Outcome<()> {
        let Some(path) = &self.junit else { return Ok(()) };
        path.parent().into_iter().try_for_each(make_folder)?;
        Kind::JUNIT.write(path, ci::junit(suite, cases).as_bytes())
    }

    /// Reports a command line that was refused, if it is one of `prove` or `check` and asks for reports.
    pub fn refuse(arguments: impl Iterator<Item = OsString>, message: &str) {
        let (mut reports, mut suite) = (Self::default(), None);
        let mut arguments = arguments.take_while(|argument| argument != "--").peekable();
        while let Some(argument) = arguments.next() {
            match argument.to_str().unwrap_or_default() {
                action @ ("prove" | "check") if suite.is_none() => suite = Some(format!("ortho {action}")),
                "--github" => reports.github = true,
                "--junit" => {
                    reports.junit = arguments.next_if(|path| !path.as_encoded_bytes().starts_with(b"-")).map(Into::into)
                }
                other => reports.junit = other.strip_prefix("--junit=").map(PathBuf::from).or(reports.junit),
            }
        }
        let is_a_report = |path: &Path| !io::is_stdin(path) && (path.is_file() || has_xml_name(path));
        reports.junit = reports.junit.filter(|path| is_a_report(path));
        // Whether the command wanted JSON is not known, so standard output stays empty.
        let common = Common { json: true, jobs: None };
        suite.into_iter().for_each(|suite| _ = reports.collect(&suite, common, |_| Err(message.into())));
    }
}

/// A file's path as GitHub wants it: from the root of its repository. `None` for text that is in no file.
fn in_repository(file: &str) -> Option<String> {
    if ["", io::INLINE, io::STDIN].contains(&file) {
        return None;
    }
    let whole = std::path::absolute(file).ok()?;
    // The file may be missing, and if it is a link, that is what the repository holds.
    let resolved = |folder: &Path| Some(folder.canonicalize().ok()?.join(whole.strip_prefix(folder).ok()?));
    let path = whole.ancestors().skip(1).find_map(resolved)?;
    let root = |start: &Path| start.ancestors().find(|folder| folder.join(".git").exists()).map(Path::to_owned);
    let (here, workspace) = (Path::new(".").canonicalize().ok()?, std::env::var_os("GITHUB_WORKSPACE"));
    let roots = [root(&here), root(&path), workspace.and_then(|folder| std::fs::canonicalize(folder).ok()), Some(here)];
    let relative = roots.iter().flatten().find_map(|root| path.strip_prefix(root).ok()).unwrap_or(&path);
    Some(relative.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"))
}

pub struct Results {
    github: bool,
    json: bool,
    cases: Vec<Case>,
    /// The file and the line of the failure that ends the run.
    culprit: Option<(String, usize)>,
}

impl Results {
    pub fn add(&mut self, case: Case) -> Outcome<()> {
        let annotation =
            (self.github && case.status > 0).then(|| ci::annotation(&case, in_repository(&case.file).as_deref()));
        self.cases.push(case);
        match annotation {
            // GitHub reads both streams.
            Some(annotation) if self.json => io::note(&annotation),
            Some(annotation) => say(annotation)?,
            None => {}
        }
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
            self.add(Case::error(&source.name, line, &format!("line {line}"), &diagnostic.message))
        })
    }

    /// The file's text. One that cannot be read is an error of its own, and the run goes on.
    pub fn read(&mut self, path: &Path) -> Outcome<Option<Source>> {
        match Source::file(path) {
            Err(Failure::Unusable(message)) => {
                io::complain(&message);
                let file = io::name(path);
                let cause = message.strip_prefix(&format!("{file}: ")).unwrap_or(&message);
                self.add(Case::error(&file, 1, &file, cause)).map(|()| None)
            }
            source => source.map(Some),
        }
    }

    /// Gives the reports the place of a failure that ends the run.
    pub fn blame(&mut self, file: &str, line: usize, failure: Failure) -> Failure {
        self.culprit = Some((file.to_owned(), line));
        failure
    }

    pub fn count(&self, status: u8) -> usize {
        self.cases.iter().filter(|case| case.status == status).count()
    }

    pub fn is_empty(&self) -> bool {
        self.cases.is_empty()
    }
}
