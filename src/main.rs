//! The `ortho` command.

fn main() -> std::process::ExitCode {
    ortho::run_command()
}
