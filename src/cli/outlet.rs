//! Where a long job's output goes, and `ortho merge`, which puts its shards together.

use super::io::{self, Failure, Outcome, Pending, at, say};
use crate::formats::shards::{self, Checksum, Header};
use crate::generate::Shard;
use crate::support::{joined, stable_hash};
use clap::Args;
use std::collections::BTreeMap;
use std::io::BufReader;
use std::path::{Path, PathBuf};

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
pub struct Outlet(Option<(Pending, Checksum)>);

fn inspect(path: &Path, visit: impl FnMut(&[u8]) -> Outcome<()>) -> Outcome<Result<Header, String>> {
    shards::read(BufReader::new(io::open(path)?), visit)
}

impl Sharding {
    /// `job` describes everything else that decides the output. `None` if the shard is done already.
    pub fn open(&self, job: &str, is_count: bool) -> Outcome<Option<Outlet>> {
        let Some(folder) = &self.into else { return Ok(Some(Outlet(None))) };
        let header = Header {
            job: stable_hash(format!("{} {job}", env!("CARGO_PKG_VERSION")).as_bytes()),
            is_count,
            shard: self.shard,
        };
        std::fs::create_dir_all(folder).map_err(at(folder))?;
        let path = folder.join(header.file_name());
        match path.exists().then(|| inspect(&path, |_| Ok(()))).transpose()? {
            Some(Ok(old)) if old == header => {
                io::note(&format!("{} is complete already", io::name(&path)));
                return Ok(None);
            }
            Some(Ok(_)) => return Err(at(&path)("it belongs to another job; use another folder")),
            _ => {}
        }
        let mut pending = Pending::new(&path)?;
        pending.write(header.line().as_bytes())?;
        Ok(Some(Outlet(Some((pending, Checksum::default())))))
    }
}

impl Outlet {
    pub fn write(&mut self, text: &str) -> Outcome<()> {
        let Some((pending, sum)) = &mut self.0 else { return io::emit(text.as_bytes()) };
        sum.add(text.as_bytes());
        pending.write(text.as_bytes())
    }

    pub fn finish(self) -> Outcome {
        if let Some((mut pending, sum)) = self.0 {
            pending.write(sum.line().as_bytes())?;
            pending.commit(true)?;
        }
        Ok(0)
    }
}

/// Put together the shards that `generate` or `scan` wrote with --into
#[derive(Args)]
#[command(
    after_help = "Example:\n  parallel ortho generate lattices --size 12 --count --shard {}/4 --into run ::: 0 1 2 3\n  ortho merge run"
)]
pub struct Merge {
    /// Folders of shards, or their files
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Only list the shards that are missing or damaged, as Slurm's --array takes them
    #[arg(long)]
    missing: bool,
}

impl Merge {
    fn files(&self) -> Outcome<Vec<PathBuf>> {
        let mut files = Vec::new();
        for path in &self.paths {
            if !path.is_dir() {
                files.push(path.clone());
                continue;
            }
            let entries = path
                .read_dir()
                .map_err(at(path))?
                .map(|entry| Ok(entry?.path()))
                .collect::<std::io::Result<Vec<_>>>()
                .map_err(at(path))?;
            files.extend(
                entries
                    .into_iter()
                    .filter(|file| file.file_name().is_some_and(|name| name.to_string_lossy().starts_with("shard-"))),
            );
        }
        files.sort();
        Ok(files)
    }

    pub fn run(self) -> Outcome {
        let (mut complete, mut faults) = (BTreeMap::<usize, PathBuf>::new(), Vec::<String>::new());
        let mut first: Option<(Header, PathBuf)> = None;
        for file in self.files()? {
            match inspect(&file, |_| Ok(()))? {
                Ok(header) => {
                    let (model, origin) = first.get_or_insert((header.clone(), file.clone()));
                    if (model.job, model.shard.count) != (header.job, header.shard.count) {
                        return Err(at(&file)(format!("it belongs to another job than {}", io::name(origin))));
                    }
                    if let Some(twin) = complete.insert(header.shard.index, file.clone()) {
                        return Err(at(&file)(format!(
                            "shard {} is repeated: it is also in {}",
                            header.shard.index,
                            io::name(&twin)
                        )));
                    }
                }
                Err(cause) => faults.push(format!("{}: {cause}", io::name(&file))),
            }
        }
        let (header, _) = first.ok_or_else(|| {
            joined(faults.iter().map(String::as_str).chain(["there is no complete shard"]), "\nerror: ")
        })?;
        let missing = joined((0..header.shard.count).filter(|index| !complete.contains_key(index)), ",");
        if self.missing {
            return if missing.is_empty() { Ok(0) } else { say(missing).map(|()| 1) };
        }
        faults.extend(
            (!missing.is_empty()).then(|| format!("of {} shards, these are missing: {missing}", header.shard.count)),
        );
        if !faults.is_empty() {
            return Err(faults.join("\nerror: ").into());
        }
        let (mut total, mut buffer) = (0u128, Vec::new());
        for file in complete.values() {
            let take = |line: &[u8]| {
                if header.is_count {
                    total += String::from_utf8_lossy(line).trim().parse::<u64>().map(u128::from).map_err(at(file))?;
                    return Ok(());
                }
                buffer.extend(line);
                if buffer.len() > 1 << 16 { io::emit(&std::mem::take(&mut buffer)) } else { Ok::<_, Failure>(()) }
            };
            inspect(file, take)?.map_err(at(file))?;
        }
        if header.is_count { say(total) } else { io::emit(&buffer) }.map(|()| 0)
    }
}
