//! Tells the problem formats apart.

use super::cursor::{Cursor, is_blank};
use super::{ReadError, Source, ari, sister_formats, wst, xtc};
use crate::Problem;

impl Problem {
    /// Reads a problem in the ARI, XTC or WST format, told apart by content. Errors and warnings
    /// call the file `name`. If that ends in `.srs`, a rule such as `a -> b` rewrites strings.
    ///
    /// The question is innermost runtime complexity. A file that names another strategy or other
    /// start terms is refused.
    ///
    /// ```
    /// use popstar_schema::Problem;
    ///
    /// let wst = Problem::read("a.trs", b"(VAR x) (RULES f(s(x)) -> f(x))")?;
    /// let ari = Problem::read("a.ari", b"(format TRS) (fun f 1) (fun s 1) (rule (f (s x)) (f x))")?;
    /// assert_eq!(wst, ari);
    /// # Ok::<(), popstar_schema::ReadError>(())
    /// ```
    pub fn read(name: &str, bytes: &[u8]) -> Result<Problem, ReadError> {
        read(name, bytes, OtherQuestion::Refuse)
    }

    /// Like [`Problem::read`], but ignores the strategy and the start terms that the file names.
    pub fn read_as_innermost(name: &str, bytes: &[u8]) -> Result<Problem, ReadError> {
        read(name, bytes, OtherQuestion::Ignore)
    }
}

fn read(name: &str, bytes: &[u8], other: OtherQuestion) -> Result<Problem, ReadError> {
    let source = Source::decode(name, bytes)?;
    read_text(&source, other).map_err(|error| match sister_formats::by_extension(&source) {
        Some(feature) if !error.is_unsupported() => {
            ReadError::in_file(name, feature).into_unsupported()
        }
        _ => error,
    })
}

fn read_text(source: &Source, other: OtherQuestion) -> Result<Problem, ReadError> {
    let mut cursor = Cursor::new(source);
    wst::skip_comment_lines(&mut cursor);
    if cursor.rest().is_empty() {
        let cause = "the file holds no problem: it is empty";
        return Err(ReadError::in_file(source.name(), cause));
    }
    if cursor.eat("<") {
        return xtc::read(source, other);
    }
    if !cursor.eat("(") {
        let expected = "a problem: `(format TRS)`, `(VAR ...)`, `(RULES ...)` or XML";
        return Err(
            sister_formats::in_bare_text(source).unwrap_or_else(|| cursor.expected(expected))
        );
    }
    cursor.skip_comments();
    let first = cursor.take_until(|c| is_blank(c) || "();".contains(c));
    let is_any = |keywords: &[&str]| keywords.iter().any(|keyword| first.is(keyword));
    if !is_any(&["format", "meta-info", "sort", "fun", "rule"]) {
        return wst::read(source, other);
    }
    // A WST file may start with a section of such a name, as `(FUN` does in the HRS format.
    ari::read(source, other).or_else(|error| match wst::has_rules(source) {
        true => wst::read(source, other),
        false => Err(error),
    })
}

/// What to do with a file that asks for something else than innermost runtime complexity.
#[derive(Clone, Copy)]
pub(super) enum OtherQuestion {
    Refuse,
    Ignore,
}

impl OtherQuestion {
    pub fn strategy(self, source: &Source, at: usize, name: &str) -> Result<(), ReadError> {
        self.meet(
            source,
            at,
            &format!("the strategy is {name}, not innermost"),
        )
    }

    pub fn start_terms(self, source: &Source, at: usize, name: &str) -> Result<(), ReadError> {
        self.meet(
            source,
            at,
            &format!("the start terms are {name}, not constructor-based"),
        )
    }

    fn meet(self, source: &Source, at: usize, cause: &str) -> Result<(), ReadError> {
        let advice = "pass --innermost to ask for innermost runtime complexity instead";
        match self {
            Self::Refuse => Err(source.unsupported(at, format!("{cause}; {advice}"))),
            Self::Ignore => Ok(()),
        }
    }
}
