//! `functions.csv`: a row for each function of each problem.

use super::record::{Record, defused};
use serde::Serialize;

#[derive(Serialize)]
struct Row<'a> {
    problem: String,
    function: String,
    answer: &'a str,
    lower: Option<&'a str>,
    upper: Option<&'a str>,
    formula: Option<&'a str>,
    costly_input: Option<String>,
    obstacle: Option<String>,
}

/// There is none if no record has functions.
pub(super) fn to_csv(records: &[Record]) -> Option<String> {
    let mut table = csv::Writer::from_writer(Vec::new());
    for record in records {
        for it in &record.functions {
            let row = Row {
                problem: defused("./", &record.problem),
                function: defused("'", &it.function),
                answer: &it.answer,
                lower: it.lower.as_deref(),
                upper: it.upper.as_deref(),
                formula: it.formula.as_ref().map(|formula| formula.in_words()),
                costly_input: it.costly_input.as_deref().map(|text| defused("'", text)),
                obstacle: it.obstacle.as_deref().map(|text| defused("'", text)),
            };
            table.serialize(row).expect("a flat record is a valid row");
        }
    }
    let bytes = table.into_inner().expect("writing to memory succeeds");
    (!bytes.is_empty()).then(|| String::from_utf8(bytes).expect("the cells are text"))
}
