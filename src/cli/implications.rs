//! `ortho implications`

use super::canvas::{Canvas, Drawing};
use super::checkpoints::{CHECKPOINT_EVERY, Checkpoints};
use super::interrupt;
use super::io::{self, Outcome, Progress, Source, at, say};
use super::options::{Candidates, Common, Effort, Steering};
use super::output::{self, Kind};
use crate::api::survey::{Implications, TABLE_FILE};
use clap::Args;
use hashbrown::HashMap;
use ortho_export::{json, readable, report, survey};
use ortho_logic::Theory;
use ortho_portfolio::{Limits, Verdict};
use ortho_structures::generate::Shard;
use ortho_support::{parallel, stable_hash};
use ortho_survey::Survey;
use ortho_syntax::Role;
use std::convert::Infallible;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// The time between two counts of the open pairs, each of which reads the whole table.
const COUNT_EVERY: Duration = Duration::from_millis(500);

/// Find which of a file's laws imply which
#[derive(Args)]
#[command(
    after_help = "Examples:\n  ortho implications laws.ortho --certs certs --output laws.svg\n  ortho implications laws.ortho --certs certs --pair oa4 oa3 --proof"
)]
pub struct SurveyOf {
    /// The theory, the axioms, and the laws as `goal` lines; `-` is standard input
    file: PathBuf,
    /// The theory before the first `theory` line
    #[arg(long, default_value_t)]
    theory: Theory,
    /// Keep proofs and models in DIR from which the table follows, and go on from those that are there
    #[arg(long, visible_alias = "into", value_name = "DIR")]
    certs: Option<PathBuf>,
    /// Ask only whether one law implies another, and show the chain of proofs or the model
    #[arg(long, num_args = 2, value_names = ["PREMISE", "CONCLUSION"], action = clap::ArgAction::Set, conflicts_with_all = ["format", "output", "shard"])]
    pair: Vec<String>,
    /// Print each proof of that chain
    #[arg(long, requires = "pair")]
    proof: bool,
    /// Search only part I of N of the hard pairs; I counts from 0
    #[arg(long, value_name = "I/N", requires = "certs")]
    shard: Option<Shard>,
    /// Append to FILE how many pairs are open, as the search goes on
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,
    #[command(flatten)]
    candidates: Candidates,
    #[command(flatten)]
    canvas: Canvas,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    steering: Steering,
}

/// Lends the survey to its search, and the rest to the checkpoints in between.
struct Owner<'a>(&'a mut Implications);

impl AsMut<Survey> for Owner<'_> {
    fn as_mut(&mut self) -> &mut Survey {
        &mut self.0.survey
    }
}

/// The certificates of a survey on the disk.
struct Folder<'a> {
    path: &'a Path,
    /// Each file that speaks of the laws: a hash of its text, and whether it may go once it is not needed.
    files: HashMap<String, (u64, bool)>,
    /// Other shards write here too, so nothing is removed and the table is not written.
    is_shared: bool,
}

impl<'a> Folder<'a> {
    fn open(path: &'a Path, found: &mut Implications, limits: &Limits, jobs: usize) -> Outcome<Self> {
        output::make_folder(path)?;
        Kind::SURVEY.admit(&path.join(TABLE_FILE))?;
        let (mut folder, mut witnesses) =
            (Self { path, files: HashMap::new(), is_shared: limits.shard != Shard::WHOLE }, Vec::new());
        let read = |file: PathBuf| {
            (ortho_check::read(&file).and_then(|certificate| found.survey.laws.witness(certificate)), file)
        };
        let Ok(()) = parallel::ordered(
            ortho_check::list(path).unwrap_or_default().into_iter(),
            jobs,
            read,
            |(witness, file)| {
                let name = file.file_name().unwrap_or_default().to_string_lossy().into_owned();
                match witness {
                    Ok(Some(witness)) => {
                        // No name of a statement has a dash, so `ortho prove` writes no such file.
                        let is_ours = name.contains("-implies-")
                            || ["always-", "proof-", "model-"].iter().any(|start| name.starts_with(start));
                        folder.files.insert(
                            name,
                            (stable_hash(found.file(&witness).1.as_bytes()), is_ours && witness.is_whole),
                        );
                        witnesses.push(witness);
                    }
                    Err(error) if file.exists() => {
                        io::note(&format!("warning: {} is not used: {error}", io::name(&file)))
                    }
                    _ => {}
                }
                Ok::<_, Infallible>(())
            },
        );
        found.survey.resume(witnesses, limits);
        Ok(folder)
    }

    /// The table follows from the folder at every moment, since it is written between the new files and the removals.
    fn save(&mut self, found: &mut Implications, limits: &Limits) -> Outcome<()> {
        found.survey.consolidate(limits);
        let mut stale = std::mem::take(&mut self.files);
        for (name, text) in found.files() {
            let (hash, is_table) = (stable_hash(text.as_bytes()), name == TABLE_FILE);
            let old = stale.remove(&name);
            if old.is_none_or(|old| old.0 != hash) && !(is_table && self.is_shared) {
                (if is_table { Kind::SURVEY } else { Kind::CERTIFICATE })
                    .write(&self.path.join(&name), text.as_bytes())?;
            }
            self.files.insert(name, (hash, old.is_none_or(|old| old.1)));
        }
        for (name, _) in stale.iter().filter(|(_, (_, may_go))| *may_go && !self.is_shared) {
            let path = self.path.join(name);
            std::fs::remove_file(&path).or_else(|error| if path.exists() { Err(at(&path)(error)) } else { Ok(()) })?;
        }
        Ok(())
    }
}

