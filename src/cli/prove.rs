//! `ortho prove`

use super::answers::Record;
use super::checkpoints::{CHECKPOINT_EVERY, Checkpoints};
use super::interrupt;
use super::io::{self, Outcome, Progress, Source, coloured, say};
use super::options::{Budget, Candidates, Common, Steering};
use super::outlet::{Outlet, Sharding};
use super::output::{Certificates, log_to};
use super::results::{Reports, Results};
use crate::inputs::foreign::Language;
use clap::{Args, ValueEnum};
use ortho_export::ci::Case;
use ortho_export::{Exposition, json, latex, report};
use ortho_formats::mace4;
use ortho_formats::shards::{Content, Identity};
use ortho_logic::Theory;
use ortho_models::Countermodel;
use ortho_portfolio::{Answer, Batch, Library, Limits, Purpose, Verdict};
use ortho_structures::generate::Shard;
use ortho_syntax::provers::Syntax;
use ortho_syntax::{Document, Role, print};
use std::path::PathBuf;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Style {
    /// Calculations with a reason on each line
    Text,
    /// A LaTeX document
    Latex,
    /// Statements to paste in the place of each goal
    Ortho,
}

/// Prove or refute each `goal` and `refute`
#[derive(Args)]
#[command(
    after_help = "Examples:\n  ortho prove laws.ortho --certs certs\n  ortho prove --theory oml --proof -e 'a C b ==> b C a'\n  ortho prove LAT044-1.p\n  ortho prove new.mm --fill new.mm"
)]
pub struct Prove {
    /// Files of statements, TPTP (.p), Prover9 (.in) or Metamath (.mm); `-` is standard input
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
    /// Print each proof, made short
    #[arg(long, value_enum, value_name = "STYLE", num_args = 0..=1, require_equals = true, default_missing_value = "text")]
    proof: Option<Style>,
    /// Print countermodels as Mace4 interpretations
    #[arg(long)]
    pub(super) mace4: bool,
    /// For TPTP and Prover9 files, print the derivation or the model in TPTP's form
    #[arg(long, conflicts_with = "mace4")]
    pub(super) tstp: bool,
    /// The language of the files [default: by their extension, or else their content]
    #[arg(long, value_enum, ignore_case = true, value_name = "LANGUAGE")]
    from: Option<Language>,
    /// A theorem of the Metamath database; may be repeated [default: those whose proof has a `?`]
    #[arg(long)]
    pub(super) label: Vec<String>,
    /// Write the Metamath database to FILE, with the proofs in place of `?`
    #[arg(long, value_name = "FILE")]
    pub(super) fill: Option<PathBuf>,
    #[command(flatten)]
    candidates: Candidates,
    /// Run only part I of N of the methods and strategies; I counts from 0
    #[arg(long, value_name = "I/N", default_value = "0/1", hide_default_value = true)]
    shard: Shard,
    /// Save the search in DIR each minute, and go on from there; leave the answers there for `ortho merge`
    #[arg(long, value_name = "DIR")]
    into: Option<PathBuf>,
    /// Append to FILE what has been tried, as the search goes on
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,
    #[command(flatten)]
    budget: Budget,
    #[command(flatten)]
    steering: Steering,
    #[command(flatten)]
    reports: Reports,
}

