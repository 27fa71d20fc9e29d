//! The call of a tuple that is narrowed.

use crate::certificate_xml::element::{Children, Result};
use crate::certificate_xml::node::{Node, index, line};
use crate::proof::Transformation;

pub(super) const ELEMENT: &str = "p:narrowing";

pub(super) fn read(parts: &mut Children) -> Result<Transformation> {
    Ok(Transformation::Narrowing {
        call: parts.next("p:component")?.index()?,
    })
}

pub(super) fn write(call: usize) -> Node {
    line(ELEMENT, [index("p:component", call)])
}
