//! The clock. Searches read it only through a [`Clock`] that their caller has chosen.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

/// Gives the time since some fixed moment. It never runs backwards.
pub type Clock = fn() -> Duration;

/// The clock of the operating system.
pub fn system() -> Duration {
    static START: OnceLock<Instant> = OnceLock::new();
    START.get_or_init(Instant::now).elapsed()
}