impl Prove {
    /// What starts a comment, if the output is a file of another language, in which all but the proofs are comments.
    pub(super) fn comment(&self, common: Common) -> Option<&'static str> {
        match self.proof.filter(|_| !common.json)? {
            Style::Text => None,
            Style::Latex => Some("%"),
            Style::Ortho => Some("#"),
        }
    }

    /// The proof in the style that was asked for. `document` is the file of the goal, if that is an `.ortho` file.
    fn proof(&self, answer: &Answer, document: Option<&Document>) -> Option<String> {
        let (style, problem) = (self.proof?, &answer.problem);
        let exposition = Exposition::new(answer.proof()?);
        Some(match (style, document) {
            (Style::Text, _) => exposition.text(usize::MAX),
            (Style::Latex, _) => exposition.latex(problem),
            (Style::Ortho, Some(document)) => exposition
                .chains(problem, &|name| document.statements.iter().any(|statement| statement.clause.name == name)),
            (Style::Ortho, None) => {
                let whole = print::problem(problem);
                let declarations = whole.trim_end().rsplit_once('\n').unwrap_or_default().0;
                format!("{declarations}\n{}", exposition.chains(problem, &|_| false))
            }
        })
    }

    /// The lines for one answer, and its case. `expected` is its role, and `document` its `.ortho` file.
    pub(super) fn describe(
        &self,
        common: Common,
        answer: &Answer,
        (file, line): (&str, usize),
        (expected, document): (Option<Role>, Option<&Document>),
        fields: &[(&str, serde_json::Value)],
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
            fields.iter().for_each(|(key, value)| object[key] = value.clone());
            if let Some(proof) = self.proof(answer, document) {
                object["proof"] = proof.into();
            }
            object.to_string()
        } else if let Some(comment) = self.comment(common) {
            let verdict =
                format!("{file}:{line}: {name}: {message}\n{}", report::indented(&report::details(answer, 0)));
            let lines = verdict
                .trim_end()
                .split(['\n', '\r'])
                .map(|line| format!("{comment} {}\n", line.replace(char::is_control, " ")));
            lines.chain(self.proof(answer, document)).collect()
        } else {
            let details = match &answer.verdict {
                Verdict::Refuted(refutation)
                    if self.mace4
                        && let Countermodel::Tables { model, assignment, .. } = &refutation.countermodel
                        && model.sorted.is_none() =>
                {
                    match answer.problem.theory.has_order() {
                        true => mace4::write(model, assignment),
                        false => mace4::interpretation(&mace4::numbered(model, assignment), 1, None),
                    }
                }
                _ => report::indented(&report::details(answer, if self.proof.is_some() { usize::MAX } else { 0 })),
            };
            let (word, rest) = message.split_at(answer.verdict.word().len());
            let comment = if self.mace4 { "% " } else { "" };
            let details = if self.mace4 && details.starts_with(' ') {
                format!("%{}", details.replace('\n', "\n%"))
            } else {
                details
            };
            format!("{comment}{file}:{line}: {name}: {}{rest}\n{details}", coloured(word, is_met)).trim_end().to_owned()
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
        let is_document = self.proof == Some(Style::Latex) && !common.json;
        self.reports.collect("ortho prove", common, |results| {
            is_document.then_some(latex::OPENING).into_iter().try_for_each(say)?;
            let outcome = self.steering.apply(self.budget.limits(), |limits| self.prove(common, limits, results));
            outcome.and(is_document.then_some(latex::CLOSING).into_iter().try_for_each(say))
        })
    }

    fn prove(&self, common: Common, mut limits: Limits, results: &mut Results) -> Outcome<()> {
        let (mut inputs, sharding) = (Vec::new(), Sharding { shard: self.shard, into: self.into.clone() });
        sharding.begin()?;
        for path in &self.files {
            let language = |source: &Source| self.from.unwrap_or_else(|| Language::of(path, &source.text));
            inputs.extend(results.read(path)?.map(|source| (language(&source), path.clone(), source)));
        }
        let is_all_read = inputs.len() == self.files.len();
        inputs.extend(Source::inline(&self.statements).map(|source| (Language::Ortho, PathBuf::new(), source)));
        let databases = inputs.iter().filter(|input| input.0 == Language::Metamath).count();
        if (self.fill.is_some() || !self.label.is_empty()) && databases != 1 {
            return if is_all_read {
                Err("--label and --fill need exactly one Metamath database".into())
            } else {
                Ok(())
            };
        }
        if common.json && self.fill.as_deref().is_some_and(io::is_stdin) {
            return Err("--json and `--fill -` cannot share standard output".into());
        }
        if self.comment(common).is_some() && (self.mace4 || self.tstp || databases > 0) {
            return Err(
                "--proof=latex and --proof=ortho go with no Metamath database, --mace4 or --tstp, unless with --json"
                    .into(),
            );
        }
        let certificates = Certificates::new(self.certs.as_ref())?;
        if self.proof.is_some() || certificates.is_some() {
            limits.purpose = if self.proof.is_some() { Purpose::Showing } else { Purpose::Reading };
        }
        limits.structures = self.candidates.read()?;
        self.log.iter().try_for_each(|path| log_to(path))?;
        if databases > 0 && (self.into.is_some() || self.shard != Shard::WHOLE) {
            return Err("--shard and --into go with no Metamath database".into());
        }
        let job = || {
            let mut job =
                Identity::new(&format!("prove {:?}", (self.theory, self.proof, self.mace4, self.tstp, common.json)));
            inputs.iter().for_each(|input| job.add(&input.2.text));
            job
        };
        let store = |folder: &PathBuf| {
            Arc::new(Checkpoints { folder: folder.clone(), interval: CHECKPOINT_EVERY, companion: None }) as _
        };
        (limits.shard, limits.store) = (self.shard, self.into.as_ref().map(store));
        limits.cancel = interrupt::cancel_on_signals();
        let outlet = self.into.as_ref().map(|_| sharding.open(Content::Answers, || Ok(job()))).transpose()?.flatten();
        let mut run = Run { command: self, common, limits, certificates, outlet, results };
        for group in inputs.chunk_by(|a, b| a.0 == b.0) {
            match group[0].0 {
                Language::Ortho => run.statements(&group.iter().map(|input| &input.2).collect::<Vec<_>>()),
                Language::Tptp => run.first_order(group, Syntax::Tptp),
                Language::Prover9 => run.first_order(group, Syntax::Ladr),
                Language::Metamath => group.iter().try_for_each(|(_, path, source)| run.database(path, source)),
            }?;
        }
        // A shard that met an error has no answer for some statement, so it stays unfinished.
        if let Some(outlet) = run.outlet.take().filter(|_| run.results.count(2) == 0) {
            outlet.finish(job())?;
        }
        match inputs.first().filter(|_| run.results.is_empty()) {
            Some((language, _, Source { name, .. })) => {
                let cause = match language {
                    Language::Metamath => "no proof is left as `?`; choose theorems with --label",
                    _ => "there is no `goal` and no `refute`",
                };
                Err(run.results.blame(name, 1, format!("{name}: {cause}").into()))
            }
            None => Ok(()),
        }
    }
}

