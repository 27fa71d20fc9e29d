//! The termination competition's interface, behind `contrib/competition/solver`.

use super::search_args::seconds;
use super::{Error, Exit, clock, memory, terminal};
use crate::Options;
use crate::report::Report;
use popstar_schema::input::Question;
use popstar_schema::memory::threads_within;
use popstar_schema::{Answer, LowerBound, files};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::thread;
use std::time::{Duration, Instant};

const CATEGORY: &str = "Runtime_Complexity_Innermost_Rewriting";
/// An answer after the limit is lost, so a tenth of the time, within these bounds, is left unused.
const LEAST_MARGIN: Duration = Duration::from_millis(300);
const GREATEST_MARGIN: Duration = Duration::from_secs(2);

#[derive(clap::Args)]
#[command(override_usage = "solver [--timeout SECONDS] [--category NAME] [--cert] FILE")]
pub(super) struct Args {
    /// The problem
    #[arg(required_unless_present_any = ["name", "version"])]
    file: Option<PathBuf>,
    /// The time within which the answer is printed
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    timeout: Duration,
    /// The category; any but the default gets MAYBE
    #[arg(long, value_name = "NAME", default_value = CATEGORY)]
    category: String,
    /// Print a plain CPF 3 certificate in place of the readable proof
    #[arg(long)]
    cert: bool,
    /// Print the name of the tool
    #[arg(long)]
    name: bool,
    /// Print its version
    #[arg(long)]
    version: bool,
}

pub(super) fn run(args: &Args, start: Instant) -> Result<Exit, Error> {
    let maybe = format!("{}\n", Answer::default());
    let output = match &args.file {
        _ if args.name => "popstar\n".to_owned(),
        _ if args.version => format!("{}\n", env!("CARGO_PKG_VERSION")),
        Some(file) if args.category == CATEGORY => match solve(file, args, start) {
            Ok(output) => output,
            Err(error) => return terminal::print(&maybe).and(Err(error)),
        },
        _ => {
            terminal::note(format!("popstar enters only the category {CATEGORY}"));
            maybe
        }
    };
    terminal::print(&output)?;
    Ok(Exit::Success)
}

fn solve(file: &Path, args: &Args, start: Instant) -> Result<String, Error> {
    let margin = (args.timeout / 10).clamp(LEAST_MARGIN, GREATEST_MARGIN);
    let deadline = start + args.timeout.saturating_sub(margin);
    // The category settles the strategy and the start terms.
    // Warnings are left out: StarExec would store them before the answer line.
    let question = Question {
        innermost: true,
        ..Question::default()
    };
    let (problem, _, timeout) = clock::read_before(deadline, file, &question)?;
    let options = Options {
        timeout,
        jobs: threads_within(thread::available_parallelism().unwrap_or(NonZeroUsize::MIN)),
        cpf: args.cert,
        ..Options::default()
    };
    let shortage = memory::stop_near_the_cap(&options.stop);
    let outcome = crate::prove(&problem, &options)?;
    if let Some(remark) = shortage.remark(&outcome) {
        terminal::note(remark);
    }
    let answer = as_scored(outcome.answer());
    Ok(if !args.cert {
        let report = Report::of_outcome(&files::name_of(file), &outcome).text();
        let proof = report.split_once('\n').map_or("", |(_, proof)| proof);
        format!("{answer}\n{proof}")
    } else if answer == Answer::default() {
        format!("{answer}\n")
    } else {
        format!("{answer}\n{}", outcome.certificate_xml())
    })
}

/// The competition knows no `INF`, and would score that answer as `MAYBE`.
fn as_scored(answer: Answer) -> Answer {
    let lower = answer.lower.min(Some(LowerBound::NonPolynomial));
    Answer { lower, ..answer }
}
