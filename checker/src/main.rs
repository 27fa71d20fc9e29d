//! The `popstar-check` command.

#![forbid(unsafe_code)]

mod audit;
mod cli;
mod outputs;

fn main() -> std::process::ExitCode {
    cli::run()
}
