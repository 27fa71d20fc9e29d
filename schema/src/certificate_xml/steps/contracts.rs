//! Measures, contracts with their proofs, and the facts that bound costs.

use super::Content;
use crate::certificate_xml::contracts;
use crate::certificate_xml::element::Result;
use crate::certificate_xml::node::{Node, block};
use crate::proof::Step;
use crate::proof::contracts::Contracts;

pub(super) const ELEMENT: &str = "p:contracts";

pub(super) fn read(content: &mut Content) -> Result<Step> {
    contracts::read(content.reader, content.parts).map(Step::Contracts)
}

pub(super) fn write(proof: &Contracts) -> Node {
    block(ELEMENT, contracts::write(proof))
}
