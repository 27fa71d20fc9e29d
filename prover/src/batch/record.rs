//! The result for one problem: a line of `results.jsonl` and a row of `results.csv`.

use super::problems::ProblemFile;
use super::protocol::{Reply, Settings};
use crate::report::WarningRecord;
use itertools::Itertools;
use popstar_check::FunctionRecord;
use popstar_schema::Answer;
use serde::{Deserialize, Serialize};
use std::time::Duration;

/// Fields may be added at the end. Any other change needs a new number.
const FORMAT: u32 = 1;
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// How a run ended. One that a limit ended may still have bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Status {
    Finished,
    Timeout,
    OutOfMemory,
    Unreadable,
    Crashed,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Record {
    pub problem: String,
    answer: String,
    lower: Option<String>,
    upper: Option<String>,
    pub polytime: bool,
    pub status: Status,
    pub seconds: f64,
    /// From the folder of the batch.
    pub certificate: Option<String>,
    pub message: Option<String>,
    sha256: Option<String>,
    options: String,
    popstar: String,
    format: u32,
    /// Missing from the records of the first release.
    #[serde(skip_serializing_if = "Option::is_none")]
    warnings: Option<Vec<WarningRecord>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub functions: Vec<FunctionRecord>,
}

impl Record {
    pub(super) fn new(
        problem: &ProblemFile,
        settings: &Settings,
        reply: &Reply,
        time: Duration,
    ) -> Self {
        let answer = reply.answer();
        Self {
            problem: problem.name(),
            answer: answer.to_string(),
            lower: answer.lower.map(|bound| bound.to_string()),
            upper: answer.upper.map(|bound| bound.to_string()),
            polytime: reply.polytime,
            status: reply.status,
            seconds: time.as_millis() as f64 / 1000.0,
            certificate: None,
            message: reply.message.clone(),
            sha256: problem.sha256.clone(),
            options: settings.options(),
            popstar: VERSION.to_owned(),
            format: FORMAT,
            warnings: Some(reply.warnings.clone()),
            functions: reply.functions.clone(),
        }
    }

    pub(crate) fn answer(&self) -> Answer {
        self.answer.parse().unwrap_or_default()
    }

    pub(crate) fn warnings(&self) -> &[WarningRecord] {
        self.warnings.as_deref().unwrap_or_default()
    }

    /// Whether running the problem now would be the same run again.
    pub(super) fn is_for(&self, problem: &ProblemFile, settings: &Settings) -> bool {
        self.format == FORMAT
            && self.popstar == VERSION
            && self.sha256 == problem.sha256
            && (self.warnings.is_some() || !settings.needs_warnings)
            && self.options == settings.options()
    }

    /// Whether a resumed batch keeps this result. A crash, or a cap of the system rather than of
    /// `--memory`, may be gone by then.
    pub(super) fn is_final(&self) -> bool {
        match (self.status, &self.message) {
            (Status::Crashed, _) => false,
            (Status::OutOfMemory, Some(message)) => {
                message == super::protocol::PAST_MEMORY_FLAG_MESSAGE
            }
            _ => true,
        }
    }

    /// This record without a result, because `cause` keeps it from being stored.
    pub(super) fn failed(self, cause: String) -> Self {
        Self {
            answer: Answer::default().to_string(),
            lower: None,
            upper: None,
            polytime: false,
            status: Status::Unreadable,
            message: Some(cause),
            functions: Vec::new(),
            ..self
        }
    }

    pub(super) fn to_json(&self) -> String {
        serde_json::to_string(self).expect("plain data is valid JSON") + "\n"
    }
}

/// A cell cannot hold a list.
#[derive(Serialize)]
struct WarningsCell {
    warnings: String,
}

/// A spreadsheet would run a cell that starts like a formula.
pub(super) fn defused(prefix: &str, text: &str) -> String {
    let is_formula = text.starts_with(['=', '+', '-', '@', '\t', '\r']);
    [if is_formula { prefix } else { "" }, text].concat()
}

pub(super) fn to_csv(records: &[Record]) -> Vec<u8> {
    let mut table = csv::Writer::from_writer(Vec::new());
    for record in records {
        let row = Record {
            problem: defused("./", &record.problem),
            message: record.message.as_deref().map(|text| defused("'", text)),
            warnings: None,
            functions: Vec::new(),
            ..record.clone()
        };
        let warnings = defused("'", &record.warnings().iter().join(" | "));
        table
            .serialize((row, WarningsCell { warnings }))
            .expect("a flat record is a valid row");
    }
    table.into_inner().expect("writing to memory succeeds")
}
