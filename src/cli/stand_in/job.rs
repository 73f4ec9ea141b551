//! The arguments, the options and the closing lines that Prover9 and Mace4 share.

use crate::cli::interrupt;
use crate::cli::io::{self, Outcome, Source, say};
use crate::cli::options::Common;
use crate::inputs::foreign::{self, Refusal};
use ortho_support::joined;
use ortho_support::meter::{Cancel, DEFAULT_MEMORY};
use ortho_syntax::provers::Formulas;
use ortho_syntax::provers::ladr::{self, Program, Setting};
use std::collections::VecDeque;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// The copy of the input in a folder of checkpoints.
pub const SAVED_INPUT: &str = "saved_input.txt";

/// A command-line flag, and the option that it sets. One whose option is empty is passed over.
pub enum Flag {
    Number(&'static str),
    /// It takes the name of a folder.
    Folder(&'static str),
    /// It takes 1 or 0.
    Switch(&'static str),
    Alone(&'static str),
}

/// What tells the two programs apart.
pub struct Manner {
    pub name: &'static str,
    pub program: Program,
    pub flag: fn(&str) -> Option<Flag>,
    /// The options that are honoured, and those that are refused where they are set.
    pub honoured: &'static [&'static str],
    pub refused: &'static [&'static str],
    pub run: fn(Job) -> Outcome,
}

pub struct Job {
    pub formulas: Formulas,
    /// Those of the input, and then those of the command line.
    pub settings: Vec<Setting>,
    pub start: Instant,
    /// The text of the input.
    pub input: String,
    /// The signals cancel it.
    pub cancel: Cancel,
}

pub fn separator(title: &str) -> String {
    format!("\n{:=<70}", format!("{} {title} ", "=".repeat(30)))
}

/// The value of an `assign`. `None` stands for -1, which lifts a limit.
pub fn number(Setting { name, value, .. }: &Setting) -> Outcome<Option<usize>> {
    match value.parse::<i64>() {
        Ok(number @ -1..) => Ok(usize::try_from(number).ok()),
        _ => Err(format!("`{name}` must be a whole number from -1 on").into()),
    }
}

impl Job {
    pub fn last(&self, name: &str) -> Option<&Setting> {
        self.settings.iter().rfind(|setting| setting.name == name)
    }

    pub fn limit(&self, name: &str, default: Option<usize>) -> Outcome<Option<usize>> {
        self.last(name).map_or(Ok(default), number)
    }

    pub fn memory(&self) -> Outcome<usize> {
        let megabytes = self.limit("max_megs", Some(DEFAULT_MEMORY >> 20))?;
        Ok(crate::cli::options::affordable(megabytes.map_or(usize::MAX, |megs| megs.saturating_mul(1 << 20))))
    }

    /// The number of threads. It is all cores, unless a flag gives a positive number.
    pub fn threads(&self) -> Outcome<usize> {
        let jobs = self.limit("cores", None)?.filter(|&jobs| jobs > 0).map(|jobs| jobs.min(1024) as u16);
        Ok(Common { json: false, jobs }.jobs())
    }

    /// What is left of this many seconds.
    pub fn left(&self, seconds: Option<usize>) -> Duration {
        seconds
            .map_or(Duration::MAX, |seconds| Duration::from_secs(seconds as u64).saturating_sub(self.start.elapsed()))
    }

    /// The closing lines, after `count` proofs or models.
    pub fn exit(&self, count: usize, noun: &str, (status, reason): (u8, &str)) -> Outcome {
        let found = if count == 0 { "failure".into() } else { ortho_support::counted(count, noun) };
        let (process, seconds) = (std::process::id(), self.start.elapsed().as_secs_f64());
        say(format!(
            "\nUser_CPU={seconds:.2}, System_CPU=0.00, Wall_clock={}.\n\nExiting with {found}.",
            seconds as u64
        ))?;
        if !ladr::is_set(&self.settings, "quiet") {
            io::note(&format!("\n------ process {process} exit ({reason}) ------"));
        }
        say(format!("\nProcess {process} exit ({reason})")).map(|()| status)
    }
}

impl Manner {
    /// The files, and the options that the flags set.
    pub fn arguments(&self, arguments: &[OsString]) -> Outcome<(Vec<PathBuf>, Vec<Setting>)> {
        let (mut files, mut settings, mut arguments) = (Vec::new(), Vec::new(), VecDeque::from(arguments.to_vec()));
        while let Some(argument) = arguments.pop_front() {
            let mut text = &*argument.to_string_lossy();
            if !text.starts_with('-') || text == "-" {
                files.push(PathBuf::from(&argument));
                continue;
            }
            // As for `getopt`, more flags may follow one that takes no value, as in `-cP1`.
            if let Some((first, rest)) =
                text.split_at_checked(2).filter(|_| (self.flag)(text).is_none() && text != "-cores")
                && let Some(Flag::Alone(_)) = (self.flag)(first)
            {
                arguments.push_front(format!("-{rest}").into());
                text = first;
            }
            let glued = || text.split_at_checked(2).filter(|(_, value)| value.parse::<i64>().is_ok());
            let glued = || text.split_once('=').filter(|_| text.starts_with("--")).or_else(glued);
            let (flag, glued) = glued().map_or((text, None), |(flag, value)| (flag, Some(value.to_owned())));
            let value = || {
                let next = glued.or_else(|| arguments.pop_front().map(|value| value.to_string_lossy().into_owned()));
                next.ok_or_else(|| format!("{flag} needs a value"))
            };
            let (name, value) = match (self.flag)(flag) {
                _ if flag == "-f" => continue,
                _ if ["-j", "--jobs", "-cores"].contains(&flag) => ("cores", value()?),
                Some(Flag::Number(name) | Flag::Folder(name)) => (name, value()?),
                Some(Flag::Switch(name)) => match value()?.as_str() {
                    "0" => (name, "clear".into()),
                    "1" => (name, "set".into()),
                    _ => return Err(format!("{flag} takes 0 or 1").into()),
                },
                Some(Flag::Alone(name)) => (name, "set".into()),
                None => {
                    let name = self.name;
                    return Err(format!("`ortho {name}` has no flag {flag}; see `ortho {name} --help`").into());
                }
            };
            let name = if name.is_empty() { flag } else { name }.to_owned();
            settings.push(Setting { name, value, place: Default::default() });
        }
        // As in Prover9, a run that resumes can do without its input.
        let saved = ladr::value(&settings, "resume").map(|folder| Path::new(folder).join(SAVED_INPUT));
        Ok((
            if files.is_empty() { vec![saved.filter(|file| file.exists()).unwrap_or("-".into())] } else { files },
            settings,
        ))
    }

    /// Prints the opening lines, and returns the program's title. Callers look for a line that starts with that.
    pub fn head(&self) -> Outcome<&'static str> {
        let title = if self.program == Program::Mace4 { "Mace4" } else { "Prover9" };
        say(separator(title).trim_start())?;
        say(format!("{title} stand-in: ortho {}.{}", env!("CARGO_PKG_VERSION"), separator("end of head")))
            .map(|()| title)
    }

    pub fn start(&self, arguments: &[OsString]) -> Outcome {
        let (start, (files, flags)) = (Instant::now(), self.arguments(arguments)?);
        if let Some(file) = files.iter().find(|file| foreign::Language::of(file, "") == foreign::Language::Tptp) {
            return Err(io::at(file)("TPTP files are read by `ortho prove`"));
        }
        let sources = files.iter().map(|file| Source::file(file)).collect::<Outcome<Vec<_>>>()?;
        let (formulas, mut settings) =
            foreign::ladr(&Vec::from_iter(&sources), self.program).map_err(Refusal::message)?;
        settings.extend(flags);
        if let Some(name) = self.refused.iter().find(|name| ladr::is_set(&settings, name)) {
            return Err(format!("`{name}` changes the meaning of the input, and `ortho {}` lacks it", self.name).into());
        }
        let mut passed: Vec<_> = settings.iter().map(|setting| setting.name.as_str()).collect();
        passed.retain(|name| {
            !self.honoured.contains(name) && !["prolog_style_variables", "echo_input", "cores", "-c"].contains(name)
        });
        passed.sort_unstable();
        passed.dedup();
        let title = self.head()?;
        // LADR's `interpformat` reads up to the end of this section.
        let echoed = sources.iter().filter(|_| ladr::value(&settings, "echo_input") != Some("clear"));
        let input = joined(echoed.map(|source| source.text.trim_end()), "\n");
        say(format!("{}\n\n{input}\n{}", separator("INPUT"), separator("end of input")))?;
        if !passed.is_empty() {
            say(format!(
                "\n% Passed over, since they only steer {title}'s search or output: {}.",
                joined(passed, ", ")
            ))?;
        }
        formulas.notes.iter().try_for_each(|note| say(format!("\n% {}", note.message)))?;
        let input = joined(sources.iter().map(|source| &source.text), "\n");
        (self.run)(Job { formulas, settings, start, input, cancel: interrupt::cancel_on_signals() })
    }
}
