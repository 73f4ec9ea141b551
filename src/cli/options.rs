//! The flags that several commands share, and the limits that they set.

use super::io::{self, Outcome};
use super::output;
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use ortho_export::report;
use ortho_formats::models;
use ortho_models::finite::SIZE_LIMIT;
use ortho_portfolio::{Controls, DEFAULT_TIMEOUT, Limits, Method, Methods, Strategy};
use ortho_structures::evaluate::Prepared;
use ortho_support::meter::{DEFAULT_MEMORY, Stop};
use ortho_support::parallel::default_jobs;
use ortho_support::profile::Profile;
use rustix::process::{Resource, getrlimit};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

#[derive(Args, Clone, Copy)]
pub struct Common {
    /// Print one JSON object on each line
    #[arg(long, global = true)]
    pub json: bool,
    /// The number of threads [default: all cores]
    #[arg(long, short, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub jobs: Option<u16>,
}

/// The address space that a thread needs. The allocator alone reserves up to 128 MB for each.
const THREAD_SPACE: usize = 256 << 20;
/// A search counts the bytes that it uses, and a growing array reserves more. It gets one in this many bytes of the
/// address space.
const SPACE_PARTS: usize = 4;

/// The bytes that `ulimit -v` leaves to the process. Past them an allocation would end it.
fn address_space() -> usize {
    getrlimit(Resource::As).current.and_then(|bytes| bytes.try_into().ok()).unwrap_or(usize::MAX)
}

/// The memory that a search can really have, if it asks for this much.
pub fn affordable(bytes: usize) -> usize {
    bytes.min(address_space() / SPACE_PARTS)
}

impl Common {
    pub fn jobs(self) -> usize {
        self.jobs.map_or_else(default_jobs, usize::from).min(address_space() / THREAD_SPACE).max(1)
    }
}

/// The limits that no flag has changed.
pub fn default_limits() -> Limits {
    Limits { controls: Controls { timeout: "--timeout", memory: "--memory" }, ..Limits::default() }
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds =
        text.parse::<f64>().ok().filter(|seconds| *seconds > 0.0).ok_or("expected a positive number of seconds")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

#[derive(Args)]
pub struct Budget {
    /// Seconds for each statement [default: 10; for a normal form, no limit]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Megabytes for each statement
    #[arg(long, value_name = "MB", default_value_t = DEFAULT_MEMORY as u64 >> 20, value_parser = clap::value_parser!(u64).range(1..1 << 30))]
    pub memory: u64,
}

impl Budget {
    pub fn limits(&self) -> Limits {
        self.limits_or(DEFAULT_TIMEOUT)
    }

    pub fn limits_or(&self, timeout: Duration) -> Limits {
        Limits {
            timeout: self.timeout.unwrap_or(timeout),
            memory: affordable(usize::try_from(self.memory << 20).unwrap_or(usize::MAX)),
            watch: io::Progress::tell,
            ..default_limits()
        }
    }
}

#[derive(Args)]
pub struct Effort {
    /// Seconds for the whole
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub timeout: Duration,
    /// Megabytes that it may use
    #[arg(long, value_name = "MB", default_value_t = DEFAULT_MEMORY as u64 >> 20, value_parser = clap::value_parser!(u64).range(1..1 << 30))]
    pub memory: u64,
}

impl Effort {
    pub fn limits(&self) -> Limits {
        Budget { timeout: Some(self.timeout), memory: self.memory }.limits()
    }
}

/// The time limit of a command that works through a stream, and may wait for its input.
#[derive(Args)]
pub struct Deadline {
    /// Stop after this many seconds, and exit with 1 [default: no limit]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
}

impl Deadline {
    pub fn start(&self) -> Outcome<()> {
        let Some(timeout) = self.timeout else { return Ok(()) };
        let watch = move || {
            std::thread::sleep(timeout);
            // With the lock, no line is printed in part.
            let _output = std::io::stdout().lock();
            let limit = Limits { timeout, ..default_limits() }.explain(Stop::Time);
            eprintln!("the run is incomplete: it {limit}");
            output::exit(1)
        };
        std::thread::Builder::new().spawn(watch).map(drop).map_err(|error| format!("--timeout: {error}").into())
    }
}

#[derive(Args)]
pub struct Candidates {
    /// Try the structures of this file as countermodels first; it has any form that `scan` reads
    #[arg(long, value_name = "FILE")]
    models: Option<PathBuf>,
}

impl Candidates {
    pub fn read(&self) -> Outcome<Arc<[Prepared]>> {
        let Some(path) = &self.models else { return Ok(Arc::default()) };
        let structure = |record: Outcome<models::Record>| {
            let models::Record { text, line } = record?;
            let model = models::parse_model(&text).or_else(|_| models::parse_effect_algebra(&text));
            Ok(model.map_err(|cause| format!("{}:{line}: {cause}", io::name(path)))?.into())
        };
        io::records(path)?.map(structure).collect()
    }
}

/// Which methods search, and whether to tell who got the time.
#[derive(Args)]
pub struct Steering {
    /// Use only these methods
    #[arg(long, value_name = "NAMES", value_delimiter = ',', value_parser = method())]
    methods: Vec<Method>,
    /// Use all methods but these
    #[arg(long, value_name = "NAMES", value_delimiter = ',', value_parser = method(), hide_possible_values = true)]
    without: Vec<Method>,
    /// Run this strategy of saturation, such as `ordering=lpo,age=5`, in place of the schedule; may be repeated
    #[arg(long = "strategy", value_name = "OPTIONS")]
    strategies: Vec<Strategy>,
    /// Give no time to the searches for a countermodel
    #[arg(long, conflicts_with_all = ["models_only", "start_size"])]
    proofs_only: bool,
    /// Give no time to the searches for a proof
    #[arg(long)]
    models_only: bool,
    /// Start the search for a countermodel at this number of elements
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=SIZE_LIMIT as u64))]
    start_size: Option<u64>,
    /// Print the time, the work and the memory of each method to standard error
    #[arg(long)]
    profile: bool,
}

fn method() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(Method::ALL.iter().map(|method| method.name())).try_map(|name| name.parse::<Method>())
}

impl Steering {
    /// Runs `search` under the limits with these choices, and then prints the profile if one is wanted.
    pub fn apply<T>(&self, limits: Limits, search: impl FnOnce(Limits) -> T) -> T {
        let picked = if self.methods.is_empty() { Methods::ALL } else { self.methods.iter().copied().collect() };
        let profile = self.profile.then(Profile::default);
        let methods = picked.without(self.without.iter().copied());
        let result = search(Limits {
            methods,
            strategies: self.strategies.clone(),
            seeks_proofs: !self.models_only,
            seeks_models: !self.proofs_only,
            first_size: self.start_size.map_or(1, |size| size as usize),
            profile: profile.clone(),
            ..limits
        });
        profile.iter().for_each(|profile| io::note(&report::profile(profile)));
        result
    }
}
