//! A row in the JSON of both binaries, and in the results of a batch.

use super::FunctionRow;
use crate::formulas::FormulaRecord;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FunctionRecord {
    pub function: String,
    pub answer: String,
    pub lower: Option<String>,
    pub upper: Option<String>,
    pub formula: Option<FormulaRecord>,
    pub costly_input: Option<String>,
    /// Only the search knows one.
    pub obstacle: Option<String>,
}

impl FunctionRecord {
    pub fn of(row: &FunctionRow) -> Self {
        Self {
            function: row.function(),
            answer: row.answer.to_string(),
            lower: row.answer.lower.map(|bound| bound.to_string()),
            upper: row.answer.upper.map(|bound| bound.to_string()),
            formula: row.formula().map(FormulaRecord::of),
            costly_input: row.costly_input.clone(),
            obstacle: None,
        }
    }
}
