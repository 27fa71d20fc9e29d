//! `index.html`: the totals, a plot and a sortable table.

mod plot;

use super::{Record, Status, Summary};
use crate::report;
use maud::{Markup, PreEscaped, html};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use popstar_check::FunctionRecord;
use popstar_schema::term::Printable;
use popstar_schema::{LowerBound, UpperBound, limits};

const ESCAPED_IN_LINKS: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_');

pub(super) fn page(records: &[Record], summary: &Summary, options: &str) -> String {
    let body = html! {
        style { (PreEscaped(include_str!("style.css"))) }
        header {
            h1 { "Batch results" }
            p.file {
                code { (options) } " · "
                a href="results.csv" { "CSV" } " · " a href="results.jsonl" { "JSON lines" }
                @if records.iter().any(|it| !it.functions.is_empty()) {
                    " · " a href="functions.csv" { "CSV of functions" }
                }
            }
        }
        main {
            ul.totals {
                @for (count, label) in summary.rows() { li { strong { (count) } " " (label) } }
            }
            (plot::draw(records))
            input #filter type="search" placeholder="Filter the rows" aria-label="Filter the rows";
            div.scroll {
                table {
                    thead { tr {
                        @for title in ["Problem", "Lower", "Upper", "Seconds", "Status", "Proof"] {
                            th scope="col" { button type="button" { (title) } }
                        }
                    } }
                    tbody { @for record in records { (row(record)) } }
                }
            }
        }
        footer { "popstar " (env!("CARGO_PKG_VERSION")) }
        script { (PreEscaped(include_str!("table.js"))) }
    };
    report::page("popstar: batch results", body)
}

fn functions(functions: &[FunctionRecord]) -> Markup {
    html! {
        details.list {
            summary { "Each function, costliest first " span.count { (functions.len()) } }
            ul {
                @for it in functions {
                    @let cost = it.formula.as_ref().map(|it| it.in_words()).or(it.obstacle.as_deref());
                    li { div {
                        code { strong { (Printable(&it.function)) } " " (Printable(&it.answer)) }
                        @if let Some(cost) = cost { div.detail { (Printable(cost)) } }
                    } }
                }
            }
        }
    }
}

fn row(record: &Record) -> Markup {
    let answer = record.answer();
    let lower_rank = match answer.lower {
        None => 0,
        Some(LowerBound::Degree(degree)) => degree,
        Some(LowerBound::NonPolynomial) => limits::DEGREE + 1,
        Some(LowerBound::Infinite) => limits::DEGREE + 2,
    };
    let upper_rank = match answer.upper {
        Some(UpperBound::Degree(degree)) => degree,
        Some(UpperBound::Polynomial) => limits::DEGREE + 1,
        None => limits::DEGREE + 2,
    };
    let (status, class) = match record.status {
        Status::Finished => ("finished", "finished"),
        Status::Timeout => ("timed out", "limit"),
        Status::OutOfMemory => ("out of memory", "limit"),
        Status::Unreadable => ("unreadable", "fault"),
        Status::Crashed => ("crashed", "fault"),
    };
    html! {
        tr {
            td {
                (Printable(&record.problem))
                @if let Some(message) = &record.message { div.detail { (Printable(message)) } }
                @for warning in record.warnings() {
                    div.warning { strong { "Warning" } " at " (Printable(&warning.to_string())) }
                }
                @if !record.functions.is_empty() { (functions(&record.functions)) }
            }
            td data-rank=(lower_rank) { @if let Some(bound) = answer.lower { code { (bound) } } }
            td data-rank=(upper_rank) {
                @if let Some(bound) = answer.upper { code { (bound) } }
                @if record.polytime { " polytime" }
            }
            td data-rank=(record.seconds) { (format!("{:.3}", record.seconds)) }
            td class=(class) { (status) }
            td {
                @if let Some(path) = &record.certificate {
                    a href=(utf8_percent_encode(path, ESCAPED_IN_LINKS)) { "certificate" }
                }
            }
        }
    }
}
