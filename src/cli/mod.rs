//! The commands. Each returns its exit status, or a failure, which is status 2.

mod axioms;
mod census;
mod check;
mod closed_sets;
mod congruences;
mod draw;
#[doc(hidden)]
pub mod embed;
mod export;
mod family;
mod first_order;
mod foreign;
mod format;
mod free;
mod generate;
mod independence;
mod io;
mod isofilter;
mod metamath;
mod normalize;
mod outlet;
mod output;
mod prove;
mod results;
mod scan;
mod stand_in;
mod states;
mod stream;

use clap::{Args, CommandFactory, Parser, Subcommand};
use io::{Failure, Outcome, say};
use ortho_portfolio::{DEFAULT_TIMEOUT, Limits};
use ortho_support::meter::{DEFAULT_MEMORY, Stop};
use ortho_support::parallel::default_jobs;
use rustix::process::{Resource, getrlimit};
use std::ffi::OsString;
use std::os::unix::process::CommandExt;
use std::process::ExitCode;
use std::time::Duration;

/// Does this law hold in this class of lattices? A checked proof or countermodel says.
#[derive(Parser)]
#[command(
    name = "ortho",
    version,
    after_help = "Exit status: 0 if everything came out as stated, 1 if something did not or is unknown, 2 for unusable input.\n\nExample:\n  ortho prove --theory oml -e 'a <= b ==> a C b'"
)]
struct Command {
    #[command(subcommand)]
    action: Action,
    #[command(flatten)]
    common: Common,
}

#[derive(Args, Clone, Copy)]
struct Common {
    /// Print one JSON object on each line
    #[arg(long, global = true)]
    json: bool,
    /// The number of threads [default: all cores]
    #[arg(long, short, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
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
fn affordable(bytes: usize) -> usize {
    bytes.min(address_space() / SPACE_PARTS)
}

impl Common {
    fn jobs(self) -> usize {
        self.jobs.map_or_else(default_jobs, usize::from).min(address_space() / THREAD_SPACE).max(1)
    }
}

#[derive(Subcommand)]
enum Action {
    Prove(prove::Prove),
    Independence(independence::Independence),
    Check(check::Check),
    Normalize(normalize::Normalize),
    Crosscheck(normalize::Crosscheck),
    Generate(generate::Generate),
    Random(generate::Random),
    Isofilter(isofilter::Isofilter),
    Congruences(congruences::Congruences),
    Scan(scan::Scan),
    States(states::States),
    Merge(outlet::Merge),
    Free(free::FreeOver),
    ClosedSets(closed_sets::ClosedSets),
    Draw(draw::Draw),
    Fmt(format::Format),
    Export(export::Export),
    /// Prove as Prover9 does, with its input, flags and exit statuses
    #[command(after_help = stand_in::PROVER9_HELP, override_usage = "ortho prover9 [FLAGS] [-f FILE...]")]
    Prover9,
    /// Find models as Mace4 does, with its input, flags and exit statuses
    #[command(after_help = stand_in::MACE4_HELP, override_usage = "ortho mace4 [FLAGS] [-f FILE...]")]
    Mace4,
    /// Run the language server on standard input and output
    #[command(
        after_help = "Example, in Helix's languages.toml:\n  [language-server.ortho]\n  command = \"ortho\"\n  args = [\"lsp\"]"
    )]
    Lsp {
        /// Accepted because some editors pass it
        #[arg(long, hide = true)]
        stdio: bool,
        /// Likewise; the server ends with its input
        #[arg(long = "clientProcessId", hide = true)]
        client: Option<u32>,
    },
    /// Print the completions for a shell
    #[command(after_help = "Example:\n  ortho completions bash > ~/.local/share/bash-completion/completions/ortho")]
    Completions {
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = "Example:\n  ortho man | man -l -")]
    Man,
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds =
        text.parse::<f64>().ok().filter(|seconds| *seconds > 0.0).ok_or("expected a positive number of seconds")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

#[derive(Args)]
struct Budget {
    /// Seconds for each statement [default: 10; for a normal form, no limit]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Megabytes for each statement
    #[arg(long, value_name = "MB", default_value_t = DEFAULT_MEMORY as u64 >> 20, value_parser = clap::value_parser!(u64).range(1..1 << 30))]
    memory: u64,
}

impl Budget {
    fn limits(&self) -> Limits {
        self.limits_or(DEFAULT_TIMEOUT)
    }

    fn limits_or(&self, timeout: Duration) -> Limits {
        Limits {
            timeout: self.timeout.unwrap_or(timeout),
            memory: affordable(usize::try_from(self.memory << 20).unwrap_or(usize::MAX)),
            watch: io::Progress::tell,
            ..Limits::default()
        }
    }
}

#[derive(Args)]
struct Effort {
    /// Seconds before counting gives up
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    timeout: Duration,
    /// Megabytes that it may use
    #[arg(long, value_name = "MB", default_value_t = DEFAULT_MEMORY as u64 >> 20, value_parser = clap::value_parser!(u64).range(1..1 << 30))]
    memory: u64,
}

