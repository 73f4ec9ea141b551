//! Which files have been read, so that no output replaces one of them under any of its names.

use super::failure::is_stdin;
use std::collections::BTreeSet;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

/// The device and the inode of each file that has been read.
static INPUTS: Mutex<BTreeSet<(u64, u64)>> = Mutex::new(BTreeSet::new());

fn identity(path: &Path) -> Option<(u64, u64)> {
    let about = std::fs::metadata(if is_stdin(path) { Path::new("/dev/stdin") } else { path }).ok()?;
    Some((about.dev(), about.ino()))
}

/// Takes note of an input, which no output may then replace under any of its names.
pub fn protect(path: &Path) {
    INPUTS.lock().unwrap_or_else(PoisonError::into_inner).extend(identity(path));
}

/// Whether the two paths name one file.
pub fn are_same(first: &Path, second: &Path) -> bool {
    identity(first).is_some_and(|first| Some(first) == identity(second))
}

pub fn is_protected(path: &Path) -> bool {
    identity(path).is_some_and(|file| INPUTS.lock().unwrap_or_else(PoisonError::into_inner).contains(&file))
}
