//! Finds the claims in CSV and TSV, with whichever separator, titles and columns they have.

use super::records::{Record, plain, records};
use super::{Claim, Row, Rows, cells};
use popstar_schema::ReadError;
use popstar_schema::input::Source;

const SEPARATORS: [u8; 4] = [b'\t', b';', b',', b'|'];
/// How many rows are searched for the header, and for the columns that hold answers.
const PREVIEW_ROWS: usize = 100;

const PROBLEM: &[&str] = &["problem", "benchmark", "file", "filename", "path", "name"];
const TOOL: &[&str] = &["tool", "solver"];
const ANSWER: &[&str] = &["answer", "result", "claim"];
const UPPER: &[&str] = &["up", "upper", "upperbound"];
const LOWER: &[&str] = &["low", "lower", "lowerbound"];

pub fn read(source: &Source) -> Result<Vec<Row>, ReadError> {
    let layouts = SEPARATORS.into_iter().filter_map(|separator| {
        let preview: Vec<Record> = records(source, separator)
            .take(PREVIEW_ROWS)
            .map_while(Result::ok)
            .collect();
        Some((separator, Layout::find(&preview)?))
    });
    let Some((separator, layout)) = layouts.min_by_key(|(_, layout)| layout.header.is_none())
    else {
        records(source, b',')
            .take(PREVIEW_ROWS)
            .try_for_each(|record| record.map(drop))?;
        let cause = "expected a table with the columns `problem` and `answer`, or `problem`, `UP` and `LOW`";
        return Err(source.error(0, cause));
    };
    if let Some((offset, title)) = layout.repeated_title() {
        return Err(source.error(offset, format!("two columns are called `{title}`")));
    }
    let mut rows = Rows::default();
    for record in records(source, separator).skip(layout.first_row) {
        let record = record?;
        // A problem may be called `sum` too, so a footer is skipped only if it is no claim.
        if let Err(cause) = layout.read(&record, &mut rows)
            && !record.is_footer()
        {
            return Err(source.error(record.offset, cause));
        }
        if let Some(column) = layout.stray_column(&record) {
            let (number, cell) = (column + 1, record.cell(column));
            let cause = format!("column {number} is not read for claims, but holds `{cell}`");
            return Err(source.error(record.offset, cause));
        }
    }
    Ok(rows.rows)
}

/// Which column holds what.
struct Layout {
    header: Option<Record>,
    first_row: usize,
    problem: usize,
    tool: Option<usize>,
    claims: Claims,
}

enum Claims {
    Answer(usize),
    Degrees {
        lower: Option<usize>,
        upper: Option<usize>,
    },
    ColumnPerTool(Vec<(usize, String)>),
}

impl Layout {
    fn find(preview: &[Record]) -> Option<Self> {
        (0..preview.len())
            .find_map(|row| Self::with_header(preview, row))
            .or_else(|| {
                let first = preview.first()?;
                let is_claim = first.cells.len() == 2
                    && cells::answer(first.cell(1)).is_ok()
                    && !first.cell(1).is_empty();
                is_claim.then_some(Self {
                    header: None,
                    first_row: 0,
                    problem: 0,
                    tool: None,
                    claims: Claims::Answer(1),
                })
            })
    }

    fn with_header(preview: &[Record], row: usize) -> Option<Self> {
        let header = &preview[row];
        let [problem, tool, answer, lower, upper] = [PROBLEM, TOOL, ANSWER, LOWER, UPPER]
            .map(|titles| header.columns(titles).first().copied());
        let problem = problem?;
        let claims = match (answer, lower.or(upper)) {
            (Some(column), _) => Claims::Answer(column),
            (None, Some(_)) => Claims::Degrees { lower, upper },
            (None, None) => {
                let below = |column| preview[row + 1..].iter().map(move |it| it.cell(column));
                let columns = header.cells.iter().cloned().enumerate();
                let tools: Vec<_> = columns
                    .filter(|&(column, _)| cells::are_results(below(column)))
                    .collect();
                (!tools.is_empty()).then_some(Claims::ColumnPerTool(tools))?
            }
        };
        Some(Self {
            header: Some(header.clone()),
            first_row: row + 1,
            problem,
            tool,
            claims,
        })
    }

