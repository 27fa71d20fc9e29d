//! The rows as text, for both binaries.

use super::FunctionRow;
use std::fmt::Display;

const HEADINGS: [&str; 4] = ["function", "lower", "upper", "cost"];
/// A longer name shifts only its own row.
const WIDEST_COLUMN: usize = 32;

/// A line of headings, and one for each row. `note` fills the last cell of a row without a formula.
pub fn function_table(
    rows: &[FunctionRow],
    note: impl Fn(&FunctionRow) -> Option<String>,
) -> Vec<String> {
    let cells = |row: &FunctionRow| {
        let cost = row.formula().map(|it| it.in_words()).or_else(|| note(row));
        let (lower, upper) = (bound(row.answer.lower), bound(row.answer.upper));
        [row.function(), lower, upper, cost.unwrap_or_default()]
    };
    let mut table = vec![HEADINGS.map(String::from)];
    table.extend(rows.iter().map(cells));
    let [first, second, third] = [0, 1, 2].map(|column| {
        let widths = table.iter().map(|cells| cells[column].chars().count());
        widths.filter(|&it| it <= WIDEST_COLUMN).max().unwrap_or(0)
    });
    let line = |[name, lower, upper, cost]: [String; 4]| {
        let line = format!("{name:first$}  {lower:second$}  {upper:third$}  {cost}");
        line.trim_end().to_owned()
    };
    table.into_iter().map(line).collect()
}

fn bound(bound: Option<impl Display>) -> String {
    bound.map_or("?".to_owned(), |it| it.to_string())
}
