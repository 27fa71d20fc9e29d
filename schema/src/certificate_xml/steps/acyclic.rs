//! The graph of the tuples has no cycle.

use super::Content;
use crate::certificate_xml::element::Result;
use crate::certificate_xml::node::{Node, empty};
use crate::proof::Step;

pub(super) const ELEMENT: &str = "p:acyclic";

pub(super) fn read(_: &mut Content) -> Result<Step> {
    Ok(Step::Acyclic)
}

pub(super) fn write() -> Node {
    empty(ELEMENT)
}