    fn repeated_title(&self) -> Option<(usize, &str)> {
        let header = self.header.as_ref()?;
        let repeated = |titles| match header.columns(titles)[..] {
            [first, second, ..] if plain(header.cell(first)) == plain(header.cell(second)) => {
                Some((header.offset, header.cell(first)))
            }
            _ => None,
        };
        [PROBLEM, TOOL, ANSWER, UPPER, LOWER]
            .into_iter()
            .find_map(repeated)
    }

    /// A column whose claim would be lost: under a second title for answers or degrees, without a
    /// title where the answer is missing, or of a tool that had no result in the preview.
    fn stray_column(&self, record: &Record) -> Option<usize> {
        let header = self
            .header
            .as_ref()
            .filter(|_| !record.cell(self.problem).is_empty())?;
        let read = self.claim(record).unwrap_or_default().bounds();
        let is_stray = |&column: &usize| {
            let (cell, title) = (record.cell(column), plain(header.cell(column)));
            let is_titled = |titles: &[&str]| titles.contains(&title.as_str());
            let claim = match &self.claims {
                Claims::Answer(_) if is_titled(ANSWER) => cells::answer(cell),
                Claims::Answer(used) if title.is_empty() && record.cell(*used).is_empty() => {
                    cells::answer(cell)
                }
                // A footer's sums may look like degrees.
                Claims::Degrees { lower, upper } if [*lower, *upper].contains(&Some(column)) => {
                    return false;
                }
                Claims::Degrees { .. } if is_titled(LOWER) => cells::degrees(cell, ""),
                Claims::Degrees { .. } if is_titled(UPPER) => cells::degrees("", cell),
                Claims::ColumnPerTool(tools)
                    if tools.binary_search_by_key(&column, |it| it.0).is_err() =>
                {
                    Ok(cell.parse().unwrap_or_default())
                }
                _ => return false,
            };
            claim.is_ok_and(|claim| !read.implies(claim))
        };
        (0..record.cells.len())
            .filter(|&column| !record.cell(column).is_empty())
            .find(is_stray)
    }

    /// The one claim of a row. With a column for each tool there is none.
    fn claim(&self, record: &Record) -> Result<Claim, String> {
        let cell = |column: Option<usize>| column.map_or("", |column| record.cell(column));
        match self.claims {
            Claims::Answer(column) => cells::claim(record.cell(column)),
            Claims::Degrees { lower, upper } => {
                cells::degrees(cell(lower), cell(upper)).map(Claim::Bounds)
            }
            Claims::ColumnPerTool(_) => Ok(Claim::default()),
        }
    }

    fn read(&self, record: &Record, rows: &mut Rows) -> Result<(), String> {
        // Joined tables repeat their header.
        if self
            .header
            .as_ref()
            .is_some_and(|header| header.cells == record.cells)
        {
            return Ok(());
        }
        let problem = record.cell(self.problem);
        if problem.contains('\n') {
            return Err("the name of a problem holds a line end; is a `\"` not closed?".to_owned());
        }
        let mut add = |tool: &str, claim: Claim| match problem {
            "" if claim == Claim::default() => Ok(()),
            "" => Err("this row names no problem".to_owned()),
            _ => {
                let tool = (!tool.is_empty()).then(|| tool.to_owned());
                rows.push(Row {
                    problem: problem.to_owned(),
                    tool,
                    claim,
                    line: Some(record.line),
                })
            }
        };
        match &self.claims {
            Claims::ColumnPerTool(tools) => (tools.iter())
                .try_for_each(|(column, tool)| add(tool, cells::claim(record.cell(*column))?)),
            _ => add(
                self.tool.map_or("", |column| record.cell(column)),
                self.claim(record)?,
            ),
        }
    }
}
