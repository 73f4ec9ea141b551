//! Finding and reading certificate files.

use crate::error::{Error, Result};
use crate::format::Certificate;
use crate::parse;
use std::io::Read;
use std::path::{Path, PathBuf};

const FILE_LIMIT: u64 = 1 << 30;

fn unreadable(error: std::io::Error) -> Error {
    Error::Malformed(error.to_string())
}

/// `path` itself, or the `.json` files in it, sorted, if it is a folder. An empty folder is an error.
pub fn list(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let entries = path.read_dir().map_err(unreadable)?.map(|entry| Ok(entry?.path()));
    let mut files = entries.collect::<std::io::Result<Vec<_>>>().map_err(unreadable)?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "json"));
    files.sort();
    if files.is_empty() {
        return Err(Error::Malformed("the folder holds no .json file".into()));
    }
    Ok(files)
}

/// Reads and parses one file; `-` is standard input.
pub fn read(path: &Path) -> Result<Certificate> {
    let source: Box<dyn Read> = match path.to_str() {
        Some("-") => Box::new(std::io::stdin()),
        _ => Box::new(std::fs::File::open(path).map_err(unreadable)?),
    };
    let mut json = Vec::new();
    if source.take(FILE_LIMIT + 1).read_to_end(&mut json).map_err(unreadable)? as u64 > FILE_LIMIT {
        return Err(Error::Malformed("the file is larger than 1 GiB".into()));
    }
    parse(&json)
}
