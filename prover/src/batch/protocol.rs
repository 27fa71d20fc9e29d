//! What a batch and the process for one problem, its worker, tell each other.

use super::Status;
use crate::Outcome;
use crate::report::{Functions, WarningRecord};
use itertools::Itertools;
use popstar_check::FunctionRecord;
use popstar_schema::Answer;
use popstar_schema::input::StartNames;
use serde::{Deserialize, Serialize};
use std::time::Duration;

/// The subcommand that runs a worker.
pub(crate) const COMMAND: &str = "batch-worker";
/// The exit code of a worker that went past `--memory`.
pub(crate) const PAST_MEMORY_FLAG: i32 = 4;
pub(super) const PAST_MEMORY_FLAG_MESSAGE: &str = "it needs more than --memory allows";

/// All the options that bear on a result.
pub(crate) struct Settings {
    /// The worker's flags but `--start`, without their dashes and parted by single blanks.
    pub flags: String,
    pub start: StartNames,
    pub timeout: Duration,
    /// Whether a result that does not record its warnings must be made again.
    pub needs_warnings: bool,
}

impl Settings {
    /// The worker's flags without their dashes.
    pub fn each_flag(&self) -> impl Iterator<Item = String> {
        let start = (!self.start.is_empty()).then(|| format!("start={}", self.start));
        self.flags.split(' ').map(str::to_owned).chain(start)
    }

    /// What a record says of its options.
    pub fn options(&self) -> String {
        self.each_flag().join(" ")
    }
}

/// What a worker prints, as JSON.
#[derive(Serialize, Deserialize)]
pub(crate) struct Reply {
    pub status: Status,
    answer: String,
    pub polytime: bool,
    pub certificate: Option<String>,
    pub message: Option<String>,
    pub warnings: Vec<WarningRecord>,
    pub functions: Vec<FunctionRecord>,
}

impl Reply {
    pub fn failure(status: Status, message: String) -> Self {
        Self {
            status,
            answer: Answer::default().to_string(),
            polytime: false,
            certificate: None,
            message: Some(message),
            warnings: Vec::new(),
            functions: Vec::new(),
        }
    }

    pub fn answer(&self) -> Answer {
        self.answer.parse().unwrap_or_default()
    }

    pub fn of(outcome: Outcome, status: Status) -> Self {
        let functions = match outcome.certificate.functions[..] {
            [] => Vec::new(),
            _ => Functions::of_outcome(&outcome, &outcome.formulas()).records(),
        };
        Self {
            status,
            functions,
            answer: outcome.answer().to_string(),
            polytime: outcome.certificate.polytime.is_some(),
            certificate: outcome.proves_a_bound().then_some(outcome.xml),
            message: None,
            warnings: Vec::new(),
        }
    }
}
