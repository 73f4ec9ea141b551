//! `ortho prover9` and `ortho mace4`, which stand in for those programs.

mod job;
mod mace4;
mod prover9;

pub use mace4::HELP as MACE4_HELP;
pub use prover9::HELP as PROVER9_HELP;

use super::io::{self, Failure, say};
use job::Manner;
use std::ffi::OsString;
use std::path::Path;

/// The status of both programs for unusable input.
const FATAL: u8 = 1;

/// The arguments for `ortho` itself. Through a link, the link's name is the command.
pub fn arguments(mut arguments: Vec<OsString>) -> Vec<OsString> {
    if let Some(manner) = arguments.first().and_then(|program| Path::new(program).file_stem()).and_then(manner) {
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
    let asks_version = arguments.iter().any(|argument| argument == "--version");
    let outcome = if asks_version { manner.head().map(|_| 0) } else { manner.start(&arguments[2..]) };
    Some(outcome.unwrap_or_else(|failure| {
        if let Failure::Unusable(message) = failure {
            let cause = message.lines().next().unwrap_or_default();
            drop(say(format!("%%ERROR: {cause}\n\nFatal error:  {cause}")));
            io::note(&format!("\nFatal error:  {message}"));
        }
        FATAL
    }))
}
