//! The `popstar-check` command.

#![forbid(unsafe_code)]

mod audit;
mod cli;
mod outputs;

fn main() -> std::process::ExitCode {
    popstar_schema::limits::on_large_stack(cli::run)
}
