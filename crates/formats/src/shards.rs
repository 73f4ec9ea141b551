//! The files that the shards of a long job leave, and what makes a set of them complete.
//!
//! A file starts with a line that names the job and the shard, and ends with one that gives a
//! checksum of what lies between. Both are comments to the readers of models.
//!
//! While a shard runs, an empty file marks it as unfinished. A run that fails leaves the mark, so that
//! an earlier job's file is not taken for its result.

use ortho_structures::generate::Shard;
use ortho_support::{mix, stable_hash};
use std::io::BufRead;

/// What a shard's file holds, which decides how it is merged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    /// A part of the output.
    Lines,
    /// A number, to be added to the others.
    Count,
    /// An answer to each statement, of which the first with a certificate counts.
    Answers,
}

impl Content {
    fn word(self) -> &'static str {
        match self {
            Self::Lines => "lines",
            Self::Count => "count",
            Self::Answers => "answers",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    /// A hash of everything that decides the output, apart from the shard.
    pub job: u64,
    pub content: Content,
    pub shard: Shard,
}

impl Header {
    pub fn line(&self) -> String {
        format!("# ortho shard {}/{} {} {:016x}\n", self.shard.index, self.shard.count, self.content.word(), self.job)
    }

    /// Whether the two are shards of one job.
    pub fn is_sibling(&self, other: &Self) -> bool {
        (self.job, self.content, self.shard.count) == (other.job, other.content, other.shard.count)
    }

    fn parse(line: &str) -> Option<Self> {
        let [shard, kind, job] = line.strip_prefix("# ortho shard ")?.split_whitespace().collect::<Vec<_>>()[..] else {
            return None;
        };
        let content =
            [Content::Lines, Content::Count, Content::Answers].into_iter().find(|content| content.word() == kind)?;
        Some(Self { job: u64::from_str_radix(job, 16).ok()?, content, shard: shard.parse().ok()? })
    }
}

pub fn file_name(shard: Shard) -> String {
    format!("shard-{}-of-{}.txt", shard.index, shard.count)
}

/// `examples/array.sh` makes the same mark, in case `ortho` does not start.
pub fn mark_name(shard: Shard) -> String {
    format!("unfinished-{}-of-{}", shard.index, shard.count)
}

/// The shard that a file of this name marks.
pub fn marked(name: &str) -> Option<Shard> {
    name.strip_prefix("unfinished-")?.replace("-of-", "/").parse().ok()
}

/// The way that jobs are divided into shards. It must rise with each change to that, or old and new shards would merge.
const DIVISION: u32 = 2;

/// A hash of a job's description and of each part of its input.
#[derive(Clone, Copy)]
pub struct Identity(pub u64);

impl Identity {
    pub fn new(description: &str) -> Self {
        Self(stable_hash(format!("{} {DIVISION} {description}", env!("CARGO_PKG_VERSION")).as_bytes()))
    }

    pub fn add(&mut self, part: &str) {
        self.0 = mix(self.0 ^ stable_hash(part.as_bytes()));
    }
}

#[derive(Clone, Copy, Default)]
pub struct Checksum(u64);

impl Checksum {
    pub fn add(&mut self, bytes: &[u8]) {
        self.0 = bytes
            .iter()
            .fold(self.0, |sum, &byte| (sum.rotate_left(5) ^ u64::from(byte)).wrapping_add(0x9e37_79b9_7f4a_7c15));
    }

    pub fn line(self) -> String {
        format!("# ortho end {:016x}\n", mix(self.0))
    }
}

/// Hands each line of the content to `visit`. The inner error says why the file is no complete shard.
pub fn read<E>(file: impl BufRead, mut visit: impl FnMut(&[u8]) -> Result<(), E>) -> Result<Result<Header, String>, E> {
    let mut lines = file.split(b'\n').map_while(Result::ok).peekable();
    let Some(header) = lines.next().and_then(|line| Header::parse(&String::from_utf8_lossy(&line))) else {
        return Ok(Err("it is not a shard's file".into()));
    };
    let mut sum = Checksum::default();
    while let Some(mut line) = lines.next() {
        line.push(b'\n');
        if lines.peek().is_none() && line == sum.line().as_bytes() {
            return Ok(Ok(header));
        }
        sum.add(&line);
        visit(&line)?;
    }
    Ok(Err(format!("shard {} is cut off or damaged", header.shard.index)))
}
