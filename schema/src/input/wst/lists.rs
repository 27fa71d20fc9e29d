//! Lists in brackets, `[x, y]`, in a term outside a problem file.

use super::Reader;
use crate::input::cursor::{Word, is_blank};
use crate::input::{ReadError, list_placeholders};

impl Reader<'_> {
    /// Whether a list comes next, and not a symbol of the problem such as `[]`.
    pub(super) fn at_brackets(&mut self) -> bool {
        self.cursor.skip_blanks();
        let mut words = self
            .cursor
            .rest()
            .split(|c| is_blank(c) || "(),".contains(c));
        let word = words.next().unwrap_or_default();
        word.starts_with('[') && !self.is_symbol(&word[..self.name_length(word)])
    }

    /// How much of `word` is a name, if the rest closes lists: the longest symbol of the problem,
    /// or else all but the `]` at its end.
    pub(super) fn name_length(&self, word: &str) -> usize {
        let shortest = word.trim_end_matches(']').len();
        let is_symbol = |&length: &usize| self.is_symbol(&word[..length]);
        (shortest..=word.len()).rfind(is_symbol).unwrap_or(shortest)
    }

    fn is_symbol(&self, text: &str) -> bool {
        self.terms.known(Word { text, at: 0 }).is_some()
    }

    pub(super) fn push_list(&mut self, depth: usize) -> Result<(), ReadError> {
        let at = self.cursor.take("[".len()).at;
        let mut marks = Vec::new();
        while !self.eat("]") {
            if !marks.is_empty() && !self.eat(",") {
                return Err(self.cursor.expected("`,` or `]`"));
            }
            marks.push(self.terms.begin(at, depth + marks.len())?);
            self.push_term(depth + marks.len())?;
        }
        let [nil, cons] = list_placeholders().map(|symbol| self.terms.know(symbol));
        let end = self.terms.begin(at, depth + marks.len())?;
        self.terms.push_known(nil, at, end)?;
        (marks.into_iter().rev()).try_for_each(|mark| self.terms.push_known(cons, at, mark))
    }
}
