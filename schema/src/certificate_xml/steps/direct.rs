//! A path order that orients every rule.

use super::Content;
use crate::certificate_xml::element::Result;
use crate::certificate_xml::node::{Node, block};
use crate::certificate_xml::order;
use crate::proof::{PathOrder, Step};

pub(super) const ELEMENT: &str = "p:direct";

pub(super) fn read(content: &mut Content) -> Result<Step> {
    order::read_path_order(content.parts.next("p:pathOrder")?).map(Step::Direct)
}

pub(super) fn write(order: &PathOrder) -> Node {
    block(ELEMENT, [order::write_path_order(order)])
}
