//! The findings of an audit and their totals, as text, JSON and CSV.

use super::entry::Entry;
use super::findings::{Finding, Kind};
use crate::outputs::colours::{BAD, GOOD, OPEN};
use popstar_schema::term::{Map, Printable, Set};
use serde::ser::{Serialize, SerializeMap, Serializer};
use std::{io, iter};

#[derive(serde::Serialize)]
pub struct Report<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    findings: Option<Vec<Line<'a>>>,
    totals: Vec<Totals<'a>>,
}

#[derive(serde::Serialize)]
struct Line<'a> {
    problem: &'a str,
    tool: &'a str,
    answer: Option<String>,
    finding: Kind,
    detail: &'a str,
    source: &'a str,
}

struct Totals<'a> {
    tool: &'a str,
    /// In the order of [`Kind::ALL`].
    counts: [usize; Kind::ALL.len()],
}

impl<'a> Report<'a> {
    pub fn new(
        tools: &'a Set<String>,
        entries: &'a [Entry],
        findings: &'a [Finding],
        only_totals: bool,
    ) -> Self {
        let mut counts: Map<&str, _> = tools
            .iter()
            .map(|tool| (tool.as_str(), [0; Kind::ALL.len()]))
            .collect();
        for (entry, finding) in iter::zip(entries, findings) {
            counts[entry.tool.as_str()][finding.kind as usize] += 1;
        }
        let answered =
            iter::zip(entries, findings).filter(|(_, finding)| finding.kind != Kind::NoAnswer);
        let lines = answered.map(|(entry, finding)| Line {
            problem: &entry.problem,
            tool: &entry.tool,
            answer: entry.answer().map(|answer| answer.to_string()),
            finding: finding.kind,
            detail: &finding.detail,
            source: &entry.source,
        });
        Self {
            findings: (!only_totals).then(|| lines.collect()),
            totals: counts
                .into_iter()
                .map(|(tool, counts)| Totals { tool, counts })
                .collect(),
        }
    }

    /// The faults come last, next to the totals, where a terminal leaves them in view.
    pub fn text(&self) -> String {
        let mut lines: Vec<&Line> = self.findings.iter().flatten().collect();
        lines.sort_by_key(|line| line.finding.is_fault());
        let mut text: String = lines.into_iter().map(Line::text).collect();
        if !text.is_empty() {
            text.push('\n');
        }
        let rows = self.total_rows();
        let width = |column: usize| {
            rows.iter()
                .map(|row| row[column].chars().count())
                .max()
                .unwrap_or(0)
        };
        let widths: Vec<usize> = (0..=Kind::ALL.len()).map(width).collect();
        for row in &rows {
            text += &format!("{:1$}", row[0], widths[0]);
            text.extend(
                iter::zip(row, &widths)
                    .skip(1)
                    .map(|(cell, width)| format!("  {cell:>width$}")),
            );
            text.push('\n');
        }
        text
    }

    pub fn csv(&self) -> io::Result<Vec<u8>> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        if let Some(lines) = &self.findings {
            writer.write_record(["problem", "tool", "answer", "finding", "detail", "source"])?;
            for line in lines {
                let (answer, finding) = (line.answer.as_deref().unwrap_or(""), line.finding.name());
                let cells = [
                    line.problem,
                    line.tool,
                    answer,
                    finding,
                    line.detail,
                    line.source,
                ];
                writer.write_record(cells.map(inert))?;
            }
        } else {
            for row in self.total_rows() {
                writer.write_record(row.iter().map(|cell| inert(cell)))?;
            }
        }
        writer.into_inner().map_err(csv::IntoInnerError::into_error)
    }

    fn total_rows(&self) -> Vec<Vec<String>> {
        let header = iter::once("tool").chain(Kind::ALL.map(Kind::name));
        let rows = self.totals.iter().map(|totals| {
            let counts = totals.counts.map(|count| count.to_string());
            iter::once(Printable(totals.tool).to_string())
                .chain(counts)
                .collect()
        });
        iter::once(header.map(str::to_owned).collect())
            .chain(rows)
            .collect()
    }
}

impl Line<'_> {
    fn text(&self) -> String {
        let style = match self.finding {
            Kind::Certified | Kind::Implied => GOOD,
            kind if kind.is_fault() => BAD,
            _ => OPEN,
        };
        let (problem, tool) = (Printable(self.problem), Printable(self.tool));
        let answer = self.answer.as_deref().unwrap_or("(no readable answer)");
        let detail = match self.detail {
            "" => String::new(),
            detail => format!(": {}", Printable(detail)),
        };
        let (word, width) = (self.finding.name(), Kind::UnknownProblem.name().len());
        format!("{style}{word:width$}{style:#}  {problem}  {tool}  {answer}{detail}\n")
    }
}

/// A cell that no spreadsheet takes for a formula.
fn inert(cell: &str) -> String {
    let is_formula = cell.trim_start().starts_with(['=', '+', '-', '@']);
    format!("{}{}", if is_formula { "'" } else { "" }, Printable(cell))
}

impl Serialize for Kind {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl Serialize for Totals<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("tool", self.tool)?;
        for (kind, count) in iter::zip(Kind::ALL, self.counts) {
            map.serialize_entry(&kind, &count)?;
        }
        map.end()
    }
}
