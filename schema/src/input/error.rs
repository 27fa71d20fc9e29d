//! The error of every reader.

use crate::term::Printable;
use std::fmt::{self, Display, Formatter};

/// How many characters of a long line are shown on either side of the fault.
const CONTEXT: usize = 40;
/// A cause may quote a name, which may be as long as the file.
const LONGEST_CAUSE: usize = 400;

/// Why a file could not be read.
///
/// It displays as `file:line:column: cause`, followed by the offending text. The alternate form,
/// `{:#}`, is the first line alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    file: String,
    place: Option<Place>,
    cause: String,
    unsupported: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Place {
    line: usize,
    column: usize,
    before: String,
    after: String,
}

impl ReadError {
    /// An error about a file as a whole.
    #[doc(hidden)]
    pub fn in_file(file: &str, cause: impl Display) -> Self {
        Self(Box::new(Details {
            file: file.to_owned(),
            place: None,
            cause: shortened(cause.to_string().chars(), LONGEST_CAUSE),
            unsupported: false,
        }))
    }

    pub(super) fn at(mut self, text: &str, offset: usize) -> Self {
        let boundary = (0..=offset).rfind(|&at| text.is_char_boundary(at));
        let (before, after) = text.split_at(boundary.unwrap_or(0));
        let line_start = before.rsplit('\n').next().unwrap_or_default();
        let line_end = after.split('\n').next().unwrap_or_default();
        let backwards = shortened(line_start.chars().rev(), CONTEXT);
        self.0.place = Some(Place {
            line: 1 + before.matches('\n').count(),
            column: 1 + line_start.chars().count(),
            before: backwards.chars().rev().collect(),
            after: shortened(line_end.chars(), CONTEXT),
        });
        self
    }

    pub(super) fn shows_only_ascii(&self) -> bool {
        let mut excerpts = self.0.place.iter();
        self.0.cause.is_ascii() && excerpts.all(|at| at.before.is_ascii() && at.after.is_ascii())
    }

    pub(super) fn with_remark(mut self, remark: &str) -> Self {
        self.0.cause += &format!(" ({remark})");
        self
    }

    pub(crate) fn into_unsupported(mut self) -> Self {
        self.0.unsupported = true;
        self
    }

    /// The line and the column of the fault, both counted from 1, if it has a place.
    pub fn position(&self) -> Option<(usize, usize)> {
        let place = self.0.place.as_ref()?;
        Some((place.line, place.column))
    }

    /// What is wrong, without the place.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// Whether the file uses a feature or a size that popstar does not handle, as opposed to
    /// being malformed.
    pub fn is_unsupported(&self) -> bool {
        self.0.unsupported
    }
}

fn shortened(mut chars: impl Iterator<Item = char>, length: usize) -> String {
    let kept = chars.by_ref().take(length);
    let mut text: String = kept.map(|c| if c == '\t' { ' ' } else { c }).collect();
    if chars.next().is_some() {
        text.push_str("...");
    }
    text
}

impl Display for ReadError {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let (file, cause) = (Printable(&self.0.file), Printable(&self.0.cause));
        let Some(place) = &self.0.place else {
            return write!(f, "{file}: {cause}");
        };
        write!(f, "{file}:{}:{}: {cause}", place.line, place.column)?;
        let before = Printable(place.before.trim_start()).to_string();
        if f.alternate() || before.is_empty() && place.after.is_empty() {
            return Ok(());
        }
        let (after, indent) = (Printable(&place.after), before.chars().count());
        write!(f, "\n  | {before}{after}\n  | {:indent$}^", "")
    }
}

impl std::error::Error for ReadError {}
