//! The subterm of a tuple that is inlined, and the constant for when it is stuck.

use super::optional_symbol;
use crate::certificate_xml::element::{Children, Result};
use crate::certificate_xml::node::{self, Node, about_symbol, index, line};
use crate::certificate_xml::reader::positions;
use crate::proof::Transformation;
use crate::term::Symbol;

pub(super) const ELEMENT: &str = "p:inlining";

pub(super) fn read(parts: &mut Children) -> Result<Transformation> {
    Ok(Transformation::Inlining {
        call: parts.next("p:component")?.index()?,
        position: positions(parts.next("positionInTerm")?)?,
        stuck: optional_symbol(parts, "p:stuck")?,
    })
}

pub(super) fn write(call: usize, position: &[usize], stuck: Option<Symbol>) -> Node {
    let place = [
        index("p:component", call),
        node::positions("positionInTerm", position),
    ];
    let stuck = stuck.map(|symbol| about_symbol("p:stuck", symbol, []));
    line(ELEMENT, place.into_iter().chain(stuck))
}
