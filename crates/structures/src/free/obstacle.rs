//! The error of every computation on a free structure.

use ortho_support::meter::Stop;

/// Why there is no finite answer.
#[derive(Debug, PartialEq)]
pub enum Obstacle {
    /// The structure is infinite, because the poset contains these mutually incomparable chains.
    Infinite(Vec<Vec<usize>>),
    Refused(String),
    Stopped(Stop),
}

impl From<Stop> for Obstacle {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}
