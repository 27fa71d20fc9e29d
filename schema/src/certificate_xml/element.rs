//! Strict access to the XML tree: every child must be asked for, in order.

use super::{NAMESPACE, spelling};
use crate::input::{ReadError, name_fault, xml};
use crate::limits;
use std::borrow::Cow;
use std::fmt::Display;
use std::iter::Peekable;
use std::str::FromStr;

pub(super) type Result<T> = std::result::Result<T, ReadError>;

/// An element. Names in our own namespace start with `p:`, whatever prefix the file uses.
#[derive(Clone, Copy)]
pub(super) struct Element<'a>(pub(super) xml::Element<'a>);

impl<'a> Element<'a> {
    /// The name, in the letter case of the schema.
    #[inline]
    pub(super) fn name(self) -> Cow<'a, str> {
        let local = spelling::canonical(self.0.name());
        match self.0.namespace() {
            "" => local.into(),
            NAMESPACE => format!("p:{local}").into(),
            other => format!("{{{other}}}{local}").into(),
        }
    }

    #[inline]
    pub(super) fn is(self, name: &str) -> bool {
        match name.strip_prefix("p:") {
            Some(local) => self.0.is(local) && self.0.namespace() == NAMESPACE,
            None => self.0.is(name) && self.0.namespace().is_empty(),
        }
    }

    /// This element, if it has the given name.
    #[inline]
    pub(super) fn named(self, name: &str) -> Result<Self> {
        if self.is(name) {
            Ok(self)
        } else {
            Err(self.unexpected(format_args!("<{name}>")))
        }
    }

    /// Hands the children to `read`, which must take them all.
    pub(super) fn parse<T>(self, read: impl FnOnce(&mut Children<'a>) -> Result<T>) -> Result<T> {
        let mut children = Children {
            parent: self,
            remaining: self.0.children().peekable(),
        };
        let value = read(&mut children)?;
        if let Some(surplus) = children.remaining.next() {
            return Err(Element(surplus).unexpected(format_args!("the end of <{}>", self.name())));
        }
        if self.0.has_visible_text() {
            return Err(self.invalid(format_args!("<{}> cannot hold text", self.name())));
        }
        Ok(value)
    }

    pub(super) fn empty(self) -> Result<()> {
        self.parse(|_| Ok(()))
    }

    #[inline]
    pub(super) fn only_child(self) -> Result<Self> {
        self.parse(|children| children.any("an element"))
    }

    /// The only child, which must have the given name.
    pub(super) fn only(self, name: &str) -> Result<Self> {
        self.parse(|children| children.next(name))
    }

    pub(super) fn child_count(self) -> usize {
        self.0.children().count()
    }

    /// Reads every child.
    pub(super) fn list<T>(self, read: impl FnMut(Self) -> Result<T>) -> Result<Vec<T>> {
        self.parse(|children| children.rest(read))
    }

    /// Reads the content of every child, which must have the given name.
    pub(super) fn list_of<T>(
        self,
        name: &str,
        mut read: impl FnMut(&mut Children<'a>) -> Result<T>,
    ) -> Result<Vec<T>> {
        self.list(|child| child.named(name)?.parse(&mut read))
    }

    #[inline]
    pub(super) fn text(self) -> Result<&'a str> {
        match self.0.children().next() {
            Some(child) => Err(Element(child).unexpected("text")),
            None => Ok(self.0.text()),
        }
    }

    /// The name of a symbol, a variable or a sort.
    pub(super) fn identifier(self) -> Result<&'a str> {
        let text = self.text()?;
        name_fault(text).map_or(Ok(text), |fault| Err(self.invalid(fault)))
    }

    /// An integer that `T` can hold.
    pub(super) fn number<T: FromStr>(self) -> Result<T> {
        let text = self.text()?;
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(self.invalid(format_args!("expected a whole number, found `{text}`")));
        }
        if digits.len() > limits::NUMBER_DIGITS {
            return Err(self.too_large("the number of digits", limits::NUMBER_DIGITS));
        }
        let out_of_range = || format!("{text} is out of range for <{}>", self.name());
        text.parse().map_err(|_| self.invalid(out_of_range()))
    }

    /// A number that the file counts from 1, counted from 0.
    pub(super) fn index(self) -> Result<usize> {
        let index = self.number::<u32>()?.checked_sub(1);
        let zero = || self.invalid(format_args!("<{}> counts from 1", self.name()));
        Ok(index.ok_or_else(zero)? as usize)
    }

    #[cold]
    pub(super) fn invalid(self, cause: impl Display) -> ReadError {
        self.0.error(cause)
    }

    #[cold]
    pub(super) fn unexpected(self, expected: impl Display) -> ReadError {
        self.invalid(format_args!("expected {expected}, found <{}>", self.name()))
    }

    /// This element is a `kind` of thing, such as a proof step, that cannot be checked.
    #[cold]
    pub(super) fn unsupported(self, kind: &str) -> ReadError {
        let cause = format!("the {kind} <{}> is not supported", self.name());
        self.0.unsupported(cause)
    }

    #[cold]
    pub(super) fn too_large(self, what: &str, limit: impl Display) -> ReadError {
        (self.0).unsupported(format_args!("{what} is above the limit of {limit}"))
    }
}

/// The children of an element that have not been read yet.
pub(super) struct Children<'a> {
    parent: Element<'a>,
    remaining: Peekable<xml::Children<'a>>,
}

impl<'a> Children<'a> {
    /// The next child, whatever its name. `expected` describes it in an error.
    pub(super) fn any(&mut self, expected: impl Display) -> Result<Element<'a>> {
        self.remaining.next().map(Element).ok_or_else(|| {
            let cause = format!("<{}> lacks {expected}", self.parent.name());
            self.parent.invalid(cause)
        })
    }

    /// The next child, which must have the given name.
    pub(super) fn next(&mut self, name: &str) -> Result<Element<'a>> {
        self.any(format_args!("<{name}>"))?.named(name)
    }

    /// The next child, if it has the given name.
    pub(super) fn optional(&mut self, name: &str) -> Option<Element<'a>> {
        let child = self.remaining.next_if(|&child| Element(child).is(name));
        child.map(Element)
    }

    /// Whether an empty element of this name comes next.
    pub(super) fn flag(&mut self, name: &str) -> Result<bool> {
        let flag = self.optional(name).map(Element::empty);
        Ok(flag.transpose()?.is_some())
    }

    /// Reads all remaining children.
    pub(super) fn rest<T>(&mut self, read: impl FnMut(Element<'a>) -> Result<T>) -> Result<Vec<T>> {
        self.remaining.by_ref().map(Element).map(read).collect()
    }

    pub(super) fn is_empty(&mut self) -> bool {
        self.remaining.peek().is_none()
    }
}
