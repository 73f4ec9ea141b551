//! What a caller asks of an evaluation, and what it gets back.

use fearless_simd::Level;

/// The options of an evaluation.
#[derive(Clone, Copy, Debug)]
pub struct Query {
    /// Count every failure, and do not stop at the first.
    pub all: bool,
    pub jobs: usize,
    pub level: Level,
}

impl Default for Query {
    fn default() -> Self {
        Self { all: false, jobs: 1, level: Level::new() }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Failures {
    /// The number of failing assignments, which is exact if [`Query::all`] was set. It saturates on overflow.
    pub count: u128,
    /// The values of the circuit's free variables in the first failure.
    pub(super) first: Option<Vec<usize>>,
}

impl Failures {
    pub(super) fn absorb(&mut self, later: Self) {
        self.count = self.count.saturating_add(later.count);
        self.first = self.first.take().or(later.first);
    }
}
