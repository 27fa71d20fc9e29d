//! A formula in the JSON of both binaries.

use super::Formula;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FormulaRecord {
    function: String,
    bound: String,
    steps: String,
    quantities: Vec<Quantity>,
    text: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Quantity {
    letter: String,
    meaning: String,
}

impl FormulaRecord {
    /// The sentence without the function's name.
    pub fn in_words(&self) -> &str {
        let named = format!("{}: ", self.function);
        self.text.strip_prefix(&named).unwrap_or(&self.text)
    }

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
