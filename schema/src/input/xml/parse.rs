//! Builds a [`Document`] from the events of `quick-xml`.

use super::{Document, Node, Span};

use crate::input::{ReadError, Source, is_blank};
use crate::limits::{XML_DEPTH, XML_ELEMENTS};
use crate::term::Set;
use quick_xml::errors::IllFormedError;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use std::borrow::Cow;

/// The most attributes of one element, and the most namespace declarations in force at once.
const ATTRIBUTES: usize = 100;

pub(super) fn document<'a>(
    source: &'a Source<'a>,
    start: usize,
) -> Result<Document<'a>, ReadError> {
    build(source, start, Builder::take_plain)
}

/// `take_plain` goes as far as it can, and `quick-xml` reads the event at which it stops.
pub(super) fn build<'a>(
    source: &'a Source<'a>,
    start: usize,
    take_plain: impl Fn(&mut Builder<'a>, usize) -> Result<usize, ReadError>,
) -> Result<Document<'a>, ReadError> {
    let text = source.text();
    let mut at = text.len() - text[start..].trim_start_matches(is_blank).len();
    let mut builder = Builder {
        source,
        nodes: Vec::with_capacity((text.len() - at) / 20),
        open: Vec::new(),
        bindings: Vec::new(),
        namespaces: Set::from_iter([String::new()]),
        assembled: String::new(),
    };
    loop {
        at = take_plain(&mut builder, at)?;
        let mut reader = Reader::from_str(&text[at..]);
        // This reader has seen no start tag.
        reader.config_mut().check_end_names = false;
        reader.config_mut().allow_unmatched_ends = true;
        match reader.read_event() {
            Ok(Event::Start(tag)) => builder.start_tag(&tag, at)?,
            Ok(Event::End(tag)) => builder.end_tag(tag.name().0, at)?,
            Ok(Event::Empty(tag)) => builder.start_tag(&tag, at).map(|()| builder.close())?,
            Ok(Event::Text(text)) => builder.literal(at, text.len())?,
            Ok(Event::CData(text)) => builder.literal(at + "<![CDATA[".len(), text.len())?,
            Ok(Event::GeneralRef(reference)) => builder.reference(&reference, at)?,
            Ok(Event::Comment(_) | Event::Decl(_) | Event::PI(_) | Event::DocType(_)) => {}
            Ok(Event::Eof) => return builder.finish(),
            Err(error) => return Err(source.error(at + reader.error_position() as usize, error)),
        }
        at += reader.buffer_position() as usize;
    }
}

pub(super) struct Builder<'a> {
    source: &'a Source<'a>,
    nodes: Vec<Node>,
    open: Vec<Open<'a>>,
    /// The prefixes in force with their namespaces, innermost last.
    bindings: Vec<(String, u32)>,
    namespaces: Set<String>,
    assembled: String,
}

/// An element whose end tag is still to come.
struct Open<'a> {
    index: usize,
    /// With its prefix.
    name: &'a str,
    outer_bindings: usize,
    default_namespace: u32,
    text: Cow<'a, str>,
    /// Where `text` starts in the source, while it is borrowed.
    text_start: usize,
    /// The length of `text` without the literal blanks at its end.
    text_length: usize,
}

impl<'a> Builder<'a> {
    /// Takes `<name>`, `<name/>`, `</name>` and text without references, and tells where they end.
    /// They are nearly all of a certificate, and an event for each would double the time to check it.
    fn take_plain(&mut self, mut at: usize) -> Result<usize, ReadError> {
        let text = self.source.text();
        loop {
            match &text.as_bytes()[at..] {
                [] | [b'&', ..] => return Ok(at),
                [b'<', b'/', rest @ ..] => {
                    let Some(name) = self.open.last().map(|open| open.name.as_bytes()) else {
                        return Ok(at);
                    };
                    if !matches!(rest.strip_prefix(name), Some([b'>', ..])) {
                        return Ok(at);
                    }
                    at += "</>".len() + name.len();
                    self.close();
                }
                [b'<', rest @ ..] => {
                    let length = plain_length(rest);
                    let is_empty = match rest[length..] {
                        [b'>', ..] if length > 0 => false,
                        [b'/', b'>', ..] if length > 0 => true,
                        _ => return Ok(at),
                    };
                    self.open(&text[at + 1..][..length], None, at)?;
                    at += "<>".len() + length + usize::from(is_empty);
                    if is_empty {
                        self.close();
                    }
                }
                rest => {
                    let length = rest.iter().position(|byte| matches!(byte, b'<' | b'&'));
                    let length = length.unwrap_or(rest.len());
                    self.literal(at, length)?;
                    at += length;
                }
            }
        }
    }

