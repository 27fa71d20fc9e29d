//! The command line.

mod args;
mod audit;
mod check;
mod generate;
mod junit;
mod report;
mod terminal;

use args::{Cli, Command};
use clap::Parser;
use popstar_schema::ReadError;
use popstar_schema::memory::{Cap, run_guarded};
use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

/// The exit codes, which are CeTA's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Success = 0,
    Wrong = 1,
    Unreadable = 2,
    Usage = 4,
}

/// Why a run ends without results.
#[derive(Debug, thiserror::Error)]
pub enum Stop {
    #[error(transparent)]
    Input(#[from] ReadError),
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
    #[error("{0}")]
    Usage(String),
}

pub fn run() -> ExitCode {
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(message) => {
            let _ = message.print();
            let exit = if message.use_stderr() {
                Exit::Usage
            } else {
                Exit::Success
            };
            return ExitCode::from(exit as u8);
        }
    };
    let owes_a_word = cli.command.is_none() && check::answers_in_a_word(&cli.check);
    let out_of_memory = move |cap: &Cap| {
        if owes_a_word {
            let _ = terminal::print(b"UNSUPPORTED\n");
        }
        complain(cap.exhausted());
        Exit::Unreadable as u8
    };
    let work = || {
        dispatch(cli).unwrap_or_else(|stop| {
            complain(&stop);
            match stop {
                Stop::Usage(_) => Exit::Usage,
                Stop::Input(_) | Stop::Output(_) => Exit::Unreadable,
            }
        }) as u8
    };
    run_guarded(work, out_of_memory, drop).into()
}

fn complain(message: impl Display) {
    // With standard error gone too, the exit code is all that is left to say.
    let _ = writeln!(io::stderr(), "error: {message}");
}

fn dispatch(cli: Cli) -> Result<Exit, Stop> {
    match cli.command {
        None => check::run(&cli.check),
        Some(Command::Audit(args)) => audit::run(&args),
        Some(Command::Generate { folder }) => {
            generate::write_all(&folder)?;
            Ok(Exit::Success)
        }
    }
}
