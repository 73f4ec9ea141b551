//! Where a long job's output goes, and `ortho merge`, which puts its shards together.

use super::answers::Merged;
use super::io::{self, Failure, Outcome, at, say};
use super::output::{Pending, make_folder};
use clap::Args;
use ortho_formats::shards::{self, Checksum, Content, Header, Identity};
use ortho_structures::generate::Shard;
use ortho_support::joined;
use std::collections::BTreeMap;
use std::io::{BufReader, ErrorKind, Seek};
use std::path::{Path, PathBuf};

/// Bytes that a merge collects before it writes them.
const CHUNK: usize = 1 << 16;

#[derive(Args)]
pub struct Sharding {
    /// Do only part I of N disjoint parts; I counts from 0
    #[arg(long, value_name = "I/N", default_value = "0/1", hide_default_value = true)]
    pub shard: Shard,
    /// Write the output to a file in DIR for `ortho merge`, unless it is there already
    #[arg(long, value_name = "DIR")]
    pub into: Option<PathBuf>,
}

/// Standard output, or a shard's file.
pub struct Outlet<'a> {
    sharding: &'a Sharding,
    content: Content,
    file: Option<(Pending, Checksum)>,
}

fn inspect(path: &Path, visit: impl FnMut(&[u8]) -> Outcome<()>) -> Outcome<Result<Header, String>> {
    shards::read(BufReader::new(io::open(path)?), visit)
}

impl Sharding {
    /// Marks the shard as unfinished. It comes before anything that can fail.
    pub fn begin(&self) -> Outcome<()> {
        let Some(folder) = &self.into else { return Ok(()) };
        let mark = folder.join(shards::mark_name(self.shard));
        make_folder(folder).and_then(|()| std::fs::write(&mark, "").map_err(at(&mark)))
    }

    fn end(&self) -> Outcome<()> {
        let Some(mark) = self.into.as_ref().map(|folder| folder.join(shards::mark_name(self.shard))) else {
            return Ok(());
        };
        match std::fs::remove_file(&mark) {
            Err(error) if error.kind() != ErrorKind::NotFound => Err(at(&mark)(error)),
            _ => Ok(()),
        }
    }

    /// `None` if the shard is done already, which one of answers never is: more time may settle more. `job` is called
    /// only if there is a file to compare with, so for other content it may use up the input.
    pub fn open(&self, content: Content, job: impl FnOnce() -> Outcome<Identity>) -> Outcome<Option<Outlet<'_>>> {
        let mut outlet = Outlet { sharding: self, content, file: None };
        let Some(path) = self.into.as_ref().map(|folder| folder.join(shards::file_name(self.shard))) else {
            return Ok(Some(outlet));
        };
        if let Some(Ok(old)) = path.exists().then(|| inspect(&path, |_| Ok(()))).transpose()? {
            if old != (Header { job: job()?.0, content, shard: self.shard }) {
                return Err(at(&path)(
                    "it belongs to another job, with other statements, models or options; use another folder",
                ));
            }
            if content != Content::Answers {
                io::note(&format!("{} is complete already", io::name(&path)));
                return self.end().map(|()| None);
            }
        }
        let mut pending = Pending::new(&path)?;
        // Input from a pipe is known only at its end, so this line holds the place of the header.
        pending.write(Header { job: 0, content, shard: self.shard }.line().as_bytes())?;
        outlet.file = Some((pending, Checksum::default()));
        Ok(Some(outlet))
    }
}

impl Outlet<'_> {
    pub fn write(&mut self, text: &str) -> Outcome<()> {
        let Some((pending, sum)) = &mut self.file else { return io::emit(text.as_bytes()) };
        sum.add(text.as_bytes());
        pending.write(text.as_bytes())
    }

    pub fn finish(self, job: Identity) -> Outcome {
        if let Some((mut pending, sum)) = self.file {
            pending.write(sum.line().as_bytes())?;
            pending.file.rewind()?;
            pending
                .write(Header { job: job.0, content: self.content, shard: self.sharding.shard }.line().as_bytes())?;
            pending.commit(true)?;
        }
        self.sharding.end().map(|()| 0)
    }
}

/// Put together the shards that `generate`, `scan`, `states` or `prove` wrote with --into
#[derive(Args)]
#[command(
    after_help = "Example:\n  parallel ortho generate lattices --size 12 --count --shard {}/4 --into run ::: 0 1 2 3\n  ortho merge run"
)]
pub struct Merge {
    /// Folders of shards, or their files
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Only list the shards that are missing, damaged or unfinished, as Slurm's --array takes them
    #[arg(long)]
    missing: bool,
}

