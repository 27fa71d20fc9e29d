//! The root of the copy of an instantiated tuple that serves start terms.

use super::optional_symbol;
use crate::certificate_xml::element::{Children, Result};
use crate::certificate_xml::node::{Node, about_symbol, line};
use crate::proof::Transformation;
use crate::term::Symbol;

pub(super) const ELEMENT: &str = "p:instantiation";

pub(super) fn read(parts: &mut Children) -> Result<Transformation> {
    Ok(Transformation::Instantiation {
        start_symbol: optional_symbol(parts, "p:startSymbol")?,
    })
}

pub(super) fn write(start_symbol: Option<Symbol>) -> Node {
    let start = start_symbol.map(|symbol| about_symbol("p:startSymbol", symbol, []));
    line(ELEMENT, start)
}
