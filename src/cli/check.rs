//! `ortho check`

use super::io::{self, Outcome, Source, say};
use super::options::Common;
use super::results::{Reports, Results};
use crate::api::claim::{Claim, Identity, identity};
use crate::api::survey::Audit;
use crate::inputs::foreign::{self, Language};
use clap::Args;
use hashbrown::HashMap;
use ortho_check::escaped;
use ortho_evidence::Loaded;
use ortho_export::ci::Case;
use ortho_logic::{Formula, Problem, Theory};
use ortho_support::{counted, parallel};
use ortho_survey::{Laws, Witness};
use ortho_syntax::Role;
use serde_json::json;
use std::path::{Path, PathBuf};
use std::time::Instant;

/// Check certificates, or folders of them
#[derive(Args)]
#[command(after_help = "Example:\n  ortho check certs --against laws.ortho")]
pub struct Check {
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Demand a certificate for exactly each `goal` and `refute` of this file, or for a TPTP or Prover9 file; may be repeated.
    /// For the folder of a survey, verify its table against these laws
    #[arg(long, value_name = "FILE")]
    against: Vec<PathBuf>,
    /// The theory before the first `theory` line of those files
    #[arg(long, default_value_t)]
    theory: Theory,
    #[command(flatten)]
    reports: Reports,
}

/// What a certificate shows, and the term that it normalizes if it is an equation.
type Shown = (Claim, Option<Identity>);

struct Finding {
    case: Case,
    /// If it was accepted: its verdict, and for `--against` what it shows.
    accepted: Option<(bool, Option<Shown>)>,
    /// What it shows about the laws of a survey.
    witness: Option<Witness>,
}

impl Check {
    fn examine(&self, path: &Path, listed: Result<(), ortho_check::Error>, laws: Option<&Laws>) -> Finding {
        let (start, file) = (Instant::now(), io::name(path));
        let mut name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let mut witness = None;
        let outcome = listed.and_then(|()| ortho_check::read(path)).and_then(|certificate| {
            let checked = ortho_check::check(&certificate)?;
            name.clone_from(&certificate.statement.name);
            witness = laws.and_then(|laws| laws.accepted(certificate.clone(), checked.proved()));
            let claim = (!self.against.is_empty() && laws.is_none()).then(|| {
                let mut problem = Loaded::problem(&certificate).0.opened();
                let claim = Claim::new(&problem, checked.proved());
                let Formula::Eq(input, _) = problem.goal.claim else { return (claim, None) };
                problem.goal.claim = Formula::Eq(input, input);
                (claim, Some(identity(&problem.arena, &problem.goal)))
            });
            Ok((checked.to_string(), (checked.proved(), claim)))
        });
        let (status, message, accepted) = match outcome {
            Ok((statement, accepted)) => (0, statement, Some(accepted)),
            Err(error) => (error.exit_status(), error.to_string(), None),
        };
        Finding {
            case: Case { file, line: 1, name, seconds: start.elapsed().as_secs_f64(), status, message },
            accepted,
            witness,
        }
    }

    fn report(results: &mut Results, common: Common, case: Case, verdict: Option<bool>) -> Outcome<()> {
        let Case { file, line, name, status, message, .. } = &case;
        if common.json {
            let verdict = verdict.map(|proved| if proved { "proved" } else { "refuted" });
            say(
                json!({ "file": file, "line": line, "name": name, "accepted": *status == 0, "verdict": verdict, "message": message }),
            )?;
        } else if verdict.is_some() {
            say(format!("{}: {message}", escaped(file)))?;
        }
        if *status > 0 {
            io::complain(&format!("{}:{line}: {message}", escaped(file)));
        }
        results.add(case)
    }

    /// Why the certificates with a statement's name do not answer it.
    fn objection(problem: &Problem, role: Option<Role>, found: &[Finding]) -> Option<String> {
        let mut wanted = Claim::new(problem, role != Some(Role::Refute));
        let objections = found.iter().map(|finding| {
            let Some((_, Some((claim, input)))) = &finding.accepted else {
                return Some(format!("its certificate {} is not accepted", finding.case.file));
            };
            if role.is_none() {
                wanted.proved = claim.proved;
            }
            if role == Some(Role::Term) && input.as_ref() == Some(&wanted.statement) {
                wanted.statement.clone_from(&claim.statement);
            }
            Some(format!("its certificate {} {}", finding.case.file, claim.difference(&wanted)?))
        });
        // A normal form needs no certificate, but one that it has must be its own.
        objections.min().unwrap_or_else(|| (role != Some(Role::Term)).then(|| "it has no certificate".into()))
    }

