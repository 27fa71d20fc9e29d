//! StarExec stores each line behind the processor time and the wall time, and adds a last one:
//!
//! ```text
//! 0.00/0.02 WORST_CASE(?,O(1))
//! 0.00/0.03 EOF
//! ```

use crate::input::is_blank;

const LAST_LINE: &str = "EOF";

/// The text with spaces for its stamps, so that errors keep their places, and without the last
/// line. `None` if it has no stamps. Only those before the certificate count for that, since a
/// name in it may look like one.
pub(super) fn blanked(text: &str, certificate_start: Option<usize>) -> Option<String> {
    let head = &text[..certificate_start.unwrap_or(text.len())];
    if head.lines().all(|line| unstamped(line).is_none()) {
        return None;
    }
    let mut plain = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let rest = unstamped(line).unwrap_or(line);
        plain.extend(std::iter::repeat_n(' ', line.len() - rest.len()));
        plain += rest;
    }
    let before_last = plain.trim_end_matches(is_blank).strip_suffix(LAST_LINE);
    let length = before_last.map_or(plain.len(), str::len);
    plain.truncate(length);
    Some(plain)
}

/// What follows the stamp, if the line has one.
fn unstamped(line: &str) -> Option<&str> {
    let after_processor_time = after_seconds(line.trim_start_matches(is_blank))?;
    let rest = after_seconds(after_processor_time.strip_prefix('/')?)?;
    rest.chars().next().is_none_or(is_blank).then_some(rest)
}

fn after_seconds(text: &str) -> Option<&str> {
    after_digits(after_digits(text)?.strip_prefix(['.', ','])?)
}

fn after_digits(text: &str) -> Option<&str> {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    (rest.len() < text.len()).then_some(rest)
}
