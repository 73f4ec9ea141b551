//! A record of which search got how much work and time.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// What all searches of one name have used, among those that one parent started.
#[derive(Clone, Debug)]
pub struct Usage {
    /// The names of the searches that it is nested in, from the outermost, and then its name.
    pub path: Vec<&'static str>,
    /// The counted work, that of nested searches included.
    pub work: u64,
    /// The time, that of nested searches included.
    pub time: Duration,
    /// The most bytes that one of these searches claimed.
    pub bytes: usize,
}

/// Collects the [`Usage`] of every search whose meter holds a clone of it.
#[derive(Clone, Debug, Default)]
pub struct Profile {
    rows: Arc<Mutex<Vec<Usage>>>,
    /// The search that this clone is for.
    path: Vec<&'static str>,
}

impl Profile {
    fn rows(&self) -> MutexGuard<'_, Vec<Usage>> {
        self.rows.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The clone for a search that is nested in this one's.
    pub(crate) fn nested(&self, name: &'static str) -> Self {
        Self { rows: self.rows.clone(), path: [&self.path[..], &[name]].concat() }
    }

    pub(crate) fn record(&self, work: u64, time: Duration, bytes: usize) {
        let mut rows = self.rows();
        match rows.binary_search_by(|row| row.path.cmp(&self.path)) {
            Ok(place) => {
                let row = &mut rows[place];
                (row.work, row.time, row.bytes) = (row.work + work, row.time + time, row.bytes.max(bytes));
            }
            Err(place) => rows.insert(place, Usage { path: self.path.clone(), work, time, bytes }),
        }
    }

    /// What has been used so far. Each search comes before those that are nested in it.
    pub fn usage(&self) -> Vec<Usage> {
        self.rows().clone()
    }
}
