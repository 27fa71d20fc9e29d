//! Renders a proof as one page that needs no network. `maud` escapes all text.

mod chart;
mod drawing;
mod functions;
mod growth;

pub(crate) use chart::{Axis, Chart};

use super::{Functions, WarningRecord, summary};
use crate::document::{Block, Item, Line, Section, Style};
use growth::Plot;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use popstar_schema::Certificate;
use popstar_schema::term::Printable;

/// Longer lists start folded.
const OPEN_LIST_ITEMS: usize = 30;
/// In a longer proof the steps start folded, and so does a section with more parts.
const OPEN_STEPS: usize = 12;

const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/// A whole document in the common style.
pub(crate) fn page(title: &str, body: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                title { (Printable(title)) }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body { (body) }
        }
    };
    page.into_string() + "\n"
}

/// What the page says before the proof.
pub(super) struct Heading<'a> {
    pub name: &'a str,
    pub verdict: &'a str,
    pub is_good: bool,
    pub remarks: &'a [String],
    pub warnings: &'a [WarningRecord],
}

pub(super) fn render(
    heading: &Heading,
    certificate: &Certificate,
    functions: &Functions,
    sections: &[Section],
) -> String {
    let is_short = sections.iter().map(section_count).sum::<usize>() <= OPEN_STEPS;
    let body = html! {
        header {
            p.file { (Printable(heading.name)) }
            h1 {
                code { (certificate.claim) } " "
                span.verdict.good[heading.is_good].bad[!heading.is_good] { (heading.verdict) }
            }
            @for remark in heading.remarks { p { (Printable(remark)) } }
            @for warning in heading.warnings { p.warning { strong { "Warning" } " at " (warning) } }
        }
        main {
            @if !functions.rows.is_empty() { (functions::draw(&certificate.problem, functions)) }
            @if let Some(plot) = Plot::measure(certificate) { (plot.draw()) }
            nav {
                button type="button" data-open="true" { "Unfold all" }
                button type="button" data-open="false" { "Fold all" }
            }
            @for top in sections { (section(top, is_short || top.title == summary::TITLE, false)) }
        }
        footer { "popstar " (env!("CARGO_PKG_VERSION")) }
        script { (PreEscaped(include_str!("fold.js"))) }
    };
    page(&format!("{}: {}", heading.name, certificate.claim), body)
}

fn section_count(section: &Section) -> usize {
    1 + section.children.iter().map(section_count).sum::<usize>()
}

fn section(part: &Section, is_short: bool, is_among_many: bool) -> Markup {
    let has_failed = part.has_failed();
    let has_few_parts = (1..=OPEN_STEPS).contains(&part.children.len());
    let is_open = is_short || has_failed || (has_few_parts && !is_among_many);
    html! {
        details.section.failed[has_failed] open[is_open] {
            summary {
                span.title { (Printable(&part.title)) }
                @if let Some(bound) = &part.bound { " " code.bound { (bound) } }
            }
            @for content in &part.blocks { (block(content)) }
            @for child in &part.children { (section(child, is_short, part.children.len() > OPEN_STEPS)) }
        }
    }
}

fn block(block: &Block) -> Markup {
    match block {
        Block::Paragraph(text) => html! { p { (line(text)) } },
        Block::List(caption, items) => list(caption, items, items.len() <= OPEN_LIST_ITEMS),
        Block::Graph(graph) => html! {
            @if let Some(drawing) = drawing::draw(graph) { (drawing) }
            p { (graph.component_summary()) }
            (list("Edges of the dependency graph", &graph.edge_list(), false))
        },
        Block::Failure(reason) => html! {
            div.failure {
                strong { "The check fails" } " at " (reason)
            }
        },
    }
}

fn list(caption: &str, items: &[Item], is_open: bool) -> Markup {
    html! {
        details.list open[is_open] {
            summary { (Printable(caption)) " " span.count { (items.len()) } }
            ul {
                @for item in items {
                    li {
                        span.label { (Printable(&item.label)) }
                        div {
                            (line(&item.line))
                            @for detail in &item.details { div.detail { (line(detail)) } }
                        }
                    }
                }
            }
        }
    }
}

fn line(line: &Line) -> Markup {
    html! {
        @for (style, text) in &line.0 {
            @match style {
                Style::Prose => (text),
                Style::Aside => span.aside { (text) },
                Style::Code => code { (text) },
                Style::NormalArgument => code.normal { (text) },
                Style::SafeArgument => code.safe { (text) },
            }
        }
    }
}