/// The shard that a file marks as unfinished.
fn marked(file: &Path) -> Option<Shard> {
    shards::marked(file.file_name()?.to_str()?)
}

/// What the files of a job hold.
#[derive(Default)]
struct Survey {
    /// The first whole file.
    first: Option<(Header, PathBuf)>,
    /// The number of shards, and the file that gave it.
    count: Option<(usize, PathBuf)>,
    complete: BTreeMap<usize, PathBuf>,
    faults: Vec<String>,
}

impl Survey {
    fn add(&mut self, file: &Path) -> Outcome<()> {
        let foreign = |origin: &Path| Err(at(file)(format!("it belongs to another job than {}", io::name(origin))));
        let shard = match marked(file) {
            Some(shard) => shard,
            None => match inspect(file, |_| Ok(()))? {
                Ok(header) => {
                    let (model, origin) = self.first.get_or_insert((header.clone(), file.to_owned()));
                    if !model.is_sibling(&header) {
                        return foreign(origin);
                    }
                    self.accept(file, header.shard)?;
                    header.shard
                }
                Err(cause) => {
                    self.faults.push(format!("{}: {cause}", io::name(file)));
                    return Ok(());
                }
            },
        };
        let (count, origin) = self.count.get_or_insert((shard.count, file.to_owned()));
        if *count == shard.count { Ok(()) } else { foreign(origin) }
    }

    fn accept(&mut self, file: &Path, shard: Shard) -> Outcome<()> {
        let mark = file.with_file_name(shards::mark_name(shard));
        if mark.exists() {
            let cause = "a later run of this shard has not finished, so it may be an earlier job's";
            self.faults.push(format!("{}: {cause}; see {}", io::name(file), io::name(&mark)));
        } else if let Some(twin) = self.complete.insert(shard.index, file.to_owned()) {
            return Err(at(file)(format!("shard {} is repeated: it is also in {}", shard.index, io::name(&twin))));
        }
        Ok(())
    }
}

impl Merge {
    fn files(&self) -> Outcome<Vec<PathBuf>> {
        let mut files = Vec::new();
        for path in &self.paths {
            if !path.is_dir() {
                files.push(path.clone());
                continue;
            }
            for entry in path.read_dir().map_err(at(path))? {
                let entry = entry.map_err(at(path))?;
                if entry.file_name().to_string_lossy().starts_with("shard-") || marked(&entry.path()).is_some() {
                    files.push(entry.path());
                }
            }
        }
        files.sort();
        Ok(files)
    }

    pub fn run(self) -> Outcome {
        let mut survey = Survey::default();
        self.files()?.iter().try_for_each(|file| survey.add(file))?;
        let Survey { first, count, complete, mut faults } = survey;
        let Some((count, _)) = count else {
            faults.push("there is no complete shard".into());
            return Err(faults.join("\nerror: ").into());
        };
        let mut answers = Merged::default();
        for file in
            complete.values().filter(|_| first.as_ref().is_some_and(|first| first.0.content == Content::Answers))
        {
            let mut positions = 0..;
            inspect(file, |line| answers.add(positions.next().unwrap_or(0), line).map_err(at(file)))?
                .map_err(at(file))?;
        }
        // Once every statement has a checked answer, the other shards can add nothing.
        if answers.is_settled() {
            return if self.missing { Ok(0) } else { answers.print() };
        }
        let missing = joined((0..count).filter(|index| !complete.contains_key(index)), ",");
        if self.missing {
            return if missing.is_empty() { Ok(0) } else { say(missing).map(|()| 1).map_err(Failure::unfinished) };
        }
        faults.extend((!missing.is_empty()).then(|| format!("of {count} shards, these are missing: {missing}")));
        let Some((header, _)) = first.filter(|_| faults.is_empty()) else {
            return Err(faults.join("\nerror: ").into());
        };
        if header.content == Content::Answers {
            return answers.print();
        }
        let is_count = header.content == Content::Count;
        let (mut total, mut buffer) = (0u128, Vec::new());
        for file in complete.values() {
            let take = |line: &[u8]| {
                if is_count {
                    total += String::from_utf8_lossy(line).trim().parse::<u64>().map(u128::from).map_err(at(file))?;
                    return Ok(());
                }
                buffer.extend(line);
                if buffer.len() > CHUNK { io::emit(&std::mem::take(&mut buffer)) } else { Ok::<_, Failure>(()) }
            };
            inspect(file, take)?.map_err(at(file))?;
        }
        if is_count { say(total) } else { io::emit(&buffer) }.map(|()| 0)
    }
}
