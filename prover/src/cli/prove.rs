//! `popstar prove`.

use super::args::Format;
use super::expect::Expectation;
use super::search_args::SearchArgs;
use super::{Error, Exit, clock, memory, progress, terminal};
use crate::report::{Contents, Report, is_settled, overruns};
use crate::{Options, Strategy};
use popstar_schema::input::CostBudget;
use popstar_schema::memory::threads_within;
use popstar_schema::{Answer, files};
use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Instant;

const HELP: &str = "\
The first line is the answer, WORST_CASE(LOWER,UPPER) or MAYBE. A summary in plain words follows,
and an outline of the proof.
At the timeout, or on Ctrl-C, the answer is the best one certified so far.

Exit codes:
  0  the analysis ran, even if the answer is MAYBE
  1  --expect or --budget is not met
  2  bad input or usage, a warning under --deny-warnings, too little memory, or unwritable output
  3  the certificate failed its check, which is a bug in popstar

Examples:
  popstar prove bits.ari -o proof.xml
  popstar prove bits.ari --strategy widg --orders pop,poly
  popstar prove sort.trs --expect 'O(n^2)' --timeout 60
  popstar prove library.trs --start sort,insert
  popstar prove library.trs --each-function
  popstar prove library.trs --budget library.budget
  popstar prove sort.trs --format html > proof.html
  popstar prove sort.trs -o - | popstar-check -";

#[derive(clap::Args)]
#[command(after_help = HELP)]
pub(super) struct Args {
    /// A problem in the ARI, XTC or WST format; `-` is standard input
    file: PathBuf,
    /// Write the certificate here; with `-` it replaces the proof on standard output
    #[arg(short, long, value_name = "CERT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    search: SearchArgs,
    /// How many threads search; with 1, a run that ends in time is reproducible
    #[arg(short, long, value_name = "N", default_value = "1")]
    jobs: NonZeroUsize,
    /// Exit with 1 unless this bound is proved, such as 'O(n^2)' or POLY
    #[arg(long, value_name = "BOUND")]
    expect: Option<Expectation>,
    /// Exit with 1 unless each function is proved to keep its bound: lines `default O(n)` and
    /// `sort O(n^2)`; implies --each-function
    #[arg(long, value_name = "FILE", conflicts_with = "cpf")]
    budget: Option<PathBuf>,
    /// Exit with 2, and prove nothing, if the problem draws a warning
    #[arg(long)]
    deny_warnings: bool,
    /// The form of the proof
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Print every step of the proof in the place of its outline
    #[arg(short, long)]
    verbose: bool,
}

pub(super) fn run(args: &Args, start: Instant) -> Result<Exit, Error> {
    let certificate_file = args
        .output
        .as_deref()
        .filter(|&path| path != Path::new("-"));
    if let Some(path) = certificate_file {
        check_destination(path, args)?;
    }
    let budget = read_budget(args)?;
    let deadline = start + args.search.timeout;
    let (problem, warnings, timeout) =
        clock::read_before(deadline, &args.file, &args.search.question.get())?;
    warnings.iter().for_each(terminal::warn);
    if args.deny_warnings && !warnings.is_empty() {
        return Err(Error::Warnings);
    }
    let allowances = budget.map(|it| it.allowances(&problem)).transpose()?;
    let mut options = Options {
        timeout,
        jobs: threads_within(args.jobs),
        ..args.search.options()
    };
    options.each_function |= allowances.is_some();
    terminal::stop_on_interrupt(&options.stop);
    let shortage = memory::stop_near_the_cap(&options.stop);
    let outcome = progress::showing(options, |options| crate::prove(&problem, options))?;
    if let Some(remark) = shortage.remark(&outcome) {
        terminal::note(remark);
    }

    if let Some(path) = certificate_file {
        files::write_atomically(path, outcome.certificate_xml()).map_err(Error::writing(path))?;
    }
    if args.output.is_some() && certificate_file.is_none() {
        terminal::print(outcome.certificate_xml())?;
        terminal::note(outcome.answer());
    } else {
        let name = files::name_of(&args.file);
        let report = Report::of_outcome(&name, &outcome);
        terminal::print(&match args.format {
            Format::Text => report.summarised(Contents {
                is_verbose: args.verbose,
                has_growth: is_open(outcome.answer(), &args.search.options()),
            }),
            format => format.render(&report),
        })?;
    }
    let shortfall = args.expect.and_then(|it| it.shortfall(outcome.answer()));
    let mut failures = Vec::from_iter(shortfall);
    failures.extend(allowances.iter().flat_map(|it| overruns(&outcome, it)));
    failures.iter().for_each(terminal::complain);
    Ok(if failures.is_empty() {
        Exit::Success
    } else {
        Exit::Unmet
    })
}

fn read_budget(args: &Args) -> Result<Option<CostBudget>, Error> {
    let Some(path) = &args.budget else {
        return Ok(None);
    };
    if path == Path::new("-") {
        return Err(Error::in_file(path, "--budget needs a file"));
    }
    let budget = CostBudget::read(&files::name_of(path), &files::read(path)?)?;
    Ok(Some(budget))
}

/// Whether the default strategy has missed a bound that it looked for. What another strategy misses
/// says little about the problem.
fn is_open(answer: Answer, options: &Options) -> bool {
    let has_all_sought = is_settled(answer) || (options.cpf && answer.upper.is_some());
    options.strategy == Strategy::Auto && !has_all_sought
}

/// Catches the usual slips before the search, whose result they would cost.
fn check_destination(certificate: &Path, args: &Args) -> Result<(), Error> {
    let folder = certificate
        .parent()
        .filter(|&folder| folder != Path::new(""));
    let real = |path| fs::canonicalize(path).ok();
    let fault = if certificate.is_dir() {
        "it is a folder"
    } else if folder.is_some_and(|folder| !folder.is_dir()) {
        "its folder does not exist"
    } else if certificate.is_file() && real(certificate) == real(&args.file) {
        "it is the problem"
    } else if certificate.is_file() && real(certificate) == args.budget.as_deref().and_then(real) {
        "it is the budget"
    } else {
        return Ok(());
    };
    Err(Error::writing(certificate)(std::io::Error::other(fault)))
}