    /// What a file asks, each with its line. Another tool's file takes either verdict, so it gives no role.
    fn statements(&self, source: &Source, results: &mut Results) -> Outcome<Vec<(Problem, Option<Role>, usize)>> {
        if let Some(syntax) = Language::of(&source.path, &source.text).first_order() {
            let formulas = foreign::first_order(source, syntax)
                .map_err(|refusal| results.blame(&source.name, 1, refusal.message().into()))?;
            return Ok(formulas
                .problems(&foreign::names(source)[1])
                .into_iter()
                .map(|problem| (problem, None, 1))
                .collect());
        }
        let document = source.parse(self.theory, Role::Goal);
        results.add_errors(source, &document.diagnostics)?;
        let stated = |statement: &ortho_syntax::Statement| {
            (document.problem(statement).opened(), Some(statement.role), document.line(statement.span))
        };
        Ok(document.statements.iter().map(stated).collect())
    }

    pub fn run(self, common: Common) -> Outcome {
        self.reports.collect("ortho check", common, |results| self.check(common, results))
    }

    fn check(&self, common: Common, results: &mut Results) -> Outcome<()> {
        let sources =
            self.against.iter().filter_map(|path| results.read(path).transpose()).collect::<Outcome<Vec<_>>>()?;
        if let Some(path) =
            self.paths.iter().find(|path| path.extension().is_some_and(|extension| extension == "ortho"))
        {
            let failure = io::at(path)("this holds statements, not a certificate; give it with --against");
            return Err(results.blame(&io::name(path), 1, failure));
        }
        let files = self.paths.iter().flat_map(|path| match ortho_check::list(path) {
            Ok(files) => files.into_iter().map(|file| (file, Ok(()))).collect(),
            // With statements to answer, an empty folder lacks certificates like any other.
            Err(_) if !self.against.is_empty() && path.read_dir().is_ok() => Vec::new(),
            Err(error) => vec![(path.clone(), Err(error))],
        });
        let (files, mut by_name): (Vec<_>, HashMap<String, Vec<Finding>>) = (files.collect(), HashMap::new());
        let document = |source: &Source| {
            let document = source.parse_whole(self.theory, Role::Goal).map_err(crate::api::unusable)?;
            Ok((document, source.name.clone()))
        };
        let mut audit =
            sources.first().map(|source| Audit::new(&self.paths, || document(source))).transpose()?.flatten();
        if audit.is_some() && sources.len() > 1 {
            return Err("the folder of a survey is checked against one file".into());
        }
        let laws = audit.as_ref().map(Audit::laws);
        let collect = |mut finding: Finding| -> Outcome<()> {
            audit.iter_mut().zip(finding.witness.take()).for_each(|(audit, witness)| audit.add(&witness));
            // The statements of a survey are too many to read.
            let verdict =
                finding.accepted.as_ref().map(|accepted| accepted.0).filter(|_| audit.is_none() || common.json);
            Self::report(results, common, finding.case.clone(), verdict)?;
            by_name.entry(finding.case.name.clone()).or_default().push(finding);
            Ok(())
        };
        parallel::ordered(
            files.into_iter(),
            common.jobs(),
            |(file, listed)| self.examine(&file, listed, laws.as_deref()),
            collect,
        )?;
        let (accepted, mut stated) = (results.count(0), 0);
        if let Some(audit) = &audit {
            let (status, (line, message)) =
                audit.finish().map_or_else(|objection| (1, objection), |summary| (0, (1, summary)));
            let case =
                Case { file: audit.file.clone(), line, name: "implications".into(), seconds: 0.0, status, message };
            Self::report(results, common, case, (status == 0).then_some(true))?;
            stated = 1;
        }
        for source in sources.iter().filter(|_| audit.is_none()) {
            let errors = results.count(2);
            let statements = self.statements(source, results)?;
            stated += statements.len() + results.count(2) - errors;
            for (problem, role, line) in statements {
                let name = problem.goal.name.clone();
                let objection = Self::objection(&problem, role, by_name.get(&name).map_or(&[], Vec::as_slice));
                let message =
                    objection.as_ref().map(|objection| escaped(&format!("{name}: {objection}"))).unwrap_or_default();
                let case = Case {
                    file: source.name.clone(),
                    line,
                    name,
                    seconds: 0.0,
                    status: objection.is_some().into(),
                    message,
                };
                if objection.is_some() { Self::report(results, common, case, None) } else { results.add(case) }?;
            }
        }
        let failed = results.count(1) + results.count(2);
        if by_name.is_empty() && failed == 0 && audit.is_none() {
            return Err("there is no certificate to check".into());
        }
        if let Some(source) = sources.first().filter(|_| stated == 0) {
            let message = format!("{}: there is no statement to check against", escaped(&source.name));
            return Err(results.blame(&source.name, 1, message.into()));
        }
        if !common.json {
            say(format!("{} accepted, {}", counted(accepted, "certificate"), counted(failed, "problem")))?;
        }
        Ok(())
    }
}
