//! `ortho export`

use super::io::{self, Outcome, Source, at};
use super::options::{Budget, Common};
use super::output::{Kind, make_folder};
use crate::inputs::identity::protect;
use clap::{Args, ValueEnum};
use ortho_check::format::Certificate;
use ortho_evidence::Loaded;
use ortho_export::problems;
use ortho_export::{coq, lean, metamath, report};
use ortho_logic::{Problem, Theory};
use ortho_portfolio::{Answer, Batch, Library, Limits, Purpose};
use ortho_syntax::Role;
use ortho_syntax::provers::Syntax;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Target {
    /// One self-contained file of theorems
    Coq,
    /// The proof term of one goal, for the tactic
    CoqTerm,
    /// One self-contained file of theorems for Lean 4
    Lean,
    /// Theorems that extend ql.mm
    Metamath,
    /// A TPTP problem for each goal
    Tptp,
    /// Input of Prover9 and Mace4 for each goal
    #[value(alias = "mace4", alias = "ladr")]
    Prover9,
}

impl Target {
    fn kind(self) -> Kind {
        match self {
            Self::Coq | Self::CoqTerm => Kind::COQ,
            Self::Lean => Kind::LEAN,
            Self::Metamath => Kind::METAMATH,
            Self::Tptp => Kind::TPTP,
            Self::Prover9 => Kind::LADR,
        }
    }
}

/// Write certificates for a proof assistant, or goals for another prover
#[derive(Args)]
#[command(
    after_help = "Examples:\n  ortho export --to coq certs > Laws.v\n  ortho export --to tptp laws.ortho --output problems"
)]
pub struct Export {
    #[arg(long, value_enum, ignore_case = true, value_name = "FORMAT")]
    to: Target,
    /// Certificates, folders of them, or .ortho files, whose goals are then proved first
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// The file to write; for tptp and prover9, the folder [default: standard output]
    #[arg(long, short, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Only the statement of this name; may be repeated
    #[arg(long)]
    name: Vec<String>,
    /// The theory before the first `theory` line
    #[arg(long, default_value_t)]
    theory: Theory,
    #[command(flatten)]
    budget: Budget,
}

/// A statement and where it is from, with its certificate if the target needs one.
struct Found {
    place: String,
    problem: Problem,
    certificate: Option<Certificate>,
}

impl Export {
    fn is_wanted(&self, name: &str) -> bool {
        self.name.is_empty() || self.name.iter().any(|wanted| wanted == name)
    }

    fn statements(&self, source: &Source, common: Common, found: &mut Vec<Found>) -> Outcome {
        let (library, limits) = (
            Library::new(source.parse_whole(self.theory, Role::Goal)?),
            Limits { purpose: Purpose::Reading, ..self.budget.limits() },
        );
        let batch = Batch { library: &library, limits: &limits, jobs: common.jobs(), automatic_lemmas: true };
        let place = |index: usize| {
            format!("{}:{}", source.name, library.document.line(library.document.statements[index].span))
        };
        if matches!(self.to, Target::Tptp | Target::Prover9) {
            found.extend(batch.goals().map(|index| Found {
                place: place(index),
                problem: Problem::clone(library.problem(index)),
                certificate: None,
            }));
            return Ok(0);
        }
        let mut status = 0;
        let collect = |(index, answer): (usize, Answer)| {
            // The tactic's term is a proof, so there every statement counts as a goal.
            let role = if self.to == Target::CoqTerm { Role::Goal } else { library.document.statements[index].role };
            match answer.verdict.certificate() {
                _ if !self.is_wanted(&answer.problem.goal.name) => {}
                Some(certificate) if answer.verdict.meets(role) => {
                    found.push(Found {
                        place: place(index),
                        problem: Problem::clone(&answer.problem),
                        certificate: Some(certificate.clone()),
                    });
                }
                _ => {
                    let head = if self.to == Target::CoqTerm {
                        String::new()
                    } else {
                        format!("{}: {}: ", place(index), answer.problem.goal.name)
                    };
                    io::note(
                        format!(
                            "{head}{}\n{}",
                            report::summary(&answer),
                            report::indented(&report::details(&answer, 0))
                        )
                        .trim_end(),
                    );
                    status = 1;
                }
            }
            Ok::<_, io::Failure>(())
        };
        batch.run(|index, answer| (index, answer), collect)?;
        Ok(status)
    }