impl SurveyOf {
    fn explain(
        &self,
        found: &Implications,
        (premise, conclusion): (usize, usize),
        limits: &Limits,
        common: Common,
    ) -> Outcome {
        let answers = found.reason(premise, conclusion, limits);
        let verdict = answers.first().map_or("proved", |answer| answer.verdict.word());
        if common.json {
            let step = |answer| {
                let mut object = json::answer(answer, 0);
                object
                    .as_object_mut()
                    .into_iter()
                    .for_each(|fields| fields.retain(|field, _| field != "line" && field != "seconds"));
                answer
                    .proof()
                    .filter(|_| self.proof)
                    .into_iter()
                    .for_each(|proof| object["proof"] = readable(proof, usize::MAX).into());
                object
            };
            let steps = Vec::from_iter(answers.iter().map(step));
            say(
                serde_json::json!({ "premise": self.pair[0], "conclusion": self.pair[1], "verdict": verdict, "steps": steps }),
            )?;
        } else {
            let [premise, conclusion] = [&self.pair[0], &self.pair[1]];
            say(match answers.first().map(|answer| &answer.verdict) {
                Some(Verdict::Refuted(_)) => format!("{premise} does not imply {conclusion}"),
                Some(Verdict::Unknown(_)) => format!("unknown whether {premise} implies {conclusion}"),
                _ => format!("{premise} implies {conclusion}"),
            })?;
            for answer in &answers {
                let is_brief = answer.proof().is_some() && !self.proof;
                let details =
                    if is_brief { String::new() } else { report::indented(&report::details(answer, usize::MAX)) };
                say(report::indented(&format!(
                    "{}: {}\n{details}",
                    answer.problem.goal.name,
                    report::summary(answer)
                )))?;
            }
        }
        Ok((verdict == "unknown").into())
    }

    pub fn run(self, common: Common) -> Outcome {
        let replaces_text = self.canvas.is_wanted() && self.canvas.is_standard_output();
        if replaces_text && common.json {
            return Err("--json and a picture cannot share standard output; give --output".into());
        }
        let source = Source::file(&self.file)?;
        let document = source.parse_whole(self.theory, Role::Goal)?;
        document.warnings.chunks(1).for_each(|warning| io::note(&format!("warning: {}", source.render(warning))));
        let mut found = Implications::new(&document, &source.name)?;
        let pair = self.pair.iter().map(|name| found.position(name)).collect::<Result<Vec<_>, _>>()?;
        let pair = pair.first().copied().zip(pair.last().copied());
        self.canvas.admit().and_then(|()| self.log.iter().try_for_each(|path| output::log_to(path)))?;
        let store = |folder: &PathBuf| {
            Arc::new(Checkpoints { folder: folder.clone(), interval: CHECKPOINT_EVERY, companion: None }) as _
        };
        let (store, shard) = (self.certs.as_ref().map(store), self.shard.unwrap_or(Shard::WHOLE));
        let limits = Limits {
            cancel: interrupt::cancel_on_signals(),
            store,
            shard,
            structures: self.candidates.read()?,
            ..self.effort.limits()
        };
        let open = |path| Folder::open(path, &mut found, &limits, common.jobs());
        let mut folder = self.certs.as_deref().map(open).transpose()?;
        let pairs = found.survey.table.len() * (found.survey.table.len() - 1);
        let (progress, [mut counted, mut saved]) = (Progress::new(None), [Instant::now(); 2]);
        self.steering.apply(limits.clone(), |limits| {
            Survey::run(&mut Owner(&mut found), &limits, common.jobs(), pair, |Owner(found)| {
                if counted.elapsed() >= COUNT_EVERY {
                    counted = Instant::now();
                    Progress::tell(&source.name, &format!("{pairs} pairs, of which {} are open", found.unknown()));
                }
                if let Some(folder) = folder.as_mut().filter(|_| saved.elapsed() >= CHECKPOINT_EVERY) {
                    folder.save(found, &limits)?;
                    saved = Instant::now();
                }
                Ok::<_, io::Failure>(())
            })
        })?;
        folder.iter_mut().try_for_each(|folder| folder.save(&mut found, &limits))?;
        drop(progress);
        if let Some(pair) = pair {
            return self.explain(&found, pair, &limits, common);
        }
        match common.json {
            true => io::emit(survey::json_lines(&found.survey.laws, &found.survey.table).as_bytes())?,
            false if replaces_text => {}
            false => say(&found)?,
        }
        if self.canvas.is_wanted() {
            self.canvas.show(&Drawing::Diagram(found.picture()?))?;
        }
        Ok((found.unknown() > 0).into())
    }
}
