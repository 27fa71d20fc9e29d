//! The process that proves one problem of a batch and prints a [`Reply`]. It writes no file, so
//! its death can damage none.

use super::search_args::SearchArgs;
use super::{Error, Exit, clock, memory, terminal};
use crate::batch::Status;
use crate::batch::protocol::{PAST_MEMORY_FLAG, Reply, Settings};
use crate::{Options, ProveError, Stop};
use popstar_schema::ReadError;
use std::path::PathBuf;
use std::time::{Duration, Instant};
use std::{io, process, thread};

const POLL_INTERVAL: Duration = Duration::from_millis(5);

/// All the options that bear on a result.
#[derive(clap::Args)]
pub(super) struct SettingsArgs {
    #[command(flatten)]
    pub search: SearchArgs,
    /// The most memory for one problem
    #[arg(long, value_name = "MB", default_value = "1024", value_parser = clap::value_parser!(u32).range(16..))]
    memory: u32,
}

impl SettingsArgs {
    pub(super) fn settings(&self, needs_warnings: bool) -> Settings {
        Settings {
            flags: format!("{} memory={}", self.search, self.memory),
            start: self.search.question.get().start,
            timeout: self.search.timeout,
            needs_warnings,
        }
    }
}

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    settings: SettingsArgs,
    file: PathBuf,
}

pub(super) fn run(args: &Args, start: Instant) -> Result<Exit, Error> {
    let near_the_cap = Stop::default();
    watch_memory(args.settings.memory, near_the_cap.clone());
    let shortage = memory::stop_near_the_cap(&near_the_cap);
    end_with_the_batch();
    let search = &args.settings.search;
    let mut warnings = Vec::new();
    let read = clock::read_before(start + search.timeout, &args.file, &search.question.get());
    let outcome = read.and_then(|(problem, found, timeout)| {
        warnings.extend(found.iter().map(Into::into));
        let options = Options {
            timeout,
            stop: near_the_cap.clone(),
            ..search.options()
        };
        Ok(crate::prove(&problem, &options)?)
    });
    let mut reply = match outcome {
        Ok(outcome) if !outcome.cut_short => Reply::of(outcome, Status::Finished),
        Ok(outcome) if near_the_cap.is_requested() => {
            let remark = shortage.remark(&outcome);
            let mut reply = Reply::of(outcome, Status::OutOfMemory);
            reply.message = remark;
            reply
        }
        Ok(outcome) => Reply::of(outcome, Status::Timeout),
        Err(Error::Read(error)) => Reply::failure(Status::Unreadable, without_file_name(&error)),
        Err(Error::Prove(error @ ProveError::NoThread(_))) => {
            Reply::failure(Status::OutOfMemory, error.to_string())
        }
        Err(error) if error.exit() == Exit::Internal => {
            Reply::failure(Status::Crashed, error.to_string())
        }
        Err(error) => Reply::failure(Status::Unreadable, error.to_string()),
    };
    reply.warnings = warnings;
    terminal::print(&serde_json::to_string(&reply).expect("plain data is valid JSON"))?;
    Ok(Exit::Success)
}

fn without_file_name(error: &ReadError) -> String {
    match error.position() {
        Some((line, column)) => format!("line {line}, column {column}: {}", error.cause()),
        None => error.cause().to_owned(),
    }
}

/// Ends the search shortly before the cap, which saves the best answer so far, and the process at
/// the cap. A limit on address space could do neither, and would count unused stacks.
fn watch_memory(megabytes: u32, near_the_cap: Stop) {
    let cap = u64::from(megabytes) << 20;
    thread::spawn(move || {
        while let Some(usage) = memory_stats::memory_stats() {
            let resident = usage.physical_mem as u64;
            if resident > cap {
                process::exit(PAST_MEMORY_FLAG);
            } else if resident > cap / 10 * 9 {
                near_the_cap.request();
            }
            thread::sleep(POLL_INTERVAL);
        }
    });
}

/// The batch holds our standard input open for as long as it lives.
fn end_with_the_batch() {
    thread::spawn(|| {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        process::exit(Exit::Interrupted as i32);
    });
}
