//! `popstar run` and `popstar measure`.

use super::question_args::QuestionArgs;
use super::{Error, Exit, terminal};
use crate::evaluate::literals::Literals;
use crate::evaluate::{self, Cost, Effort, Evaluation, Sample};
use clap::{ValueEnum, value_parser};
use itertools::Itertools;
use popstar_schema::{Problem, ReadError, files, input};
use serde_json::{Value, json};
use std::path::PathBuf;

const RUN_HELP: &str = "\
Prints the normal form, then the number of innermost steps. Cost-free rules are not counted.
Numerals and lists in brackets stand for the problem's constructors, such as 0, s, nil and cons.
Where rules overlap, all choices are tried and the costliest is shown.

Exit codes:
  0  a normal form was reached
  1  none was: the evaluation loops, or the work ran out
  2  bad input or usage

Examples:
  popstar run bits.ari 'bits(s(s(s(0))))'
  popstar run sort.trs 'sort([3,1,2])'
  popstar run bits.ari '(half (s (s x)))' --format json";

const MEASURE_HELP: &str = "\
Each row gives the costliest start term found with at most that many symbols. The search is random,
so a costlier one may exist. The same seed gives the same table.

Examples:
  popstar measure bits.ari
  popstar measure sort.trs --max-size 60 --work 20 --format json";

const MILLION: u64 = 1_000_000;

#[derive(clap::Args)]
struct Common {
    /// A problem in the ARI, XTC or WST format; `-` is standard input
    file: PathBuf,
    #[command(flatten)]
    question: QuestionArgs,
    /// The symbols to match or build before giving up; a million may take 150 MB
    #[arg(long, value_name = "MILLIONS", default_value = "5", value_parser = value_parser!(u64).range(1..=1000))]
    work: u64,
    /// The form of the result
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
}

impl Common {
    fn problem(&self) -> Result<Problem, Error> {
        let bytes = files::read(&self.file)?;
        let problem = self
            .question
            .get()
            .read(&files::name_of(&self.file), &bytes)?;
        problem.warnings().iter().for_each(terminal::warn);
        Ok(problem)
    }
}

#[derive(clap::Args)]
#[command(after_help = RUN_HELP)]
pub(super) struct RunArgs {
    #[command(flatten)]
    common: Common,
    /// As `f(s(x), nil)` or `(f (s x) nil)`; `3` and `[1,2]` are written out, and other unknown names are variables
    term: String,
}

#[derive(clap::Args)]
#[command(after_help = MEASURE_HELP)]
pub(super) struct MeasureArgs {
    #[command(flatten)]
    common: Common,
    /// The size of the largest start terms
    #[arg(long, value_name = "N", default_value = "30", value_parser = value_parser!(u16).range(1..=1000))]
    max_size: u16,
    /// The seed of the search
    #[arg(long, value_name = "N", default_value = "1")]
    seed: u64,
}

pub(super) fn run(args: &RunArgs) -> Result<Exit, Error> {
    let problem = args.common.problem()?;
    let mut literals = Literals::of(&problem);
    let term = literals.expand(&input::read_term(&problem, "TERM", &args.term)?);
    let term = term.map_err(|cause| ReadError::in_file("TERM", cause))?;
    if !literals.variables.is_empty() {
        terminal::warn(format!(
            "these numerals are variables, since the problem has no zero and successor for them: {}",
            literals.variables.iter().format(", ")
        ));
    }
    if let Some(symbols) = problem.chosen_start_symbols()
        && !term.root().is_some_and(|root| symbols.contains(&root))
    {
        let cause = "the term is no call of a function that --start names";
        return Err(ReadError::in_file("TERM", cause).into());
    }
    let mut evaluation = evaluate::run(&problem, &term, args.common.work * MILLION);
    if literals.were_used
        && matches!(args.common.format, Format::Text)
        && let Some(normal_form) = &mut evaluation.normal_form
        // A result that is too large to show in full stays as it is.
        && let Ok(result) = input::read_term(&problem, "result", &normal_form.text)
        && result.to_string() == normal_form.text
    {
        normal_form.text = literals.abbreviate(&result);
    }
    terminal::print(&match args.common.format {
        Format::Text => evaluation_text(&evaluation),
        Format::Json => format!("{:#}\n", evaluation_json(&evaluation)),
    })?;
    Ok(evaluation
        .normal_form
        .map_or(Exit::Unmet, |_| Exit::Success))
}

pub(super) fn measure(args: &MeasureArgs) -> Result<Exit, Error> {
    let effort = Effort {
        max_size: args.max_size.into(),
        work: args.common.work * MILLION,
        seed: args.seed,
    };
    let samples = evaluate::measure(&args.common.problem()?, &effort);
    if samples.is_empty() {
        terminal::note(format!(
            "no start term has size {} or less",
            effort.max_size
        ));
    }
    terminal::print(&match args.common.format {
        Format::Text => table(&samples),
        Format::Json => {
            let samples: Value = samples.iter().map(sample_json).collect();
            format!("{:#}\n", json!({ "samples": samples }))
        }
    })?;
    Ok(Exit::Success)
}

fn evaluation_text(evaluation: &Evaluation) -> String {
    let result = match &evaluation.normal_form {
        Some(normal_form) => &normal_form.text,
        None if evaluation.loops => "no normal form reached: the evaluation loops",
        None => "no normal form reached within the limit on work (--work)",
    };
    let plural = if evaluation.cost.steps() == Some(1) {
        ""
    } else {
        "s"
    };
    let mut text = format!("{result}\n{} step{plural}\n", evaluation.cost);
    if evaluation.ambiguous {
        text += "Other choices of rules give other normal forms.\n";
    }
    if evaluation.loops && evaluation.normal_form.is_some() {
        text += "Some choices of rules loop.\n";
    }
    text
}

fn evaluation_json(evaluation: &Evaluation) -> Value {
    let normal_form = evaluation.normal_form.as_ref();
    json!({
        "normal_form": normal_form.map(|found| &found.text),
        "size": normal_form.map(|found| found.size),
        "steps": evaluation.cost.steps(),
        "count": count_kind(evaluation.cost),
        "ambiguous": evaluation.ambiguous,
        "loops": evaluation.loops,
    })
}

fn sample_json(sample: &Sample) -> Value {
    json!({
        "size": sample.size,
        "steps": sample.cost.steps(),
        "count": count_kind(sample.cost),
        "term": sample.term.to_string(),
    })
}

fn count_kind(cost: Cost) -> &'static str {
    match cost {
        Cost::Steps(_) => "exact",
        Cost::AtLeast(_) => "at_least",
        Cost::Infinite => "infinite",
    }
}

fn table(samples: &[Sample]) -> String {
    let steps = |sample: &Sample| match sample.cost {
        Cost::Steps(steps) => steps.to_string(),
        Cost::AtLeast(steps) => format!(">={steps}"),
        Cost::Infinite => "infinite".to_owned(),
    };
    let width = (samples.iter().map(|sample| steps(sample).len())).fold("steps".len(), usize::max);
    let mut table = format!("size  {:>width$}  term\n", "steps");
    for sample in samples {
        table += &format!(
            "{:>4}  {:>width$}  {}\n",
            sample.size,
            steps(sample),
            sample.term
        );
    }
    table
}
