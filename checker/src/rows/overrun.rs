//! The functions that are not shown to keep to their budget.

use super::{FunctionRow, costliest_first};
use popstar_schema::term::{Map, Symbol};
use popstar_schema::{Answer, LowerBound, UpperBound};
use std::fmt::{self, Display, Formatter};

/// It displays as a line that names the function, and one with the input from its lower bound.
#[derive(Clone, Debug)]
pub struct Overrun {
    pub function: Symbol,
    pub budget: UpperBound,
    pub answer: Answer,
    pub costly_input: Option<String>,
}

/// Those that are proved to exceed it come first. A function without a row has no bound.
pub fn overruns(rows: &[FunctionRow], allowances: &Map<Symbol, UpperBound>) -> Vec<Overrun> {
    let rows: Map<Symbol, &FunctionRow> = rows.iter().map(|row| (row.symbol, row)).collect();
    let overrun = |(&function, &budget): (&Symbol, &UpperBound)| {
        let row = rows.get(&function);
        let answer = row.map(|row| row.answer).unwrap_or_default();
        let is_within = answer.upper.is_some_and(|upper| upper <= budget);
        (!is_within).then(|| Overrun {
            function,
            budget,
            answer,
            costly_input: row.and_then(|row| row.costly_input.clone()),
        })
    };
    let mut overruns: Vec<Overrun> = allowances.iter().filter_map(overrun).collect();
    overruns.sort_by_key(|it| (!it.is_proved(), costliest_first(it.answer)));
    overruns
}

impl Overrun {
    /// Whether the lower bound refutes the budget.
    pub fn is_proved(&self) -> bool {
        (self.answer.lower).is_some_and(|lower| lower.refutes(self.budget))
    }
}

impl Display for Overrun {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let (function, budget, answer) = (self.function, self.budget, self.answer);
        if self.is_proved() {
            write!(
                f,
                "{function} exceeds its budget {budget}: {answer} is certified"
            )?;
        } else {
            let words = "is neither proved nor refuted: its answer is";
            write!(f, "the budget {budget} of {function} {words} {answer}")?;
        }
        let Some((input, lower)) = self.costly_input.as_ref().zip(answer.lower) else {
            return Ok(());
        };
        let steps = match lower {
            LowerBound::Degree(_) => lower.to_string(),
            LowerBound::NonPolynomial => "more than polynomially many".to_owned(),
            LowerBound::Infinite => "infinitely many".to_owned(),
        };
        write!(f, "\n  proved: {steps} steps from {input}")
    }
}
