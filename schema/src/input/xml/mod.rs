//! An XML document as a tree of elements and text, in one flat array that points into the source.
//!
//! Attributes other than namespace declarations are checked and dropped: no format read here
//! gives them a meaning. No entity of a DTD is ever fetched or expanded.

mod parse;
#[cfg(test)]
mod tests;

use super::{ReadError, Source, is_blank};
use std::fmt::Display;

pub struct Document<'a> {
    source: &'a Source<'a>,
    /// The elements in document order.
    nodes: Vec<Node>,
    /// The first is the empty name, for no namespace.
    namespaces: Vec<String>,
    /// The texts that are not a slice of the source.
    assembled: String,
}

struct Node {
    /// The local name, in the source.
    name: Span,
    /// Offsets past the end of the source continue in `assembled`.
    text: Span,
    /// The index of the first node that is no descendant.
    end: u32,
    namespace: u32,
}

#[derive(Clone, Copy, Default)]
struct Span {
    start: u32,
    end: u32,
}

impl<'a> Document<'a> {
    /// Parses the source from byte offset `start` to its end.
    pub fn parse(source: &'a Source<'a>, start: usize) -> Result<Self, ReadError> {
        parse::document(source, start)
    }

    pub fn root(&self) -> Element<'_> {
        Element {
            document: self,
            index: 0,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Element<'a> {
    document: &'a Document<'a>,
    index: u32,
}

impl<'a> Element<'a> {
    #[inline]
    fn node(self) -> &'a Node {
        &self.document.nodes[self.index as usize]
    }

    /// The name without its prefix.
    #[inline]
    pub fn name(self) -> &'a str {
        let Span { start, end } = self.node().name;
        &self.document.source.text()[start as usize..end as usize]
    }

    /// Whether this is the name, in any letter case and any namespace.
    #[inline]
    pub fn is(self, name: &str) -> bool {
        let own = self.name();
        own == name || own.eq_ignore_ascii_case(name)
    }

    /// The name of the namespace; empty for none.
    #[inline]
    pub fn namespace(self) -> &'a str {
        &self.document.namespaces[self.node().namespace as usize]
    }

    /// The text directly in this element, with references and CDATA resolved. Blanks at either
    /// end are dropped, unless they are written as references and may be part of a name.
    #[inline]
    pub fn text(self) -> &'a str {
        let (start, end) = (
            self.node().text.start as usize,
            self.node().text.end as usize,
        );
        let source = self.document.source.text();
        match start.checked_sub(source.len()) {
            Some(start) => &self.document.assembled[start..end - source.len()],
            None => &source[start..end],
        }
    }

    #[inline]
    pub fn has_visible_text(self) -> bool {
        !self.text().chars().all(is_blank)
    }

    #[inline]
    pub fn children(self) -> Children<'a> {
        Children {
            document: self.document,
            next: self.index + 1,
            end: self.node().end,
        }
    }

    /// The byte offset of the `<` in the source.
    pub fn offset(self) -> usize {
        let before = &self.document.source.text().as_bytes()[..self.node().name.start as usize];
        before.iter().rposition(|&byte| byte == b'<').unwrap_or(0)
    }

    /// This element is malformed.
    #[cold]
    pub fn error(self, cause: impl Display) -> ReadError {
        self.document.source.error(self.offset(), cause)
    }

    /// This element is a feature that is not handled, or passes a limit.
    #[cold]
    pub fn unsupported(self, cause: impl Display) -> ReadError {
        self.document.source.unsupported(self.offset(), cause)
    }
}

/// The child elements, in order.
#[derive(Clone)]
pub struct Children<'a> {
    document: &'a Document<'a>,
    next: u32,
    end: u32,
}

impl<'a> Iterator for Children<'a> {
    type Item = Element<'a>;

    #[inline]
    fn next(&mut self) -> Option<Element<'a>> {
        let (document, index) = (self.document, self.next);
        let child = (index < self.end).then_some(Element { document, index })?;
        self.next = child.node().end;
        Some(child)
    }
}
