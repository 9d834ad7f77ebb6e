//! The `preflow` command.

fn main() -> std::process::ExitCode {
    preflow_cli::run(std::env::args_os().collect()).into()
}
