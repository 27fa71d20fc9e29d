//! `popstar batch`.

use super::args::Format;
use super::expect::Expectation;
use super::worker::SettingsArgs;
use super::{Error, Exit, terminal};
use crate::Stop;
use crate::batch::{Batch, Shard};
use popstar_schema::Problem;
use popstar_schema::memory::processes_within;
use popstar_schema::term::Printable;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::thread;

const HELP: &str = "\
DIR gets certificates/, results.csv, results.jsonl and index.html. The same command again resumes
a run, and redoes only the problems whose file or options changed.

Exit codes:
  0    the batch ran, even if some problems were unreadable or hit a limit
  1    some problem does not meet --expect
  2    bad usage, DIR cannot be written, or --deny-warnings met a warning
  3    the prover crashed on some problem
  130  interrupted

Examples:
  popstar batch problems/ --out results/ --timeout 60
  popstar-check results/ --problem problems/
  parallel popstar batch problems/ --out results/ --jobs 1 --shard {}/4 ::: 1 2 3 4";

#[derive(clap::Args)]
#[command(after_help = HELP)]
pub(super) struct Args {
    /// Problems, or folders in which to look for *.ari, *.trs, *.srs and *.xml
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// The folder for the results
    #[arg(short, long, value_name = "DIR")]
    out: PathBuf,
    /// Prove only the I-th of N parts, counting from 1
    #[arg(long, value_name = "I/N", default_value = "1/1")]
    shard: Shard,
    /// How many problems to prove at once, on one thread each [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    settings: SettingsArgs,
    /// Exit with 1 unless every result proves this bound, such as 'O(n^2)' or POLY
    #[arg(long, value_name = "BOUND")]
    expect: Option<Expectation>,
    /// Exit with 2 if some problem draws a warning
    #[arg(long)]
    deny_warnings: bool,
    /// The form of the summary on standard output
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

pub(super) fn run(args: &Args) -> Result<Exit, Error> {
    // Options that do not go together are refused once, not for each problem.
    let no_rules = Problem::innermost(Vec::new(), Vec::new());
    crate::prove(&no_rules, &args.settings.search.options())?;

    let settings = args.settings.settings(args.deny_warnings);
    let batch = Batch::open(&args.paths, &args.out, &settings)?;
    let stop = Stop::default();
    terminal::stop_on_interrupt(&stop);
    let cores = || thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
    batch.run(
        args.shard,
        processes_within(args.jobs.unwrap_or_else(cores)),
        &stop,
        terminal::note,
    )?;
    let results = batch.publish()?;
    for record in &results.records {
        for warning in record.warnings() {
            let place = [warning.line, warning.column].into_iter().flatten();
            let place: String = place.map(|number| format!(":{number}")).collect();
            terminal::warn(Printable(&format!(
                "{}{place}: {}",
                record.problem, warning.message
            )));
        }
    }
    terminal::print(&match args.format {
        Format::Text => results.summary.to_string(),
        Format::Json => format!("{:#}\n", serde_json::json!(results.summary)),
        Format::Html => results.index,
    })?;
    if stop.is_requested() {
        terminal::note("interrupted; the same command resumes the batch");
        return Ok(Exit::Interrupted);
    }
    let mut exit = Exit::Success;
    for record in &results.records {
        if let Some(shortfall) = args
            .expect
            .and_then(|bound| bound.shortfall(record.answer()))
        {
            terminal::complain(format!("{}: {shortfall}", Printable(&record.problem)));
            exit = Exit::Unmet;
        }
    }
    if args.deny_warnings && results.summary.with_warnings > 0 {
        terminal::complain(Error::Warnings);
        exit = Exit::BadInput;
    }
    Ok(if results.summary.crashed > 0 {
        Exit::Internal
    } else {
        exit
    })
}
