//! Cuts a WST file into its sections, `(NAME body)`, without reading them.

use crate::input::cursor::{Cursor, Word, is_blank};
use crate::input::{ReadError, Source};
use crate::limits::SECTIONS;

pub(super) struct Section<'a> {
    /// The offset of the `(`.
    pub open: usize,
    pub name: Word<'a>,
    /// Without the `)`. Only a `RULES` section may lack one, and then runs to the end of the text.
    pub body: Word<'a>,
}

impl<'a> Section<'a> {
    pub fn cursor(&self, source: &'a Source<'a>) -> Cursor<'a> {
        let mut cursor = Cursor::new(source);
        cursor.take(self.body.at);
        cursor
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Quotes {
    /// As in the grammar, parentheses between two `"` do not count.
    MakeStrings,
    AreText,
}

/// A comment such as `(COMMENT a 5" disk)` is outside the grammar, but people write it. So a file
/// that makes no sense with strings is read without them, unless that hides a section.
pub(super) fn sections<'a>(source: &'a Source<'a>) -> Result<Vec<Section<'a>>, ReadError> {
    let with_strings = cut(source, Quotes::MakeStrings);
    if with_strings.as_deref().is_ok_and(has_rules) {
        return with_strings;
    }
    let hides = |it: &Section| it.body.text.contains('"') && opens_a_section(it.body.text);
    match cut(source, Quotes::AreText) {
        Ok(sections) if has_rules(&sections) && !sections.iter().any(hides) => Ok(sections),
        _ => with_strings,
    }
}

pub(super) fn has_rules(sections: &[Section]) -> bool {
    sections.iter().any(|section| section.name.is("RULES"))
}

fn cut<'a>(source: &'a Source<'a>, quotes: Quotes) -> Result<Vec<Section<'a>>, ReadError> {
    let (mut cursor, mut sections) = (Cursor::new(source), Vec::new());
    loop {
        skip_comment_lines(&mut cursor);
        let open = cursor.offset();
        if cursor.rest().is_empty() {
            return Ok(sections);
        } else if !cursor.eat("(") {
            return Err(cursor.expected("`(` and the name of a section"));
        } else if sections.len() == SECTIONS {
            let cause = format!("more sections than the limit of {SECTIONS}");
            return Err(source.unsupported(open, cause));
        }
        cursor.skip_blanks();
        let name = cursor.take_until(|c| is_blank(c) || "(),\"".contains(c));
        if name.text.is_empty() {
            return Err(cursor.expected("the name of a section"));
        }
        // In these, a `"` is part of a name.
        let holds_names = ["VAR", "RULES", "SIG"].iter().any(|it| name.is(it));
        let length = body_length(&cursor, if holds_names { Quotes::AreText } else { quotes })?;
        let body = match length {
            Some(length) => cursor.take(length),
            // Reading the rules finds the missing `)` more exactly.
            None if name.is("RULES") => cursor.take(cursor.rest().len()),
            None => return Err(cursor.unclosed(open)),
        };
        cursor.eat(")");
        sections.push(Section { open, name, body });
    }
}

/// Skips the comments that run from `;` or `#` to the end of the line.
pub(in crate::input) fn skip_comment_lines(cursor: &mut Cursor) {
    cursor.skip_comments();
    while cursor.rest().starts_with('#') {
        cursor.take_until(|c| c == '\n');
        cursor.skip_comments();
    }
}

/// The distance to the `)` that closes the section, if there is one.
fn body_length(cursor: &Cursor, quotes: Quotes) -> Result<Option<usize>, ReadError> {
    let text = cursor.rest();
    let (mut depth, mut bytes) = (0_usize, text.bytes().enumerate());
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b')' if depth == 0 => return Ok(Some(at)),
            b')' => depth -= 1,
            b'(' => depth += 1,
            b'"' if quotes == Quotes::MakeStrings => {
                let end = bytes.find(|&(_, byte)| byte == b'"');
                // The marks of `5"` and `G\"odel` in two comments enclose no string.
                let ends_a_word = text[..at].ends_with(|c: char| c.is_alphanumeric() || c == '\\');
                if end.is_none_or(|(end, _)| ends_a_word && opens_a_section(&text[at..end])) {
                    let cause = "this `\"` is not closed within its section";
                    return Err(cursor.source.error(cursor.offset() + at, cause));
                }
            }
            _ => {}
        }
    }
    Ok(None)
}

fn opens_a_section(text: &str) -> bool {
    text.split('(').skip(1).any(|group| {
        let name = group.split(is_blank).find(|word| !word.is_empty());
        name.is_some_and(|name| super::sections::bears_on_the_meaning(name.trim_end_matches(')')))
    })
}
