//! The files that other files include. The commands and the server both read them here, so they find the same.

use hashbrown::HashMap;
use ortho_support::text::decode;
use ortho_syntax::Includes;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

/// The most bytes of a file that is read whole, and of one model in a stream.
pub const FILE_LIMIT: usize = 256 << 20;

/// The one name of a file, which may not have been saved yet.
pub fn canonical(path: &Path) -> PathBuf {
    let unsaved = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(unsaved).unwrap_or_else(|| path.to_owned())
}

/// Fails if a file starts with a zero byte or has one after its first. No format does, and the parsers would blame the
/// text for it.
pub fn ensure_readable(head: &[u8]) -> std::io::Result<()> {
    match head.iter().take(2).any(|&byte| byte == 0) {
        true => {
            Err(std::io::Error::other("it is no text, or it is UTF-16 without a byte-order mark; save it as UTF-8"))
        }
        false => Ok(()),
    }
}

fn read(path: &Path) -> Result<String, String> {
    match path.metadata().map_err(|error| error.to_string())? {
        about if !about.is_file() => Err("it is no regular file".into()),
        about if about.len() > FILE_LIMIT as u64 => Err(format!("it is larger than {} MB", FILE_LIMIT >> 20)),
        _ => std::fs::read(path)
            .and_then(|bytes| ensure_readable(&bytes).map(|()| decode(&bytes)))
            .map_err(|error| error.to_string()),
    }
}

/// The disk, and the texts that an editor has open, which hide their files.
#[derive(Default)]
pub struct Files<'a> {
    open: Vec<(PathBuf, &'a str)>,
    /// Made at the first include, so that other documents cost no look at the disk.
    by_name: OnceLock<HashMap<PathBuf, &'a str>>,
}

impl<'a> Files<'a> {
    pub fn new(open: Vec<(PathBuf, &'a str)>) -> Self {
        Self { open, by_name: OnceLock::new() }
    }

    fn buffer(&self, name: &Path) -> Option<&'a str> {
        let named = || self.open.iter().map(|(path, text)| (canonical(path), *text)).collect();
        self.by_name.get_or_init(named).get(name).copied()
    }

    pub(super) fn has(&self, path: &Path) -> bool {
        path.is_file() || self.buffer(&canonical(path)).is_some()
    }

    /// The one name of a file, and its text.
    pub(super) fn load(&self, path: &Path) -> Result<(PathBuf, String), String> {
        let name = canonical(path);
        let text = self.buffer(&name).map_or_else(|| read(&name), |text| Ok(text.to_owned()))?;
        Ok((name, text))
    }

    /// What the `.ortho` text at `path` includes now.
    pub fn includes(&self, path: &Path, text: &str) -> Includes {
        Includes::load(path, text, &|path| self.load(path))
    }
}
