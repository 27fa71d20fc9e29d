//! No strict rule is left.

use super::Content;
use crate::certificate_xml::element::Result;
use crate::certificate_xml::node::{Node, empty};
use crate::proof::Step;

pub(super) const ELEMENT: &str = "rIsEmpty";

pub(super) fn read(_: &mut Content) -> Result<Step> {
    Ok(Step::Empty)
}

pub(super) fn write() -> Node {
    empty(ELEMENT)
}
