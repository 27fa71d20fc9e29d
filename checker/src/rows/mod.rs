//! What a certificate says of each function, for people and for gates in CI.

mod overrun;
#[cfg(feature = "cli")]
mod record;
mod table;

pub use overrun::{Overrun, overruns};
#[cfg(feature = "cli")]
pub use record::FunctionRecord;
pub use table::function_table;

use crate::formulas::Formula;
use popstar_schema::proof::FunctionClaim;
use popstar_schema::proof::notation::start_terms;
use popstar_schema::term::{Map, Symbol};
use popstar_schema::{Answer, Certificate};
use std::cmp::Reverse;

/// What the calls of one function cost.
#[derive(Clone, Debug)]
pub struct FunctionRow {
    symbol: Symbol,
    answer: Answer,
    formula: Option<Formula>,
    costly_input: Option<String>,
}

impl FunctionRow {
    /// The function's name.
    pub fn function(&self) -> String {
        self.symbol.to_string()
    }

    /// The bounds on the start terms that call it.
    pub fn answer(&self) -> Answer {
        self.answer
    }

    /// The upper bound with its constants, if contracts prove it.
    pub fn formula(&self) -> Option<&Formula> {
        self.formula.as_ref()
    }

    /// The calls that show the lower bound, such as `times(s^n(0), s^n(0))`. The notation is for
    /// people, and may improve in later releases.
    pub fn costly_input(&self) -> Option<&str> {
        self.costly_input.as_deref()
    }

    #[doc(hidden)]
    pub fn symbol(&self) -> Symbol {
        self.symbol
    }
}

/// The claims of a certificate, which the caller has had checked, costliest first.
pub fn function_rows(certificate: &Certificate, formulas: &[Formula]) -> Vec<FunctionRow> {
    let formulas: Map<Symbol, &Formula> = formulas.iter().map(|it| (it.symbol(), it)).collect();
    let row = |it: &FunctionClaim| FunctionRow {
        symbol: it.function,
        answer: it.claim,
        formula: formulas.get(&it.function).map(|&formula| formula.clone()),
        costly_input: (it.claim.lower.and(it.lower.as_ref()))
            .and_then(start_terms)
            .map(|(_, terms)| terms),
    };
    let mut rows: Vec<FunctionRow> = certificate.functions.iter().map(row).collect();
    rows.sort_by_key(|row| costliest_first(row.answer));
    rows
}

/// A function without an upper bound may cost anything.
fn costliest_first(answer: Answer) -> impl Ord {
    Reverse((answer.upper.is_none(), answer.upper, answer.lower))
}
