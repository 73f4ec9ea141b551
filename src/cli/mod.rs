//! The commands. Each returns its exit status, or a failure, which is status 2.

mod answers;
mod canvas;
mod census;
mod check;
mod checkpoints;
mod closed_sets;
mod congruences;
mod draw;
mod export;
mod family;
mod first_order;
mod format;
mod free;
mod free_algebra;
mod generate;
mod implications;
mod independence;
mod interrupt;
mod io;
mod isofilter;
mod laws;
mod metamath;
mod normalize;
mod notation;
mod options;
mod outlet;
mod output;
mod prove;
mod results;
mod scan;
mod stand_in;
mod states;
mod stream;

use clap::{CommandFactory, Parser, Subcommand};
use io::{Failure, Outcome, say};
use options::Common;
use std::ffi::OsString;
use std::os::unix::process::CommandExt;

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

#[derive(Subcommand)]
enum Action {
    Prove(prove::Prove),
    Implications(implications::SurveyOf),
    Independence(independence::Independence),
    Check(check::Check),
    Normalize(normalize::Normalize),
    Crosscheck(normalize::Crosscheck),
    Generate(generate::Generate),
    Random(generate::Random),
    Isofilter(isofilter::Isofilter),
    Congruences(congruences::Congruences),
    Scan(scan::Scan),
    Laws(laws::Laws),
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

/// Runs the `ortho` command with the arguments of this process.
///
/// It is meant as the whole of a program's `main`: it prints, and it may end the process or start it anew.
pub fn run_command() -> std::process::ExitCode {
    command(std::env::args_os().collect()).into()
}

/// Does the same as [`run_command`] with these arguments, of which the first is the name of the program.
pub fn command(arguments: Vec<OsString>) -> u8 {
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
        Action::Implications(command) => command.run(common),
        Action::Laws(command) => command.run(common),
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