impl Effort {
    fn limits(&self) -> Limits {
        Budget { timeout: Some(self.timeout), memory: self.memory }.limits()
    }
}

/// The time limit of a command that works through a stream, and may wait for its input.
#[derive(Args)]
struct Deadline {
    /// Stop after this many seconds, and exit with 1 [default: no limit]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
}

impl Deadline {
    fn start(&self) -> Outcome<()> {
        let Some(timeout) = self.timeout else { return Ok(()) };
        let watch = move || {
            std::thread::sleep(timeout);
            // With the lock, no line is printed in part.
            let _output = std::io::stdout().lock();
            let limit = Limits { timeout, ..Limits::default() }.explain(Stop::Time);
            eprintln!("the run is incomplete: it {limit}");
            output::exit(1)
        };
        std::thread::Builder::new().spawn(watch).map(drop).map_err(|error| format!("--timeout: {error}").into())
    }
}

fn manual() -> Outcome {
    let (mut command, mut page) = (Command::command(), Vec::new());
    command.build();
    clap_mangen::Man::new(command.clone()).render(&mut page)?;
    for subcommand in command.get_subcommands().filter(|subcommand| subcommand.get_name() != "help") {
        let (part, mut text) = (clap_mangen::Man::new(subcommand.clone()), Vec::new());
        part.render_synopsis_section(&mut text)?;
        part.render_description_section(&mut text)?;
        part.render_options_section(&mut text)?;
        part.render_extra_section(&mut text)?;
        let text = String::from_utf8_lossy(&text).replace(".SH EXTRA\n", ".PP\n").replace(".SH ", ".SS ");
        page.extend(format!(".SH \"ORTHO {}\"\n{text}", subcommand.get_name().to_uppercase()).bytes());
    }
    io::emit(&page).map(|()| 0)
}

/// Runs the `ortho` command with the arguments of this process.
pub fn run_command() -> ExitCode {
    run(std::env::args_os().collect()).into()
}

/// CaDiCaL reads the environment before it can be configured, and ends the process at some settings. If there are
/// any, the process starts again without them.
fn leave_solver_settings() {
    let is_setting = |name: &OsString| name.as_encoded_bytes().starts_with(b"CADICAL");
    let settings = Vec::from_iter(std::env::vars_os().map(|variable| variable.0).filter(is_setting));
    if !settings.is_empty()
        && let Ok(program) = std::env::current_exe()
    {
        let (mut again, mut arguments) = (std::process::Command::new(program), std::env::args_os());
        again.arg0(arguments.next().unwrap_or_default()).args(arguments);
        _ = settings.iter().fold(&mut again, |again, name| again.env_remove(name)).exec();
    }
}

/// The first argument is the name under which it was called.
pub fn run(arguments: Vec<OsString>) -> u8 {
    leave_solver_settings();
    let mut arguments = stand_in::arguments(arguments);
    if let Some(status) = stand_in::run(&mut arguments) {
        return status;
    }
    let Command { action, common } = Command::try_parse_from(&arguments).unwrap_or_else(|error| {
        if error.use_stderr() {
            let message = error.to_string();
            let cause = message.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
            results::Reports::refuse(arguments.iter().skip(1).cloned(), cause);
        }
        error.exit()
    });
    let outcome = match action {
        Action::Prove(command) => command.run(common),
        Action::Independence(command) => command.run(common),
        Action::Check(command) => command.run(common),
        Action::Normalize(command) => command.run(common),
        Action::Crosscheck(command) => command.run(common),
        Action::Generate(command) => command.run(common),
        Action::Random(command) => command.run(common),
        Action::Isofilter(command) => command.run(common),
        Action::Congruences(command) => command.run(common),
        Action::Scan(command) => command.run(common),
        Action::States(command) => command.run(common),
        Action::Merge(command) => command.run(),
        Action::Draw(_) | Action::Fmt(_) | Action::Export(_) if common.json => {
            Err("this command has no JSON form".into())
        }
        Action::Draw(command) => command.run(),
        Action::Fmt(command) => command.run(),
        Action::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "ortho", &mut script);
            say(String::from_utf8_lossy(&script).trim_end()).map(|()| 0)
        }
        Action::Prover9 | Action::Mace4 => Err("this command takes only the flags of its namesake".into()),
        Action::Man => manual(),
        Action::Export(command) => command.run(common),
        Action::Free(command) => command.run(common),
        Action::ClosedSets(command) => command.run(common),
        Action::Lsp { .. } => crate::lsp::serve(common.jobs(), output::save).map_err(Failure::from),
    };
    match outcome {
        Ok(status) => status,
        Err(Failure::Closed(status)) => status,
        Err(Failure::Unusable(message)) => {
            io::complain(&message);
            2
        }
    }
}
