//! The command line.

mod args;
mod batch;
mod clock;
mod evaluate;
mod expect;
mod explain;
mod generate;
mod memory;
mod progress;
mod prove;
mod question_args;
mod search_args;
mod solver;
mod terminal;
mod worker;

use crate::ProveError;
use args::{Cli, Command};
use clap::Parser;
use popstar_schema::memory::{Cap, OUT_OF_MEMORY, run_guarded};
use popstar_schema::term::Printable;
use popstar_schema::{Answer, ReadError};
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;
use std::{fmt, io};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    Success = 0,
    /// The command ran, and its result is not the one asked for.
    Unmet = 1,
    BadInput = 2,
    Internal = 3,
    Interrupted = 130,
}

/// Why a command ends without a result.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error(transparent)]
    Prove(#[from] ProveError),
    #[error("--deny-warnings forbids the warnings above")]
    Warnings,
    #[error("cannot write {}: {cause}", Printable(.target))]
    Write { target: String, cause: io::Error },
    #[error(transparent)]
    Batch(#[from] crate::batch::Error),
}

impl Error {
    pub(crate) fn writing(path: &Path) -> impl FnOnce(io::Error) -> Self {
        let target = path.display().to_string();
        |cause| Self::Write { target, cause }
    }

    pub(crate) fn in_file(path: &Path, cause: impl fmt::Display) -> Self {
        ReadError::in_file(&popstar_schema::files::name_of(path), cause).into()
    }

    pub(crate) fn exit(&self) -> Exit {
        match self {
            Self::Prove(ProveError::Internal(_)) => Exit::Internal,
            _ => Exit::BadInput,
        }
    }
}

/// Runs the command that the arguments of the process name.
pub fn run() -> ExitCode {
    let start = Instant::now();
    terminal::survive_size_limit();
    let command = Cli::parse().command;
    let report = out_of_memory(&command);
    let work = || {
        dispatch(command, start).unwrap_or_else(|error| {
            terminal::complain(&error);
            error.exit()
        }) as u8
    };
    run_guarded(work, report, terminal::on_first_interrupt).into()
}

/// How `command` ends when memory runs out.
fn out_of_memory(command: &Command) -> impl Fn(&Cap) -> u8 + Copy + use<> {
    let is_worker = matches!(command, Command::Worker(_));
    let is_solver = matches!(command, Command::Solver(_));
    move |cap| {
        if is_worker {
            return OUT_OF_MEMORY;
        }
        if is_solver {
            let _ = terminal::print(&format!("{}\n", Answer::default()));
        }
        terminal::complain(cap.exhausted());
        Exit::BadInput as u8
    }
}

fn dispatch(command: Command, start: Instant) -> Result<Exit, Error> {
    match command {
        Command::Prove(args) => prove::run(&args, start),
        Command::Batch(args) => batch::run(&args),
        Command::Worker(args) => worker::run(&args, start),
        Command::Explain(args) => explain::run(&args),
        Command::Run(args) => evaluate::run(&args),
        Command::Measure(args) => evaluate::measure(&args),
        Command::Solver(args) => solver::run(&args, start),
        Command::Generate { folder } => {
            generate::write_all(&folder).map_err(Error::writing(&folder))?;
            Ok(Exit::Success)
        }
    }
}