pub(super) struct Run<'a> {
    pub command: &'a Prove,
    pub common: Common,
    pub limits: Limits,
    pub certificates: Option<Certificates>,
    /// The shard's file, if there is a folder.
    pub outlet: Option<Outlet<'a>>,
    pub results: &'a mut Results,
}

pub(super) fn save(certificates: Option<&Certificates>, answer: &Answer) -> Outcome<()> {
    certificates.zip(answer.verdict.certificate()).map_or(Ok(()), |(folder, certificate)| folder.save(certificate))
}

impl Run<'_> {
    fn statements(&mut self, sources: &[&Source]) -> Outcome<()> {
        let Self { command, common, limits, certificates, outlet, results } = self;
        let keeps_records = outlet.is_some();
        let libraries: Vec<_> =
            sources.iter().map(|source| Library::new(source.parse(command.theory, Role::Goal))).collect();
        let batch = |library| Batch { library, limits, jobs: common.jobs(), automatic_lemmas: !command.no_lemmas };
        let (mut total, met_before) = (0, results.count(0));
        for (source, library) in sources.iter().zip(&libraries) {
            results.add_errors(source, &library.document.diagnostics)?;
            library
                .document
                .warnings
                .iter()
                .for_each(|warning| io::note(&format!("warning: {}", source.render(std::slice::from_ref(warning)))));
            for statement in batch(library).goals().map(|index| &library.document.statements[index]) {
                let line = library.document.line(statement.span);
                let reserve =
                    |folder: &Certificates| folder.reserve(&statement.clause.name, format!("{}:{line}", source.name));
                certificates
                    .iter()
                    .try_for_each(reserve)
                    .map_err(|failure| results.blame(&source.name, line, failure))?;
                total += 1;
            }
        }
        let progress = Progress::new(Some(total));
        for (source, library) in sources.iter().zip(&libraries) {
            let finish = |index: usize, answer: Answer| -> Outcome<_> {
                save(certificates.as_ref(), &answer)?;
                progress.0.inc(1);
                let statement = &library.document.statements[index];
                let (document, line) = (&library.document, library.document.line(statement.span));
                let (text, case) = command.describe(
                    *common,
                    &answer,
                    (&source.name, line),
                    (Some(statement.role), Some(document)),
                    &[],
                );
                let record =
                    keeps_records.then(|| Record::new(text.clone(), case.status, std::slice::from_ref(&answer)));
                Ok((text, case, record, answer.warning.map(|warning| (statement.axioms.clone(), warning))))
            };
            let mut warned = hashbrown::HashSet::new();
            let print = |described: Outcome<(String, Case, Option<Record>, _)>| {
                let (text, case, record, warning): (_, _, _, Option<(_, String)>) = described?;
                outlet.iter_mut().zip(record).try_for_each(|(outlet, record)| outlet.write(&record.line()))?;
                if let Some((_, warning)) = warning.filter(|warning| warned.insert(warning.clone())) {
                    io::note(&format!("warning: {}:{}: {warning}", source.name, case.line));
                }
                say(text).and_then(|()| results.add(case))
            };
            batch(library).run(finish, print)?;
        }
        drop(progress);
        if total > 1 && !common.json && !command.mace4 && command.comment(*common).is_none() {
            say(format!("{} of {total} as stated", results.count(0) - met_before))?;
        }
        Ok(())
    }
}
