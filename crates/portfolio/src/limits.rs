//! What a caller allows the search for one statement, and what it wants from it.

use crate::methods::Methods;
use ortho_logic::Hints;
use ortho_structures::evaluate::Prepared;
use ortho_structures::generate::Shard;
use ortho_superposition::Strategy;
use ortho_support::clock::{self, Clock};
use ortho_support::meter::{Cancel, DEFAULT_MEMORY, Meter, Stop};
use ortho_support::profile::Profile;
use std::sync::Arc;
use std::time::Duration;

pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

/// What a proof is for. One by arithmetic is found at once, but cannot be read, and takes Coq longer to check.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Purpose {
    #[default]
    Verdict,
    /// It is stored or exported, or may be shown later.
    Reading,
    /// It is shown at once, so on bare axioms it is worth waiting for one by the laws of their lattice.
    Showing,
}

/// What the caller's users know the limits as, such as the flags of a command.
#[derive(Clone, Copy, Debug)]
pub struct Controls {
    pub timeout: &'static str,
    pub memory: &'static str,
}

/// Keeps bytes under keys, from one process to the next.
pub trait Store: std::fmt::Debug + Send + Sync {
    fn load(&self, key: u64) -> Option<Vec<u8>>;
    /// Replaces what the key had by the parts, end to end, or else leaves that as it was.
    fn save(&self, key: u64, parts: &[&[u8]]);
    /// The time from one checkpoint to the next.
    fn interval(&self) -> Duration;
}

/// What one statement may use.
#[derive(Clone, Debug)]
pub struct Limits {
    pub timeout: Duration,
    pub memory: usize,
    /// Work after which the search stops, in every run alike.
    pub work: u64,
    pub cancel: Cancel,
    /// If false, only the decision procedures may prove, and the time goes to countermodels.
    pub seeks_proofs: bool,
    /// If false, only the decision procedures may refute.
    pub seeks_models: bool,
    /// The number of elements at which the searches for a countermodel start.
    pub first_size: usize,
    /// The user expects a countermodel, so proofs get less of the time.
    pub expects_failure: bool,
    /// If false, the first countermodel will do.
    pub shrinks: bool,
    /// The threads that one statement may use. The verdict does not depend on them.
    pub threads: usize,
    pub hints: Arc<Hints>,
    /// Structures to try as countermodels before any search.
    pub structures: Arc<[Prepared]>,
    pub purpose: Purpose,
    /// Is told what has been tried, about once a second, with the name of the statement.
    pub watch: fn(&str, &str),
    pub methods: Methods,
    /// The strategies of saturation. With none, a schedule is chosen by the features of the problem.
    pub strategies: Vec<Strategy>,
    /// The part of the lanes and strategies that this process runs.
    pub shard: Shard,
    /// Where the search saves its state, and finds that of an earlier run.
    pub store: Option<Arc<dyn Store>>,
    pub profile: Option<Profile>,
    pub clock: Clock,
    pub controls: Controls,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            timeout: DEFAULT_TIMEOUT,
            memory: DEFAULT_MEMORY,
            work: u64::MAX,
            cancel: Cancel::default(),
            seeks_proofs: true,
            seeks_models: true,
            first_size: 1,
            expects_failure: false,
            shrinks: true,
            threads: 1,
            hints: Arc::default(),
            structures: Arc::default(),
            purpose: Purpose::default(),
            watch: |_, _| {},
            methods: Methods::ALL,
            strategies: Vec::new(),
            shard: Shard::WHOLE,
            store: None,
            profile: None,
            clock: clock::system,
            controls: Controls { timeout: "the option `timeout`", memory: "the option `memory`" },
        }
    }
}

impl Limits {
    /// A meter whose time starts now.
    pub fn meter(&self) -> Meter {
        let meter = Meter::new(self.memory, self.cancel.clone()).with_timeout(self.clock, self.timeout);
        meter.with_work(self.work).with_profile(self.profile.clone())
    }

    /// A certificate that is found in time may take this much longer to be finished and checked.
    pub(crate) fn grace(&self) -> Duration {
        self.timeout / 20
    }

    /// Names the limit that was reached, and the control that raises it.
    pub fn explain(&self, stop: Stop) -> String {
        let Controls { timeout, memory } = self.controls;
        match stop {
            Stop::Time => format!("{stop} of {} s, which {timeout} raises", self.timeout.as_secs_f64()),
            Stop::Memory => format!("{stop} of {} MB, which {memory} raises", self.memory >> 20),
            Stop::Work | Stop::Cancelled => stop.to_string(),
        }
    }
}
