//! All that a tool printed for one problem: banners, its answer, remarks and a certificate. Each
//! part may be missing, and each line may bear a time stamp.

mod stamps;
#[cfg(test)]
mod tests;

use crate::input::{Source, is_blank};
use crate::limits::DEGREE;
use crate::{ReadError, StatedAnswer};

const ROOT_TAG: &str = "<certificationProblem";
/// In characters. Any longer line is prose, or no answer that can be read.
const LONGEST_ANSWER: usize = 200;

pub struct Transcript<'a> {
    source: Source<'a>,
    certificate_start: Option<usize>,
}

/// A line that is meant as the tool's answer.
enum AnswerLine {
    Bounds(StatedAnswer),
    OtherBounds,
    Termination,
}

impl<'a> Transcript<'a> {
    pub fn decode(name: &'a str, bytes: &'a [u8]) -> Result<Self, ReadError> {
        let mut source = Source::decode(name, bytes)?;
        let mut start = certificate_start(source.text());
        if let Some(text) = stamps::blanked(source.text(), start) {
            start = certificate_start(&text);
            source = source.with_text(text);
        }
        Ok(Self {
            source,
            certificate_start: start,
        })
    }

    pub(crate) fn source(&self) -> &Source<'a> {
        &self.source
    }

    /// The byte offset of the XML.
    pub fn certificate_start(&self) -> Option<usize> {
        self.certificate_start
    }

    /// The first line that is an answer. Later ones belong to the proof, where TcT answers each
    /// sub-problem. It is `None` for a certificate with nothing before it.
    ///
    /// # Errors
    /// If there is no answer, or else as unsupported if it is none about known bounds.
    pub fn answer(&self) -> Result<Option<StatedAnswer>, ReadError> {
        let text = self.source.text();
        let head = &text[..self.certificate_start.unwrap_or(text.len())];
        let (at, cause) = match first_answer(head) {
            Some((_, AnswerLine::Bounds(answer))) => return Ok(Some(answer)),
            Some((at, AnswerLine::OtherBounds)) => {
                let bounds = "O(n^k), POLY, EXP, FINITE, Omega(n^k), NON_POLY and INF";
                let cause = format!("the only supported bounds are {bounds}, with degrees up to");
                (at, format!("{cause} {DEGREE}"))
            }
            Some((at, AnswerLine::Termination)) => {
                let cause = "this is the answer of a termination proof, not of a complexity proof";
                (at, cause.to_owned())
            }
            None => return self.without_answer(head),
        };
        Err(self.source.unsupported(at, cause))
    }

    fn without_answer(&self, head: &str) -> Result<Option<StatedAnswer>, ReadError> {
        let expected = "expected a certificate in XML, or an answer such as `WORST_CASE(?,O(n^2))`";
        match (head.find(|c| !is_blank(c)), self.certificate_start) {
            (Some(at), _) => Err(self
                .source
                .error(at, format!("{expected}; no answer found"))),
            (None, Some(_)) => Ok(None),
            (None, None) => Err(ReadError::in_file(
                self.source.name(),
                "no answer found: the file is empty",
            )),
        }
    }
}

fn certificate_start(text: &str) -> Option<usize> {
    let visible = text.trim_start_matches(is_blank);
    if visible.starts_with("<?") || visible.starts_with("<!") {
        return Some(0);
    }
    let find = |text: &str, opening| {
        let mut tags = text.match_indices('<').map(|(at, _)| at);
        tags.find(|&at| starts_with_in_any_case(&text[at..], opening))
    };
    let start = find(text, ROOT_TAG).map(|root| find(&text[..root], "<?xml").unwrap_or(root));
    // A banner may start with `<` too, but then an answer follows.
    let head = &text[..start.unwrap_or(text.len())];
    if visible.starts_with('<') && first_answer(head).is_none() {
        Some(0)
    } else {
        start
    }
}

/// With its byte offset.
fn first_answer(text: &str) -> Option<(usize, AnswerLine)> {
    let mut end = 0;
    text.split_inclusive('\n').find_map(|line| {
        end += line.len();
        let visible = line.trim_start_matches(is_blank);
        Some((end - visible.len(), answer_line(visible)?))
    })
}

fn answer_line(line: &str) -> Option<AnswerLine> {
    // The certificate may follow on the same line, with a comment before it.
    let before_markup = line.split('<').next()?;
    let visible = before_markup.chars().filter(|&c| !is_blank(c));
    let line: String = visible.take(LONGEST_ANSWER).collect();
    let starts_with = |start| starts_with_in_any_case(&line, start);
    match line.as_str() {
        "YES" | "NO" => Some(AnswerLine::Termination),
        // TcT 2 gives up with this word, and still prints the answers for sub-problems.
        "TIMEOUT" => Some(AnswerLine::Bounds(StatedAnswer::default())),
        _ if starts_with("MAYBE") => line.parse().ok().map(AnswerLine::Bounds),
        _ if starts_with("WORST_CASE") || starts_with("YES(") => {
            // A remark may follow, such as the time taken.
            let mut starts = line.match_indices(')').map(|(end, _)| &line[..=end]);
            let answer = starts.find_map(|start| start.parse().ok());
            Some(answer.map_or(AnswerLine::OtherBounds, AnswerLine::Bounds))
        }
        _ => None,
    }
}

fn starts_with_in_any_case(text: &str, start: &str) -> bool {
    (text.get(..start.len())).is_some_and(|found| found.eq_ignore_ascii_case(start))
}
