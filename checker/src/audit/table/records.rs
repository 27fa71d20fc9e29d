//! Rows of cells, from text with separators.

use super::cells::without_verdict;
use itertools::Itertools;
use popstar_schema::input::Source;
use popstar_schema::{ReadError, StatedAnswer};

const COLUMNS: usize = 1_000;

#[derive(Clone)]
pub struct Record {
    pub cells: Vec<String>,
    pub line: u64,
    pub offset: usize,
}

impl Record {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn is_footer(&self) -> bool {
        ["total", "totals", "sum"].contains(&plain(self.cell(0)).as_str())
    }

    /// A blank row, or a fence or the line below a table's header in Markdown.
    fn is_filler(&self) -> bool {
        let is_rule =
            |cell: &String| cell.trim_matches(['-', ':']).is_empty() || cell.starts_with("```");
        self.cells.iter().all(is_rule)
    }

    /// The columns with one of these titles, in the order of the titles.
    pub fn columns(&self, titles: &[&str]) -> Vec<usize> {
        let titled = |title: &&str| {
            self.cells
                .iter()
                .positions(|cell| plain(cell) == *title)
                .collect_vec()
        };
        titles.iter().flat_map(titled).collect()
    }
}

/// A title without case and punctuation.
pub fn plain(title: &str) -> String {
    title
        .replace(|c: char| !c.is_alphanumeric(), "")
        .to_lowercase()
}

/// The rows that are not blank, with their cells trimmed.
pub fn records<'a>(
    source: &'a Source,
    separator: u8,
) -> impl Iterator<Item = Result<Record, ReadError>> + 'a {
    let text = source.text();
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut cells = csv::StringRecord::new();
    let mut next = move || {
        let start = reader.position().clone();
        let is_read = reader.read_record(&mut cells);
        if !is_read.map_err(|error| ReadError::in_file(source.name(), error))? {
            return Ok(None);
        }
        let end = reader.position().byte() as usize;
        let with_blank_lines = &text.as_bytes()[start.byte() as usize..end];
        let blank_lines = with_blank_lines
            .iter()
            .take_while(|&&byte| byte == b'\n')
            .count();
        let offset = start.byte() as usize + blank_lines;
        // An open quote swallows the rows that follow.
        let is_closed = |cell: &str| {
            let written = String::from_utf8_lossy(with_blank_lines);
            let mut forms = [cell, cell.trim_end_matches(' ')].into_iter();
            forms.any(|cell| written.contains(&format!("\"{}\"", cell.replace('"', "\"\""))))
        };
        if cells
            .iter()
            .take(COLUMNS)
            .any(|cell| cell.trim_end().contains('\n') && !is_closed(cell))
        {
            return Err(source.error(offset, "a `\"` in this row is not closed"));
        }
        if cells.len() > COLUMNS {
            let cause = format!("more columns than the limit of {COLUMNS}");
            return Err(source.unsupported(offset, cause));
        }
        Ok(Some(Record {
            cells: rejoined(&cells),
            line: start.line() + blank_lines as u64,
            offset,
        }))
    };
    std::iter::from_fn(move || next().transpose())
        .filter(|record| !record.as_ref().is_ok_and(Record::is_filler))
}

/// Mends `WORST_CASE(?,O(1))`, which falls into two cells where it was typed without quotes.
fn rejoined(record: &csv::StringRecord) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    for cell in record.iter().map(str::trim) {
        let is_first_half = |last: &str| {
            last.contains('(')
                && without_verdict(unquoted(&format!("{last},{cell}")))
                    .parse::<StatedAnswer>()
                    .is_ok()
        };
        match cells.last_mut() {
            Some(last) if is_first_half(last) => *last = format!("{last},{cell}"),
            _ => cells.push(cell.to_owned()),
        }
    }
    cells.iter().map(|cell| unquoted(cell).to_owned()).collect()
}

/// Quotes survive the CSV reader after a blank, and in Excel's `="text"`.
fn unquoted(cell: &str) -> &str {
    let inside = cell.strip_prefix('=').unwrap_or(cell).strip_prefix('"');
    inside
        .and_then(|inside| inside.strip_suffix('"'))
        .unwrap_or(cell)
}
