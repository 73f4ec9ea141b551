//! Writing files: whole or not at all, and never over an input or a file of another kind.

use super::io::{Failure, Outcome, Progress, at, emit, is_stdin};
use crate::inputs::identity::is_protected;
use ortho_check::format::{Certificate, Evidence};
use std::collections::BTreeSet;
use std::fs::{File, Metadata};
use std::io::{ErrorKind, Read, Seek, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use tempfile::NamedTempFile;

/// The bytes at the start of a file that tell its kind.
const HEAD: u64 = 4096;
/// Linux follows no more symbolic links in a row.
const LINK_LIMIT: usize = 40;

/// The temporary files under way.
static UNFINISHED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What a command writes. It replaces a file only if that is empty, has one of the extensions, or has one of the marks.
pub struct Kind {
    name: &'static str,
    /// Only those that no other kind of file has.
    extensions: &'static [&'static str],
    /// A file of this kind has one of them at its start.
    openings: &'static [&'static str],
    /// Or one of these near its start.
    marks: &'static [&'static str],
}

impl Kind {
    const fn new(name: &'static str, extensions: &'static [&'static str], openings: &'static [&'static str]) -> Self {
        Self { name, extensions, openings, marks: &[] }
    }

    pub const CERTIFICATE: Self = Self { marks: &["\"terms\"", "\"evidence\""], ..Self::new("certificate", &[], &[]) };
    pub const JUNIT: Self = Self { marks: &["<testsuite"], ..Self::new("report", &[], &[]) };
    pub const LOG: Self = Self { marks: &[": tried "], ..Self::new("log", &["log"], &[]) };
    pub const SURVEY: Self = Self { marks: &["\"first_equivalent\""], ..Self::new("table of implications", &[], &[]) };
    pub const SVG: Self = Self::new("SVG picture", &["svg"], &["<svg"]);
    pub const DOT: Self = Self::new("DOT picture", &["dot", "gv"], &["graph {", "digraph {"]);
    pub const TIKZ: Self = Self::new("TikZ picture", &["tikz"], &["\\begin{tikzpicture}"]);
    pub const TEXT: Self = Self::new("picture in text", &["txt"], &[]);
    pub const COQ: Self = Self::new("Coq file", &["v"], &["(*", "Require Import "]);
    pub const LEAN: Self = Self::new("Lean file of this export", &[], &[ortho_export::lean::OPENING]);
    pub const METAMATH: Self = Self::new("Metamath database", &["mm"], &["$( ", "$[ "]);
    pub const TPTP: Self = Self::new("TPTP problem", &["p"], &[]);
    pub const LADR: Self = Self { marks: &["formulas("], ..Self::new("input of Prover9", &[], &[]) };
    pub const AIGER: Self = Self::new("AIGER circuit", &["aig", "aag"], &["aig ", "aag "]);

    /// Fails unless a file of this kind may be written at `path`.
    pub fn admit(&self, path: &Path) -> Outcome<()> {
        if is_stdin(path) || !path.is_file() {
            return Ok(());
        }
        if is_protected(path) {
            return Err(at(path)("this is an input, which the output would replace; choose another name"));
        }
        let mut head = Vec::new();
        File::open(path).and_then(|file| file.take(HEAD).read_to_end(&mut head)).map_err(at(path))?;
        let (head, extension) = (String::from_utf8_lossy(&head), path.extension().unwrap_or_default());
        let fits = head.trim().is_empty()
            || self.extensions.iter().any(|known| extension.eq_ignore_ascii_case(known))
            || self.openings.iter().any(|opening| head.starts_with(opening))
            || self.marks.iter().any(|mark| head.contains(mark));
        match fits {
            true => Ok(()),
            false => Err(at(path)(format!(
                "the output would replace this file, which is no {}; choose another name, or remove it",
                self.name
            ))),
        }
    }

    /// `-` is standard output.
    pub fn write(&self, path: &Path, bytes: &[u8]) -> Outcome<()> {
        self.admit(path)?;
        if holds(path, bytes) { Ok(()) } else { replace(path, bytes, false) }
    }
}

pub fn make_folder(folder: &Path) -> Outcome<()> {
    std::fs::create_dir_all(folder).map_err(|error| at(folder)(format!("cannot make this folder: {error}")))
}

/// A file that appears under its name only when it is complete. A file that it replaces keeps its mode, its owner and
/// its links.
pub struct Pending {
    pub file: NamedTempFile,
    path: PathBuf,
    /// A new file could not have the old one's owner or its other names, so the bytes are copied into the old one.
    is_copied: bool,
}

impl Pending {
    pub fn new(path: &Path) -> Outcome<Self> {
        let followed = |link: &PathBuf| Some(link.with_file_name("").join(link.read_link().ok()?));
        let target = std::iter::successors(Some(path.to_owned()), followed).take(LINK_LIMIT).last().unwrap_or_default();
        let old = std::fs::metadata(&target).ok();
        if old
            .as_ref()
            .is_some_and(|old| old.permissions().readonly() || File::options().write(true).open(path).is_err())
        {
            return Err(at(path)("it is read-only, so it is left as it is"));
        }
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut builder = tempfile::Builder::new();
        builder.prefix(".ortho-").suffix(".part").permissions(PermissionsExt::from_mode(0o666));
        let file = builder.tempfile_in(folder).map_err(|error| match error.kind() {
            ErrorKind::NotFound => at(path)("cannot write it: its folder does not exist"),
            kind => at(path)(format!("cannot write it: {kind}")),
        })?;
        let stands_in = |old: &Metadata| old.nlink() == 1 && fchown(&file, Some(old.uid()), Some(old.gid())).is_ok();
        let is_copied = old.as_ref().is_some_and(|old| !stands_in(old));
        old.iter().try_for_each(|old| file.as_file().set_permissions(old.permissions())).map_err(at(path))?;
        locked(&UNFINISHED).insert(file.path().to_owned());
        Ok(Self { file, path: target, is_copied })
    }

    pub fn write(&mut self, bytes: &[u8]) -> Outcome<()> {
        self.file.as_file_mut().write_all(bytes).map_err(at(&self.path))
    }

    /// `durable` waits for the disk, which a file that cannot be made again deserves.
    pub fn commit(mut self, durable: bool) -> Outcome<()> {
        if durable || self.is_copied {
            self.file.as_file().sync_all().map_err(at(&self.path))?;
        }
        let mut unfinished = locked(&UNFINISHED);
        unfinished.remove(self.file.path());
        if !self.is_copied {
            return self.file.persist(&self.path).map(drop).map_err(|error| at(&self.path)(error.error));
        }
        let mut copy = || {
            let mut old = File::options().write(true).open(&self.path)?;
            let length = self.file.rewind().and_then(|()| std::io::copy(&mut self.file, &mut old))?;
            old.set_len(length).and_then(|()| old.sync_all())
        };
        copy().map_err(|error| {
            self.file.disable_cleanup(true);
            at(&self.path)(format!("{error}; the whole text is in {}", self.file.path().display()))
        })
    }
}

/// From now on, progress is also appended to this file.
pub fn log_to(path: &Path) -> Outcome<()> {
    Kind::LOG.admit(path)?;
    File::options().create(true).append(true).open(path).map(Progress::log_to).map_err(at(path))
}

/// Ends the process at once, and leaves no temporary file.
pub fn exit(status: u8) -> ! {
    let unfinished = locked(&UNFINISHED);
    unfinished.iter().for_each(|path| _ = std::fs::remove_file(path));
    std::process::exit(status.into())
}

fn holds(path: &Path, bytes: &[u8]) -> bool {
    let is_as_long = |old: Metadata| old.is_file() && old.len() == bytes.len() as u64;
    !is_stdin(path) && path.metadata().is_ok_and(is_as_long) && std::fs::read(path).is_ok_and(|old| old == bytes)
}

fn replace(path: &Path, bytes: &[u8], durable: bool) -> Outcome<()> {
    match path.metadata() {
        _ if is_stdin(path) => emit(bytes),
        Ok(old) if !old.is_file() => std::fs::write(path, bytes).map_err(at(path)),
        _ => Pending::new(path).and_then(|mut pending| pending.write(bytes).and_then(|()| pending.commit(durable))),
    }
}

/// Gives an input its new text, for the commands that edit in place. `-` is standard output.
pub fn edit(path: &Path, bytes: &[u8]) -> Outcome<()> {
    if holds(path, bytes) { Ok(()) } else { replace(path, bytes, true) }
}

/// Writes a certificate for the language server, which also needs the folder made.
pub fn save(path: &Path, bytes: &[u8]) -> Result<(), String> {
    let written = path.parent().map_or(Ok(()), make_folder).and_then(|()| Kind::CERTIFICATE.write(path, bytes));
    if let Err(Failure::Unusable(message)) = written { Err(message) } else { Ok(()) }
}

/// A folder of certificates, in which each name is used once in a run.
pub struct Certificates {
    folder: PathBuf,
    /// Who has each name. Some file systems do not tell letter cases apart.
    owners: Mutex<hashbrown::HashMap<String, String>>,
}

impl Certificates {
    pub fn new(folder: Option<&PathBuf>) -> Outcome<Option<Self>> {
        let create =
            |folder: &PathBuf| make_folder(folder).map(|()| Self { folder: folder.clone(), owners: Mutex::default() });
        folder.map(create).transpose()
    }

    /// Claims the name of the statement at `place`. An unnamed statement may be repeated.
    pub fn reserve(&self, name: &str, place: String) -> Outcome<()> {
        let key = if cfg!(target_os = "linux") { name.to_owned() } else { name.to_lowercase() };
        match self
            .owners
            .lock()
            .ok()
            .filter(|_| !name.is_empty())
            .and_then(|mut owners| owners.insert(key, place.clone()))
        {
            Some(first) => {
                Err(format!("{place}: the certificate `{name}.json` is also that of {first}; rename one").into())
            }
            None => Ok(()),
        }
    }

    /// A file that already establishes the same stays as it is, so that another proof changes nothing.
    pub fn save(&self, certificate: &Certificate) -> Outcome<()> {
        let path = self.folder.join(format!("{}.json", certificate.statement.name));
        let claim = |certificate: &Certificate| {
            let problem = ortho_evidence::Loaded::problem(certificate).0;
            let is_proof = matches!(certificate.evidence, Evidence::Proof { .. } | Evidence::Clauses { .. });
            (problem.with_goal(&problem.goal), is_proof)
        };
        let stands = |old: Certificate| {
            old == *certificate || (ortho_check::check(&old).is_ok() && claim(&old) == claim(certificate))
        };
        if path.is_file() && ortho_check::read(&path).is_ok_and(stands) {
            return Ok(());
        }
        Kind::CERTIFICATE.write(&path, ortho_export::json::certificate(certificate).as_bytes())
    }
}