    fn start_tag(&mut self, tag: &BytesStart, at: usize) -> Result<(), ReadError> {
        let name = &self.source.text()[at + 1..][..name_length(tag.name().0)];
        self.open(name, (tag.len() > name.len()).then_some(tag), at)
    }

    #[inline(always)]
    fn open(
        &mut self,
        name: &'a str,
        tag_with_attributes: Option<&BytesStart>,
        at: usize,
    ) -> Result<(), ReadError> {
        self.check_room(at)?;
        let outer_bindings = self.bindings.len();
        let mut default_namespace = self
            .open
            .last()
            .map_or(0, |parent| parent.default_namespace);
        if let Some(tag) = tag_with_attributes {
            let content = tag.replace(is_blank, " ");
            self.bind_namespaces(&BytesStart::from_content(content, name.len()), at)?;
            default_namespace = self.namespace_of("").unwrap_or(0);
        }
        let (prefix_length, namespace) = match name.bytes().position(|byte| byte == b':') {
            None => (0, default_namespace),
            Some(colon) => {
                let prefix = &name[..colon];
                let undeclared = || {
                    self.source
                        .error(at, format!("the prefix `{prefix}` is not declared"))
                };
                (colon + 1, self.namespace_of(prefix).ok_or_else(undeclared)?)
            }
        };
        self.open.push(Open {
            index: self.nodes.len(),
            name,
            outer_bindings,
            default_namespace,
            text: Cow::Borrowed(""),
            text_start: 0,
            text_length: 0,
        });
        self.nodes.push(Node {
            name: span(at + 1 + prefix_length, name.len() - prefix_length),
            text: Span::default(),
            end: 0,
            namespace,
        });
        Ok(())
    }

    #[inline]
    fn check_room(&self, at: usize) -> Result<(), ReadError> {
        if self.open.is_empty() && !self.nodes.is_empty() {
            Err(self
                .source
                .error(at, "a second root element: a file holds one document"))
        } else if self.open.len() >= XML_DEPTH {
            let cause = format!("elements are nested deeper than the limit of {XML_DEPTH}");
            Err(self.source.unsupported(at, cause))
        } else if self.nodes.len() >= XML_ELEMENTS {
            let cause = format!("the file has more elements than the limit of {XML_ELEMENTS}");
            Err(self.source.unsupported(at, cause))
        } else {
            Ok(())
        }
    }

    fn bind_namespaces(&mut self, tag: &BytesStart, at: usize) -> Result<(), ReadError> {
        for (count, attribute) in tag.attributes().enumerate() {
            if count.max(self.bindings.len()).max(self.namespaces.len()) >= ATTRIBUTES {
                let cause = format!("more attributes or namespaces than the limit of {ATTRIBUTES}");
                return Err(self.source.unsupported(at, cause));
            }
            let attribute = attribute.map_err(|error| self.source.error(at, error))?;
            let prefix = match attribute.key.0.split_once(':') {
                None if attribute.key.0 == "xmlns" => "",
                Some(("xmlns", prefix)) => prefix,
                _ => continue,
            };
            let name = attribute.normalized_value(XmlVersion::Explicit1_0);
            let name = name.map_err(|error| self.source.error(at, error))?;
            let namespace = self.namespaces.insert_full(name.into_owned()).0;
            self.bindings.push((prefix.to_owned(), namespace as u32));
        }
        Ok(())
    }

    fn namespace_of(&self, prefix: &str) -> Option<u32> {
        let binding = self.bindings.iter().rfind(|(bound, _)| bound == prefix);
        binding.map(|&(_, namespace)| namespace)
    }

    #[inline]
    fn end_tag(&mut self, found: &str, at: usize) -> Result<(), ReadError> {
        let Some(expected) = self.open.last().map(|open| open.name) else {
            let cause = IllFormedError::UnmatchedEndTag(found.to_owned());
            return Err(self.source.error(at, quick_xml::Error::IllFormed(cause)));
        };
        if found != expected
            && !found
                .trim_end_matches(is_blank)
                .eq_ignore_ascii_case(expected)
        {
            let (expected, found) = (expected.to_owned(), found.to_owned());
            let cause = IllFormedError::MismatchedEndTag { expected, found };
            return Err(self.source.error(at, quick_xml::Error::IllFormed(cause)));
        }
        self.close();
        Ok(())
    }

