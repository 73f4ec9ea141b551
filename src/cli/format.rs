//! `ortho fmt`

use super::io::{self, Outcome, Source, say};
use crate::support::text::encoding;
use crate::syntax::{Role, format};
use crate::term::Theory;
use clap::Args;
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use std::path::PathBuf;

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
    /// The theory before the first `theory` line
    #[arg(long, default_value_t)]
    theory: Theory,
}

/// The formatted file, with the encoding, byte-order mark and line ends that it had. `None` if some
/// bytes are not valid in that encoding, and would be lost.
fn formatted(bytes: &[u8]) -> Option<Vec<u8>> {
    let (encoding, mark) = (encoding(bytes), Encoding::for_bom(bytes).map_or(0, |(_, length)| length));
    let text = format(&encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..])?);
    let wide = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let body: Vec<u8> = match encoding {
        _ if encoding == UTF_16LE => wide(u16::to_le_bytes),
        _ if encoding == UTF_16BE => wide(u16::to_be_bytes),
        _ => encoding.encode(&text).0.into_owned(),
    };
    Some([&bytes[..mark], &body].concat())
}

impl Format {
    pub fn run(self) -> Outcome {
        let mut status = 0;
        for path in &self.files {
            let one = || {
                let bytes = io::read(path)?;
                Source::decoded(path, &bytes).parse_whole(self.theory, Role::Goal)?;
                let tidy =
                    formatted(&bytes).ok_or_else(|| io::at(path)("it mixes encodings, so it is left as it is"))?;
                match self.check {
                    true if tidy != bytes => say(format!("{} is not formatted", io::name(path))).map(|()| 1),
                    true => Ok(0),
                    false => io::write(path, &tidy, true).map(|()| 0),
                }
            };
            status = status.max(match one() {
                Err(io::Failure::Unusable(message)) => {
                    io::complain(&message);
                    2
                }
                other => other.map_err(io::Failure::unfinished)?,
            });
        }
        Ok(status)
    }
}
