//! `ortho fmt`

use super::io::{self, Failure, Outcome, Source, say};
use super::output::edit;
use clap::Args;
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use ortho_logic::Theory;
use ortho_support::text::encoding;
use ortho_syntax::{Role, Span, edited, format};
use std::path::{Path, PathBuf};

/// Tidy the white space of files, in place
#[derive(Args)]
#[command(after_help = "Example:\n  ortho fmt --check laws.ortho")]
pub struct Format {
    /// `-` formats standard input to standard output
    #[arg(value_name = "FILE", default_value = "-")]
    files: Vec<PathBuf>,
    /// Change nothing, name the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    /// Also mend what earlier releases read and this one refuses, keeping the meaning that they gave it
    #[arg(long)]
    upgrade: bool,
    /// The theory before the first `theory` line
    #[arg(long, default_value_t)]
    theory: Theory,
}

/// The file with `change` made to its text, in the encoding and with the byte-order mark that it had. `None` if some
/// bytes are not valid in that encoding, and would be lost.
fn changed(bytes: &[u8], change: impl FnOnce(String) -> String) -> Option<Vec<u8>> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (encoding(bytes), 0));
    let text = change(encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..])?.into_owned());
    let wide = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let body: Vec<u8> = match encoding {
        _ if encoding == UTF_16LE => wide(u16::to_le_bytes),
        _ if encoding == UTF_16BE => wide(u16::to_be_bytes),
        _ => encoding.encode(&text).0.into_owned(),
    };
    Some([&bytes[..mark], &body].concat())
}

impl Format {
    /// Applies the first fix of each error. A statement shows one error at a time, so it takes rounds.
    fn upgraded(&self, path: &Path, text: String) -> String {
        let mut source = Source { text, ..Source::decoded(path, &[]) };
        loop {
            let errors = source.parse(self.theory, Role::Goal).diagnostics.into_iter();
            let edits =
                Vec::from_iter(errors.filter_map(|error| error.fixes.into_iter().next()).flat_map(|fix| fix.edits));
            if edits.is_empty() {
                return source.text;
            }
            source.text = edited(&source.text, Span::new(0, source.text.len()), &edits);
        }
    }

    fn file(&self, path: &Path) -> Outcome {
        let mixed = || io::at(path)("it mixes encodings, so it is left as it is");
        let bytes = io::read(path)?;
        let upgraded = self.upgrade.then(|| changed(&bytes, |text| self.upgraded(path, text)).ok_or_else(mixed));
        let upgraded = upgraded.transpose()?;
        let current = upgraded.as_ref().unwrap_or(&bytes);
        Source::decoded(path, current).parse_whole(self.theory, Role::Goal)?;
        let tidy = changed(current, |text| format(&text)).ok_or_else(mixed)?;
        match self.check {
            true if tidy != bytes => say(format!("{} is not formatted", io::name(path))).map(|()| 1),
            true => Ok(0),
            false => edit(path, &tidy).map(|()| 0),
        }
    }

    pub fn run(self) -> Outcome {
        let (mut status, mut waiting) = (0, Vec::from_iter(&self.files));
        loop {
            let mut refused = Vec::new();
            for &path in &waiting {
                match self.file(path) {
                    Err(Failure::Unusable(message)) => refused.push((path, message)),
                    other => status = status.max(other.map_err(Failure::unfinished)?),
                }
            }
            // A file cannot be upgraded before those that it includes.
            let may_succeed = refused.len() < waiting.len() && refused.iter().all(|file| file.0.is_file());
            if refused.is_empty() || !(self.upgrade && may_succeed) {
                refused.iter().for_each(|file| io::complain(&file.1));
                return Ok(if refused.is_empty() { status } else { 2 });
            }
            waiting = refused.into_iter().map(|file| file.0).collect();
        }
    }
}
