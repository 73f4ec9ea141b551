//! The limits and the choices of a call.

use ortho_logic::Theory;
use ortho_portfolio::{Limits, Methods, Purpose, Strategy};
use ortho_support::clock::Clock;
use ortho_support::meter::Cancel;
use ortho_support::parallel::default_jobs;
use ortho_support::profile::Profile;
use std::time::Duration;

/// How to answer. Start from [`Options::default`] and change fields.
///
/// ```
/// use ortho::{Method, Options, Profile};
///
/// let (mut options, profile) = (Options::default(), Profile::default());
/// options.methods = [Method::Saturation].into_iter().collect();
/// options.profile = Some(profile.clone());
/// assert!(ortho::prove("a & (a | b) = a", &options)?[0].is_as_stated());
/// assert_eq!(profile.usage()[0].path, ["saturation"]);
/// # Ok::<(), ortho::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The theory of terms, and of a text before its first `theory` line. Default: [`Theory::Ol`].
    pub theory: Theory,
    /// The time for each statement. Default: 10 seconds.
    pub timeout: Duration,
    /// The bytes for each statement. Default: 2 GiB.
    pub memory: usize,
    /// The number of threads. With one, no search starts a thread. Default: all cores.
    pub jobs: usize,
    /// Whether earlier goals serve as lemmas without being named. Default: yes.
    pub lemmas: bool,
    /// Ends the work from another thread.
    pub cancel: Cancel,
    /// The counted work for each statement, in units of about a nanosecond. Unlike the time, it ends every run at the
    /// same point. Default: no limit.
    pub work: u64,
    /// Whether a proof by linear arithmetic waits a little for one that is easier to read. Default: no.
    pub plain_proofs: bool,
    /// The methods that may search. Default: all.
    pub methods: Methods,
    /// The strategies of saturation to run. Default: none, so that the features of the problem choose a schedule.
    pub strategies: Vec<Strategy>,
    /// Records which method got the time. Default: none.
    pub profile: Option<Profile>,
    /// What the timeout is measured by. Default: the clock of the operating system.
    pub clock: Clock,
}

impl Default for Options {
    fn default() -> Self {
        let Limits { timeout, memory, cancel, work, methods, strategies, profile, clock, .. } = Limits::default();
        let (theory, jobs) = (Theory::default(), default_jobs());
        Self {
            theory,
            timeout,
            memory,
            jobs,
            lemmas: true,
            cancel,
            work,
            plain_proofs: false,
            methods,
            strategies,
            profile,
            clock,
        }
    }
}

impl From<Theory> for Options {
    fn from(theory: Theory) -> Self {
        Self { theory, ..Self::default() }
    }
}

impl Options {
    pub(crate) fn limits(&self) -> Limits {
        let Self { timeout, memory, cancel, work, methods, strategies, profile, clock, .. } = self.clone();
        let purpose = if self.plain_proofs { Purpose::Reading } else { Purpose::Verdict };
        Limits { timeout, memory, cancel, work, methods, strategies, profile, clock, purpose, ..Limits::default() }
    }
}
