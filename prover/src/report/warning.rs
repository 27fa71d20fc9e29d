//! A warning as JSON results and batch records hold it.

use popstar_schema::Warning;
use serde::{Deserialize, Serialize};
use std::fmt::{self, Display, Formatter};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct WarningRecord {
    kind: String,
    name: String,
    suggestion: Option<String>,
    pub line: Option<usize>,
    pub column: Option<usize>,
    pub message: String,
}

impl From<&Warning> for WarningRecord {
    fn from(warning: &Warning) -> Self {
        let (line, column) = warning.position().unzip();
        Self {
            kind: warning.kind().to_string(),
            name: warning.name().to_owned(),
            suggestion: warning.suggestion().map(str::to_owned),
            line,
            column,
            message: warning.message().to_owned(),
        }
    }
}

/// For a reader who knows which file is meant.
impl Display for WarningRecord {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if let (Some(line), Some(column)) = (self.line, self.column) {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(&self.message)
    }
}
