//! Reading problems, terms and answers from text.

mod answer;
mod ari;
mod cost_budget;
mod cursor;
mod encoding;
mod error;
mod lookalikes;
mod problem;
mod question;
mod refusal;
mod sister_formats;
mod sorts;
mod source;
mod term;
mod terms;
#[cfg(test)]
mod tests;
mod wst;
pub mod xml;
mod xtc;

pub use cost_budget::CostBudget;
pub(crate) use cursor::is_blank;
pub use error::ReadError;
pub use question::{Question, StartNames};
pub use source::Source;
pub use term::{list_placeholders, parse_rule, parse_rules, parse_term, read_term};
pub use terms::name_fault;
