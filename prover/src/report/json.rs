//! Renders the answer and an outline of its proof as JSON.

use super::{Report, WarningRecord};
use popstar_check::{FormulaRecord, FunctionRecord};
use popstar_schema::limits::on_large_stack;
use serde::Serialize;

#[derive(Serialize)]
struct Json<'a> {
    file: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<Vec<&'a str>>,
    answer: String,
    lower: Option<String>,
    upper: Option<String>,
    certified: bool,
    polytime: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    sorts: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    formulas: Vec<FormulaRecord>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    functions: Vec<FunctionRecord>,
    cut_short: bool,
    obstacles: &'a [String],
    polytime_obstacle: Option<&'a str>,
    steps: Vec<JsonStep<'a>>,
    warnings: Vec<WarningRecord>,
}

#[derive(Serialize)]
struct JsonStep<'a> {
    path: &'a str,
    step: &'a str,
    bound: Option<String>,
}

pub(super) fn render(report: &Report) -> String {
    let (claim, outcome, trace) = (report.certificate.claim, report.outcome, &report.trace);
    let steps = trace.steps.iter().map(|step| JsonStep {
        path: &step.path,
        step: step.name,
        bound: step.bound.map(|bound| bound.to_string()),
    });
    let polytime = matches!(trace.verdict, Ok(verified) if verified.polytime);
    let sorting = report.certificate.polytime.as_ref().filter(|_| polytime);
    let start = report.certificate.problem.chosen_start_symbols();
    let json = Json {
        file: report.name,
        start: start.map(|symbols| symbols.iter().map(|f| f.name()).collect()),
        answer: claim.to_string(),
        lower: claim.lower.map(|bound| bound.to_string()),
        upper: claim.upper.map(|bound| bound.to_string()),
        certified: report.is_certified(),
        polytime,
        sorts: sorting.map(|it| it.symbols.iter().map(ToString::to_string).collect()),
        formulas: trace.formulas.iter().map(FormulaRecord::of).collect(),
        functions: on_large_stack(|| report.functions().records()),
        cut_short: outcome.is_some_and(|outcome| outcome.cut_short),
        obstacles: outcome.map_or(&[], |outcome| &outcome.obstacles),
        polytime_obstacle: outcome.and_then(|outcome| outcome.polytime_obstacle.as_deref()),
        steps: steps.collect(),
        warnings: report.warnings(),
    };
    serde_json::to_string_pretty(&json).expect("plain data is valid JSON") + "\n"
}
