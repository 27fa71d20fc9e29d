//! Certificates as XML. We write CPF 3, with what it lacks in a namespace of our own, and read
//! CPF 2 as well. `certificate.xsd` describes what we write.

mod automaton;
mod claim;
mod contracts;
mod element;
mod functions;
mod interpretation;
mod lower;
mod node;
mod order;
mod overrides;
mod pairs;
mod print;
mod problem;
mod ranking;
mod reader;
mod root;
mod sorting;
mod spelling;
mod steps;
#[cfg(test)]
mod tests;

pub use overrides::{Overrides, Part};

use crate::input::{Source, xml};
use crate::limits::{self, on_large_stack};
use crate::term::Set;
use crate::transcript::Transcript;
use crate::{Certificate, ReadError, StatedAnswer};
use element::Element;

/// The namespace of the elements that CPF lacks. Its number is the version of our format.
pub const NAMESPACE: &str = "urn:popstar:certificate:1";

impl Certificate {
    /// Reads a certificate of popstar, or a complexity proof in CPF 3 or CPF 2. Errors call the
    /// file `name`.
    ///
    /// A tool's whole output, with an answer line before the XML, is accepted too. The claim is
    /// then the one in the XML.
    ///
    /// # Errors
    /// If the file is malformed, passes a limit, or uses a part of CPF that cannot be checked.
    pub fn read(name: &str, bytes: &[u8]) -> Result<Certificate, ReadError> {
        read_output(name, bytes, &Overrides::default()).map(|output| output.certificate)
    }

    /// The certificate as an XML document. Equal certificates give equal bytes.
    ///
    /// One that claims only an upper degree, by steps of CPF alone, comes out as plain CPF 3.
    pub fn to_xml(&self) -> String {
        on_large_stack(|| print::document(&root::write(self)))
    }
}

/// A certificate, with what its tool printed before it.
#[derive(Debug)]
pub struct ToolOutput {
    pub answer_line: Option<StatedAnswer>,
    pub certificate: Certificate,
}

/// Like [`Certificate::read`], but keeps the answer line and lets parts be overridden.
pub fn read_output(
    name: &str,
    bytes: &[u8],
    overrides: &Overrides,
) -> Result<ToolOutput, ReadError> {
    on_large_stack(|| {
        let given = overrides.read()?;
        let transcript = Transcript::decode(name, bytes)?;
        let answer_line = transcript.answer()?;
        let start = (transcript.certificate_start())
            .ok_or_else(|| ReadError::in_file(name, "no certificate follows the answer line"))?;
        Ok(ToolOutput {
            answer_line,
            certificate: with_root(transcript.source(), start, |root| root::read(root, given))?,
        })
    })
}

fn with_root<T>(
    source: &Source,
    start: usize,
    read: impl FnOnce(Element) -> Result<T, ReadError>,
) -> Result<T, ReadError> {
    let document = xml::Document::parse(source, start)?;
    // A shorter file has no room for too many names.
    if source.text().len() > limits::NAMES * "<var>x</var>".len() {
        limit_names(document.root(), &mut Set::default())?;
    }
    read(Element(document.root()))
}

/// Names are interned for good, so their number is limited before any is read.
fn limit_names<'a>(element: xml::Element<'a>, names: &mut Set<&'a str>) -> Result<(), ReadError> {
    let is_name = element.is("name") || element.is("var");
    if is_name && names.insert(element.text()) && names.len() > limits::NAMES {
        return Err(Element(element).too_large("the number of names", limits::NAMES));
    }
    (element.children()).try_for_each(|child| limit_names(child, names))
}
