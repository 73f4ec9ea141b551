//! A folder in which searches save their state.

use super::io::{self, Failure, Outcome};
use super::output::{Pending, make_folder};
use ortho_portfolio::Store;
use std::path::PathBuf;
use std::time::Duration;

/// The time between two checkpoints, which is what a killed run can lose.
pub const CHECKPOINT_EVERY: Duration = Duration::from_secs(60);

#[derive(Debug)]
pub struct Checkpoints {
    pub folder: PathBuf,
    pub interval: Duration,
    /// A file that is written beside each checkpoint, with its content.
    pub companion: Option<(&'static str, String)>,
}

impl Checkpoints {
    fn name(key: u64) -> String {
        format!("search-{key:016x}.state")
    }

    fn write(&self, name: &str, parts: &[&[u8]]) -> Outcome<()> {
        make_folder(&self.folder)?;
        let mut pending = Pending::new(&self.folder.join(name))?;
        parts.iter().try_for_each(|part| pending.write(part))?;
        pending.commit(true)
    }
}

impl Store for Checkpoints {
    fn load(&self, key: u64) -> Option<Vec<u8>> {
        std::fs::read(self.folder.join(Self::name(key))).ok()
    }

    /// A search that cannot save goes on, since it may still find its answer.
    fn save(&self, key: u64, parts: &[&[u8]]) {
        let companion = self.companion.iter().try_for_each(|(name, text)| self.write(name, &[text.as_bytes()]));
        if let Err(Failure::Unusable(message)) = companion.and_then(|()| self.write(&Self::name(key), parts)) {
            io::note(&format!("warning: no checkpoint was saved: {message}"));
        }
    }

    fn interval(&self) -> Duration {
        self.interval
    }
}
