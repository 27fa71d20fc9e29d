//! Tables of claimed answers.

mod cells;
mod json;
mod records;
mod sheet;
#[cfg(test)]
mod tests;

use popstar_schema::input::Source;
use popstar_schema::{ReadError, StatedAnswer};

/// The most claims in one table: fifty tools on ten thousand problems.
const CLAIMS: usize = 500_000;
const TABLE_BYTES: usize = 30_000_000;
const NAME_BYTES: usize = 1_000;

#[derive(Debug, PartialEq)]
pub struct Row {
    pub problem: String,
    pub tool: Option<String>,
    pub claim: Claim,
    pub line: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Claim {
    Bounds(StatedAnswer),
    /// `YES` or `NO`.
    Termination,
}

impl Claim {
    fn bounds(self) -> StatedAnswer {
        match self {
            Self::Bounds(answer) => answer,
            Self::Termination => StatedAnswer::default(),
        }
    }
}

impl Default for Claim {
    fn default() -> Self {
        Self::Bounds(StatedAnswer::default())
    }
}

/// Reads the competition's JSON, or a table as a spreadsheet saves it.
pub fn read(name: &str, bytes: &[u8]) -> Result<Vec<Row>, ReadError> {
    let source = Source::decode(name, bytes)?;
    if source.text().len() > TABLE_BYTES {
        let cause = format!("the table is larger than the limit of {TABLE_BYTES} bytes");
        Err(ReadError::in_file(name, cause))
    } else if source.text().trim_start().starts_with(['{', '[']) {
        json::read(&source)
    } else {
        sheet::read(&source)
    }
}

/// The claims read so far, within the limits.
#[derive(Default)]
struct Rows {
    rows: Vec<Row>,
    /// With a column for each tool, names are repeated more often than the file holds them.
    name_bytes: usize,
}

impl Rows {
    fn push(&mut self, row: Row) -> Result<(), String> {
        let name_bytes = row.problem.len() + row.tool.as_ref().map_or(0, String::len);
        self.name_bytes += name_bytes;
        for (what, count, limit) in [
            ("claims", self.rows.len() + 1, CLAIMS),
            ("bytes in the names of a claim", name_bytes, NAME_BYTES),
            (
                "bytes in the names of all claims",
                self.name_bytes,
                TABLE_BYTES,
            ),
        ] {
            if count > limit {
                return Err(format!("more {what} than the limit of {limit}"));
            }
        }
        self.rows.push(row);
        Ok(())
    }
}
