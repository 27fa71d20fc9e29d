//! The table of functions, and the data from which `functions.js` draws the call graph.

use crate::report::functions::{Functions, calls};
use crate::rewriting::components::{Algorithm, components};
use maud::{Markup, PreEscaped, html};
use popstar_check::FunctionRow;
use popstar_schema::proof::notation::legend;
use popstar_schema::term::{Map, Set, Symbol};
use popstar_schema::{Problem, UpperBound};
use serde::Serialize;

/// A function in the call graph. Nodes are numbered as the rows are, and those without a row follow.
#[derive(Serialize)]
struct Node {
    name: String,
    bound: String,
    class: &'static str,
    /// Functions that call each other share it, and callees have a smaller one.
    group: usize,
    callees: Vec<usize>,
}

pub(super) fn draw(problem: &Problem, functions: &Functions) -> Markup {
    let rows = &functions.rows;
    let highest = rows.iter().filter_map(|row| row.answer().upper).max();
    let nodes = serde_json::to_string(&nodes(problem, rows, highest));
    html! {
        style { (PreEscaped(include_str!("functions.css"))) }
        section #functions data-nodes=(nodes.expect("plain data is valid JSON")) {
            h2 { "Each function, costliest first " span.count { (rows.len()) } }
            input type="search" placeholder="Filter by name" aria-label="Filter by name";
            div.rows {
                table {
                    thead { tr {
                        @for title in ["Function", "Lower", "Upper", "Cost"] { th scope="col" { (title) } }
                    } }
                    tbody { @for it in rows { (row(it, functions, highest)) } }
                }
            }
            @if let Some(legend) = legend(rows.iter().filter_map(FunctionRow::costly_input)) {
                p.legend { "A costly input shows the lower bound, " (legend) "." }
            }
            figure hidden {
                div.canvas { svg.calls role="group" aria-label="Call graph" {} }
                figcaption {}
            }
        }
        script { (PreEscaped(include_str!("functions.js"))) }
    }
}

fn row(row: &FunctionRow, functions: &Functions, highest: Option<UpperBound>) -> Markup {
    let answer = row.answer();
    html! {
        tr {
            td { button type="button" { code { (row.function()) } } }
            td { code { (or_open(answer.lower)) } }
            td { code class={ "bound " (class(answer.upper, highest)) } { (or_open(answer.upper)) } }
            td {
                @match row.formula() {
                    Some(formula) => (formula.in_words()),
                    None => (functions.note(row).unwrap_or_default()),
                }
                @if let Some(input) = row.costly_input() { div.detail { "costly input: " code { (input) } } }
            }
        }
    }
}

fn or_open(bound: Option<impl ToString>) -> String {
    bound.map_or("?".to_owned(), |it| it.to_string())
}

fn class(upper: Option<UpperBound>, highest: Option<UpperBound>) -> &'static str {
    match upper {
        None => "unbounded",
        _ if upper == highest && highest > Some(UpperBound::Degree(0)) => "costliest",
        _ => "cheaper",
    }
}

fn nodes(problem: &Problem, rows: &[FunctionRow], highest: Option<UpperBound>) -> Vec<Node> {
    let calls = calls(problem);
    let callees = |function: Symbol| calls.get(&function).into_iter().flatten().copied();
    let mut functions: Set<Symbol> = rows.iter().map(FunctionRow::symbol).collect();
    let mut done = 0;
    while let Some(&function) = functions.get_index(done) {
        functions.extend(callees(function));
        done += 1;
    }
    let mut groups = Map::default();
    for (group, members) in
        (components(&functions, callees, Algorithm::Kosaraju).iter()).enumerate()
    {
        groups.extend(members.iter().map(|&function| (function, group)));
    }
    let node = |(place, &function): (usize, &Symbol)| {
        let upper = rows.get(place).map(|row| row.answer().upper);
        Node {
            name: function.to_string(),
            bound: upper.map(or_open).unwrap_or_default(),
            class: upper.map_or("unasked", |upper| class(upper, highest)),
            group: groups[&function],
            callees: (callees(function).filter_map(|it| functions.get_index_of(&it))).collect(),
        }
    };
    functions.iter().enumerate().map(node).collect()
}
