//! Finds the claims in CSV and TSV, with whichever separator, titles and columns they have.

use super::records::{Record, plain, records};
use super::{Row, Rows, cells};
use popstar_schema::input::Source;
use popstar_schema::{Answer, ReadError};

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
    /// Degrees count where the answer is missing.
    OnePerRow {
        answer: Option<usize>,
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
                    claims: Claims::OnePerRow {
                        answer: Some(1),
                        lower: None,
                        upper: None,
                    },
                })
            })
    }

    fn with_header(preview: &[Record], row: usize) -> Option<Self> {
        let header = &preview[row];
        let [problem, tool, answer, lower, upper] = [PROBLEM, TOOL, ANSWER, LOWER, UPPER]
            .map(|titles| header.columns(titles).first().copied());
        let problem = problem?;
        let claims = if answer.or(lower).or(upper).is_some() {
            Claims::OnePerRow {
                answer,
                lower,
                upper,
            }
        } else {
            let has_results = |column| {
                let mut cells = preview[row..].iter().map(|record| record.cell(column));
                cells.any(cells::is_result)
            };
            let columns = header.cells.iter().cloned().enumerate();
            let tools: Vec<_> = columns
                .filter(|&(column, _)| column != problem && has_results(column))
                .collect();
            (!tools.is_empty()).then_some(Claims::ColumnPerTool(tools))?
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

    /// Whether this cell holds a claim that would be lost. A title that we do not know shows that
    /// its column is about something else, unless titles name tools.
    fn is_stray(&self, record: &Record, column: usize) -> bool {
        let cell = record.cell(column);
        let title = || plain(self.header.as_ref().map_or("", |it| it.cell(column)));
        match self.claims {
            _ if cell.is_empty() || column == self.problem => false,
            Claims::OnePerRow {
                answer,
                lower,
                upper,
            } => {
                let mut used = [answer, lower, upper].into_iter().flatten();
                if used.any(|used| record.cell(used) == cell) {
                    return false;
                }
                match title().as_str() {
                    title if title.is_empty() || ANSWER.contains(&title) => cells::is_claim(cell),
                    title => LOWER.contains(&title) || UPPER.contains(&title),
                }
            }
            Claims::ColumnPerTool(ref tools) => {
                tools
                    .binary_search_by_key(&column, |(used, _)| *used)
                    .is_err()
                    && cells::is_claim(cell)
            }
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
        let cell = |column: Option<usize>| column.map_or("", |column| record.cell(column));
        let problem = record.cell(self.problem);
        if problem.contains('\n') {
            return Err("the name of a problem holds a line end; is a `\"` not closed?".to_owned());
        }
        if let Some(column) = (0..record.cells.len()).find(|&column| self.is_stray(record, column))
        {
            let (number, cell) = (column + 1, record.cell(column));
            return Err(format!(
                "column {number} is not read for claims, but holds `{cell}`"
            ));
        }
        let mut add = |tool: &str, answer: Answer| match problem {
            "" if answer == Answer::default() => Ok(()),
            "" => Err("this row names no problem".to_owned()),
            _ => {
                let tool = (!tool.is_empty()).then(|| tool.to_owned());
                rows.push(Row {
                    problem: problem.to_owned(),
                    tool,
                    answer,
                    line: Some(record.line),
                })
            }
        };
        match &self.claims {
            &Claims::OnePerRow {
                answer,
                lower,
                upper,
            } => {
                let answer = match cell(answer) {
                    "" => Answer {
                        lower: cells::lower(cell(lower))?,
                        upper: cells::upper(cell(upper))?,
                    },
                    answer => cells::answer(answer)?,
                };
                add(cell(self.tool), answer)
            }
            Claims::ColumnPerTool(tools) => (tools.iter())
                .try_for_each(|(column, tool)| add(tool, cells::answer(record.cell(*column))?)),
        }
    }
}
