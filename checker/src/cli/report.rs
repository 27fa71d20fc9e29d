//! Verdicts as text and as JSON.

use super::Exit;
use crate::outputs::budget::OverrunRecord;
use crate::outputs::colours::{BAD, GOOD, OPEN};
use crate::outputs::verdict::{Outcome, Verdict};
use itertools::Itertools;
use popstar_check::{Formula, FormulaRecord, FunctionRecord, function_table};
use popstar_schema::term::Printable;
use serde::Serialize;
use std::cmp::Reverse;

const FORMULAS_SHOWN: usize = 12;

pub struct Checked {
    pub file: String,
    pub verdict: Verdict,
}

#[derive(Serialize)]
pub struct Summary {
    pub certified: usize,
    pub rejected: usize,
    pub unsupported: usize,
}

impl Summary {
    pub fn of(results: &[Checked]) -> Self {
        let outcomes = results.iter().map(|result| result.verdict.outcome());
        let count = |outcome| outcomes.clone().filter(|&found| found == outcome).count();
        Self {
            certified: count(Outcome::Certified),
            rejected: count(Outcome::Rejected),
            unsupported: count(Outcome::Unsupported),
        }
    }

    pub fn exit(&self) -> Exit {
        match (self.rejected, self.unsupported) {
            (0, 0) => Exit::Success,
            (0, _) => Exit::Unreadable,
            _ => Exit::Wrong,
        }
    }
}

fn coloured(outcome: Outcome, width: usize) -> String {
    let style = match outcome {
        Outcome::Certified => GOOD,
        Outcome::Rejected => BAD,
        Outcome::Unsupported => OPEN,
    };
    format!("{style}{:width$}{style:#}", outcome.word())
}

pub fn in_full(verdict: &Verdict) -> String {
    let mut text = format!("{}\n{verdict}\n", coloured(verdict.outcome(), 0));
    if let Verdict::Certified(proved) = verdict {
        let lines = match &proved.functions[..] {
            [] => formula_lines(&proved.formulas),
            rows => function_table(rows, |_| None),
        };
        text.extend(lines.iter().map(|line| format!("{line}\n")));
    }
    text
}

/// Those of the costliest functions.
fn formula_lines(formulas: &[Formula]) -> Vec<String> {
    let costliest_first = formulas.iter().sorted_by_key(|it| Reverse(it.bound()));
    let mut rest = costliest_first.peekable();
    let shown = rest.by_ref().take(FORMULAS_SHOWN);
    let mut lines: Vec<String> = shown.map(|it| format!("formula for {it}")).collect();
    if let Some(bound) = rest.peek().map(|next| next.bound()) {
        let more = rest.len();
        lines.push(format!(
            "and {more} more, each within {bound}; --format json has all formulas"
        ));
    }
    lines
}

pub fn line_by_line(results: &[Checked]) -> String {
    let line = |Checked { file, verdict }: &Checked| {
        let word = coloured(verdict.outcome(), Outcome::Unsupported.word().len());
        let (file, text) = (Printable(file).to_string(), verdict.one_line());
        // The error of a reader starts with the name of its file.
        if text
            .strip_prefix(&file)
            .is_some_and(|rest| rest.starts_with(':'))
        {
            format!("{word} {text}\n")
        } else {
            format!("{word} {file}: {text}\n")
        }
    };
    let lines: String = results.iter().map(line).collect();
    let Summary {
        certified,
        rejected,
        unsupported,
    } = Summary::of(results);
    let total = results.len();
    format!(
        "{lines}\n{total} checked: {certified} certified, {rejected} rejected, {unsupported} unsupported\n"
    )
}

#[derive(Serialize)]
pub struct Json<'a> {
    results: Vec<JsonResult<'a>>,
    summary: Summary,
}

#[derive(Serialize)]
struct JsonResult<'a> {
    file: &'a str,
    verdict: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    claim: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    proved: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    question: Option<&'a str>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    polytime: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    sorts: Option<&'a [String]>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    remarks: &'a [String],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    formulas: Vec<FormulaRecord>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    functions: Vec<FunctionRecord>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    over_budget: Vec<OverrunRecord<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
}

pub fn json(results: &[Checked]) -> Json<'_> {
    let summary = Summary::of(results);
    let results = results.iter().map(|Checked { file, verdict }| {
        let proved = match verdict {
            Verdict::Certified(proved) => Some(proved),
            _ => None,
        };
        JsonResult {
            file,
            verdict: verdict.outcome().word(),
            claim: proved.map(|proved| proved.claim.to_string()),
            proved: proved.map(|proved| proved.answer.to_string()),
            question: proved.map(|proved| proved.question.as_str()),
            polytime: proved.is_some_and(|proved| proved.polytime.is_some()),
            sorts: proved.and_then(|proved| proved.polytime.as_deref()),
            remarks: proved.map_or(&[], |proved| &proved.remarks),
            formulas: (proved.iter().flat_map(|proved| &proved.formulas))
                .map(FormulaRecord::of)
                .collect(),
            functions: (proved.iter().flat_map(|proved| &proved.functions))
                .map(FunctionRecord::of)
                .collect(),
            over_budget: match verdict {
                Verdict::OverBudget(_, all) => all.iter().map(OverrunRecord::of).collect(),
                _ => Vec::new(),
            },
            reason: proved.is_none().then(|| verdict.one_line()),
        }
    });
    Json {
        results: results.collect(),
        summary,
    }
}