    #[inline(always)]
    fn close(&mut self) {
        let Some(open) = self.open.pop() else { return };
        let text_start = match &open.text {
            Cow::Borrowed(_) => open.text_start,
            Cow::Owned(text) => {
                let start = self.source.text().len() + self.assembled.len();
                self.assembled += &text[..open.text_length];
                start
            }
        };
        self.nodes[open.index].text = span(text_start, open.text_length);
        self.nodes[open.index].end = self.nodes.len() as u32;
        self.bindings.truncate(open.outer_bindings);
    }

    #[inline]
    fn literal(&mut self, at: usize, length: usize) -> Result<(), ReadError> {
        let piece = &self.source.text()[at..at + length];
        let visible = piece.trim_ascii_start().trim_start_matches(is_blank);
        let visible_start = at + length - visible.len();
        let Some(open) = self.open.last_mut() else {
            return if visible.is_empty() {
                Ok(())
            } else {
                Err(self.outside_root(visible_start))
            };
        };
        if open.text.is_empty() {
            (open.text, open.text_start) = (visible.into(), visible_start);
        } else {
            open.text.to_mut().push_str(piece);
        }
        if !visible.is_empty() {
            let trailing = visible.len() - visible.trim_end_matches(is_blank).len();
            open.text_length = open.text.len() - trailing;
        }
        Ok(())
    }

    fn reference(&mut self, reference: &BytesRef, at: usize) -> Result<(), ReadError> {
        let source = self.source;
        let Some(open) = self.open.last_mut() else {
            return Err(self.outside_root(at));
        };
        let character = reference
            .resolve_char_ref()
            .map_err(|error| source.error(at, error))?;
        match (character, resolve_xml_entity(reference)) {
            // No name holds these, and some writers spell the CR of every line end so.
            (Some(blank @ ('\t' | '\n' | '\r')), _) => {
                if !open.text.is_empty() {
                    open.text.to_mut().push(blank);
                }
                return Ok(());
            }
            (Some(character), _) => open.text.to_mut().push(character),
            (None, Some(text)) => open.text.to_mut().push_str(text),
            (None, None) => {
                let cause = format!(
                    "the entity `&{};` is not supported: write out its text",
                    &**reference
                );
                return Err(source.unsupported(at, cause));
            }
        }
        open.text_length = open.text.len();
        Ok(())
    }

    fn outside_root(&self, at: usize) -> ReadError {
        let side = if self.nodes.is_empty() {
            "before"
        } else {
            "after"
        };
        self.source.error(
            at,
            format!("expected XML, found text {side} the root element"),
        )
    }

    fn finish(self) -> Result<Document<'a>, ReadError> {
        let end = self.source.text().len();
        if let Some(open) = self.open.last() {
            let name = open.name;
            return Err(self
                .source
                .error(end, format!("the file ends inside <{name}>")));
        } else if self.nodes.is_empty() {
            return Err(self
                .source
                .error(end, "expected XML, found the end of the file"));
        }
        Ok(Document {
            source: self.source,
            nodes: self.nodes,
            namespaces: self.namespaces.into_iter().collect(),
            assembled: self.assembled,
        })
    }
}

/// How many bytes at the start are letters, digits or colons.
#[inline]
fn plain_length(bytes: &[u8]) -> usize {
    const IS_PLAIN: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0u8);
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b':';
            byte += 1;
        }
        table
    };
    let end = bytes.iter().position(|&byte| !IS_PLAIN[usize::from(byte)]);
    end.unwrap_or(bytes.len())
}

/// The reader ends a name only at ASCII blanks.
#[inline]
fn name_length(name: &str) -> usize {
    let blank = (!name.is_ascii()).then(|| name.find(is_blank));
    blank.flatten().unwrap_or(name.len())
}

/// The limit on the size of a file keeps every offset far below `u32::MAX`.
#[inline]
fn span(start: usize, length: usize) -> Span {
    Span {
        start: start as u32,
        end: (start + length) as u32,
    }
}
