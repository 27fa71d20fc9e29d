//! A formula in the JSON of both binaries.

use super::Formula;
use serde::Serialize;

#[derive(Serialize)]
pub struct FormulaRecord {
    function: String,
    bound: String,
    steps: String,
    quantities: Vec<Quantity>,
    text: String,
}

#[derive(Serialize)]
struct Quantity {
    letter: String,
    meaning: String,
}

impl FormulaRecord {
    pub fn of(formula: &Formula) -> Self {
        let quantity = |(letter, meaning): (&str, &str)| Quantity {
            letter: letter.to_owned(),
            meaning: meaning.to_owned(),
        };
        Self {
            function: formula.function(),
            bound: formula.bound().to_string(),
            steps: formula.steps().to_owned(),
            quantities: formula.quantities().map(quantity).collect(),
            text: formula.to_string(),
        }
    }
}
