//! The one place where bytes become text.

use super::ReadError;
use super::encoding::{Decoded, decode};
use crate::limits::FILE_BYTES;
use memchr::memchr;
use std::borrow::Cow;
use std::fmt::Display;

/// The text of a file, with `\n` for every line end and without a byte order mark.
pub struct Source<'a> {
    name: &'a str,
    text: Cow<'a, str>,
    is_code_page_guessed: bool,
}

impl<'a> Source<'a> {
    pub fn decode(name: &'a str, bytes: &'a [u8]) -> Result<Self, ReadError> {
        require_within_limit(name, bytes)?;
        let Decoded { text, is_guessed } =
            decode(bytes).map_err(|cause| ReadError::in_file(name, cause))?;
        require_within_limit(name, text.as_bytes())?;
        if memchr(b'\0', text.as_bytes()).is_some() {
            let cause = "the file is not text: it holds NUL bytes";
            return Err(ReadError::in_file(name, cause));
        }
        let mut text = with_plain_line_ends(text);
        // DOS ends a file with Ctrl-Z.
        if text.ends_with('\u{1a}') {
            text.to_mut().pop();
        }
        Ok(Self {
            name,
            text,
            is_code_page_guessed: is_guessed,
        })
    }

    /// Text that is decoded already, such as an argument on the command line.
    pub fn from_text(name: &'a str, text: &'a str) -> Self {
        Self {
            name,
            text: text.into(),
            is_code_page_guessed: false,
        }
    }

    /// The same file with its text cleaned.
    pub(crate) fn with_text(mut self, text: String) -> Self {
        self.text = text.into();
        self
    }

    pub fn name(&self) -> &str {
        self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn is_code_page_guessed(&self) -> bool {
        self.is_code_page_guessed
    }

    /// The text is malformed at this byte offset.
    #[cold]
    pub fn error(&self, offset: usize, cause: impl Display) -> ReadError {
        let error =
            ReadError::in_file(self.name, cause).at(&self.text, offset.min(self.text.len()));
        if self.is_code_page_guessed && !error.shows_only_ascii() {
            error.with_remark("the file is not UTF-8, and was read as Windows-1252")
        } else {
            error
        }
    }

    /// The text uses a feature, or passes a limit, at this byte offset.
    #[cold]
    pub fn unsupported(&self, offset: usize, cause: impl Display) -> ReadError {
        self.error(offset, cause).into_unsupported()
    }
}

fn require_within_limit(name: &str, bytes: &[u8]) -> Result<(), ReadError> {
    if bytes.len() <= FILE_BYTES {
        return Ok(());
    }
    let cause = format!(
        "the file is larger than the limit of {} MiB",
        FILE_BYTES >> 20
    );
    Err(ReadError::in_file(name, cause).into_unsupported())
}

/// Gives every line the end `\n`.
fn with_plain_line_ends(mut text: Cow<str>) -> Cow<str> {
    // Beside ordinary line ends, these may be part of a name or a comment.
    const RARE_ENDS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];
    if memchr(b'\r', text.as_bytes()).is_some() {
        text = text.replace("\r\n", "\n").into();
        if text.contains('\r') {
            text = text.replace('\r', "\n").into();
        }
    }
    if !text.trim_end().contains('\n') && text.contains(RARE_ENDS) {
        text = text.replace(RARE_ENDS, "\n").into();
    }
    text
}
