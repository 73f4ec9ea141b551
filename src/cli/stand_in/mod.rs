//! `ortho prover9` and `ortho mace4`: the arguments, the options and the closing lines that both share.

mod mace4;
mod prover9;

pub use mace4::HELP as MACE4_HELP;
pub use prover9::HELP as PROVER9_HELP;

use super::foreign::{self, Refusal};
use super::io::{self, Failure, Outcome, Source, say};
use ortho_support::joined;
use ortho_support::meter::DEFAULT_MEMORY;
use ortho_syntax::provers::Formulas;
use ortho_syntax::provers::ladr::{self, Program, Setting};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// The status of both programs for unusable input.
const FATAL: u8 = 1;

/// A command-line flag, and the option that it sets. One whose option is empty is passed over.
enum Flag {
    Number(&'static str),
    /// It takes 1 or 0.
    Switch(&'static str),
    Alone(&'static str),
}

/// What tells the two programs apart.
struct Manner {
    name: &'static str,
    program: Program,
    flag: fn(&str) -> Option<Flag>,
    /// The options that are honoured, and those that are refused where they are set.
    honoured: &'static [&'static str],
    refused: &'static [&'static str],
    run: fn(Job) -> Outcome,
}

struct Job {
    formulas: Formulas,
    /// Those of the input, and then those of the command line.
    settings: Vec<Setting>,
    start: Instant,
}

fn separator(title: &str) -> String {
    format!("\n{:=<70}", format!("{} {title} ", "=".repeat(30)))
}

/// The value of an `assign`. `None` stands for -1, which lifts a limit.
fn number(Setting { name, value, .. }: &Setting) -> Outcome<Option<usize>> {
    match value.parse::<i64>() {
        Ok(number @ -1..) => Ok(usize::try_from(number).ok()),
        _ => Err(format!("`{name}` must be a whole number from -1 on").into()),
    }
}

impl Job {
    fn last(&self, name: &str) -> Option<&Setting> {
        self.settings.iter().rfind(|setting| setting.name == name)
    }

    fn limit(&self, name: &str, default: Option<usize>) -> Outcome<Option<usize>> {
        self.last(name).map_or(Ok(default), number)
    }

    fn memory(&self) -> Outcome<usize> {
        let megabytes = self.limit("max_megs", Some(DEFAULT_MEMORY >> 20))?;
        Ok(super::affordable(megabytes.map_or(usize::MAX, |megs| megs.saturating_mul(1 << 20))))
    }

    /// What is left of this many seconds.
    fn left(&self, seconds: Option<usize>) -> Duration {
        seconds
            .map_or(Duration::MAX, |seconds| Duration::from_secs(seconds as u64).saturating_sub(self.start.elapsed()))
    }

    /// The closing lines, after `count` proofs or models.
    fn exit(&self, count: usize, noun: &str, (status, reason): (u8, &str)) -> Outcome {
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
    fn arguments(&self, arguments: &[OsString]) -> Outcome<(Vec<PathBuf>, Vec<Setting>)> {
        let (mut files, mut settings, mut arguments) = (Vec::new(), Vec::new(), arguments.iter());
        while let Some(argument) = arguments.next() {
            let text = argument.to_string_lossy();
            if !text.starts_with('-') || text == "-" {
                files.push(argument.into());
                continue;
            }
            let glued = || text.split_at_checked(2).filter(|(_, value)| value.parse::<i64>().is_ok());
            let (flag, glued) = glued().map_or((&*text, None), |(flag, value)| (flag, Some(value.to_owned())));
            let value = || {
                let next = glued.or_else(|| arguments.next().map(|value| value.to_string_lossy().into_owned()));
                next.ok_or_else(|| format!("{flag} needs a value"))
            };
            let (name, value) = match (self.flag)(flag) {
                _ if flag == "-f" => continue,
                Some(Flag::Number(name)) => (name, value()?),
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
        Ok((if files.is_empty() { vec!["-".into()] } else { files }, settings))
    }

    fn start(&self, arguments: &[OsString]) -> Outcome {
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
            !self.honoured.contains(name) && !["prolog_style_variables", "echo_input", "-c"].contains(name)
        });
        passed.sort_unstable();
        passed.dedup();
        let title = if self.program == Program::Mace4 { "Mace4" } else { "Prover9" };
        say(separator(title).trim_start())?;
        say(format!("ortho {}, standing in for {title}.{}", env!("CARGO_PKG_VERSION"), separator("end of head")))?;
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
        (self.run)(Job { formulas, settings, start })
    }
}

/// The arguments for `ortho` itself. Through a link, the link's name is the command.
pub fn arguments(mut arguments: Vec<OsString>) -> Vec<OsString> {
    if let Some(manner) = arguments.first().and_then(|own| Path::new(own).file_stem()).and_then(manner) {
        arguments.splice(..1, ["ortho".into(), manner.name.into()]);
    }
    arguments
}

fn manner(name: &std::ffi::OsStr) -> Option<&'static Manner> {
    [&prover9::MANNER, &mace4::MANNER].into_iter().find(|manner| name == manner.name)
}

/// Runs the command if it is one of the two, whose flags are not of the form that the others have.
pub fn run(arguments: &mut Vec<OsString>) -> Option<u8> {
    let manner = manner(arguments.get(1)?)?;
    if arguments.iter().any(|argument| ["-h", "-help", "--help"].iter().any(|help| argument == help)) {
        arguments.splice(2.., ["--help".into()]);
        return None;
    }
    Some(manner.start(&arguments[2..]).unwrap_or_else(|failure| {
        if let Failure::Unusable(message) = failure {
            drop(say(format!("\nFatal error:  {}", message.lines().next().unwrap_or_default())));
            io::note(&format!("\nFatal error:  {message}"));
        }
        FATAL
    }))
}