    fn gather(&self, path: &Path, common: Common, found: &mut Vec<Found>) -> Outcome {
        let mut status = 0;
        for file in ortho_check::list(path).map_err(at(path))? {
            protect(&file);
            let is_json = file.extension().is_some_and(|extension| extension == "json");
            let source = (!is_json).then(|| Source::file(&file)).transpose()?;
            let read = match source {
                Some(source) if !source.text.trim_start().starts_with('{') => {
                    status = status.max(self.statements(&source, common, found)?);
                    continue;
                }
                Some(source) => ortho_check::parse(source.text.as_bytes()),
                None => ortho_check::read(&file),
            };
            match read.and_then(|certificate| ortho_check::check(&certificate).map(drop).map(|()| certificate)) {
                Ok(certificate) => found.push(Found {
                    place: io::name(&file),
                    problem: Loaded::problem(&certificate).0,
                    certificate: Some(certificate),
                }),
                Err(error) => {
                    io::complain(&format!("{}: {error}", io::name(&file)));
                    status = status.max(error.exit_status());
                }
            }
        }
        Ok(status)
    }

    fn problems(&self, found: &[Found]) -> Outcome<()> {
        let (syntax, extension) = if self.to == Target::Tptp { (Syntax::Tptp, "p") } else { (Syntax::Ladr, "in") };
        let text = |found: &Found| {
            problems::write(&found.problem, syntax).map_err(|cause| format!("{}: {cause}", found.place))
        };
        let Some(folder) = self.output.as_ref().filter(|folder| !io::is_stdin(folder)) else {
            let [only] = found else {
                return Err(format!(
                    "a file holds one goal, and there are {}; choose one with --name, or a folder with --output",
                    found.len()
                )
                .into());
            };
            return io::emit(text(only)?.as_bytes());
        };
        make_folder(folder)?;
        let mut taken = hashbrown::HashMap::new();
        for found in found {
            let name: String = found
                .problem
                .goal
                .name
                .chars()
                .map(|letter| if letter.is_alphanumeric() { letter } else { '_' })
                .collect();
            if let Some(first) = taken.insert(name.clone(), &found.place) {
                return Err(format!(
                    "{}: the file `{name}.{extension}` is also that of {first}; rename one",
                    found.place
                )
                .into());
            }
            self.to.kind().write(&folder.join(format!("{name}.{extension}")), text(found)?.as_bytes())?;
        }
        Ok(())
    }

    pub fn run(self, common: Common) -> Outcome {
        self.paths.iter().for_each(|path| protect(path));
        self.output.iter().try_for_each(|output| self.to.kind().admit(output))?;
        let mut found = Vec::new();
        let mut status = self
            .paths
            .iter()
            .try_fold(0, |status, path| self.gather(path, common, &mut found).map(|gathered| gathered.max(status)))?;
        found.retain(|found| self.is_wanted(&found.problem.goal.name));
        if let Some(name) =
            self.name.iter().find(|name| status == 0 && found.iter().all(|found| found.problem.goal.name != **name))
        {
            return Err(format!("no statement is called {name:?}").into());
        }
        if found.is_empty() {
            return if status > 0 { Ok(status) } else { Err("there is nothing to export".into()) };
        }
        let mut each = |add: &mut dyn FnMut(&Certificate) -> Result<(), String>| {
            let results = found.iter().filter_map(|found| Some((found, add(found.certificate.as_ref()?).err()?)));
            let failures = results.inspect(|(found, cause)| io::complain(&format!("{}: {cause}", found.place))).count();
            status = if failures > 0 { 2 } else { status };
            failures < found.len()
        };
        let meter = || self.budget.limits().meter();
        let text = match self.to {
            Target::Tptp | Target::Prover9 => return self.problems(&found).map(|()| status),
            Target::Coq => {
                let mut file = coq::File::default();
                each(&mut |certificate| file.add(certificate, &mut meter())).then(|| file.finish())
            }
            Target::Lean => {
                let mut file = lean::File::default();
                each(&mut |certificate| file.add(certificate, &mut meter())).then(|| file.finish())
            }
            Target::Metamath => {
                let mut file = metamath::Export::default();
                each(&mut |certificate| file.add(certificate, &mut meter())).then(|| file.finish())
            }
            Target::CoqTerm => {
                let mut terms = String::new();
                each(&mut |certificate| coq::proof_term(certificate, &mut meter()).map(|term| terms += &(term + "\n")))
                    .then_some(terms)
            }
        };
        text.iter().try_for_each(|text| {
            self.to.kind().write(self.output.as_deref().unwrap_or(Path::new("-")), text.as_bytes())
        })?;
        Ok(status)
    }
}
