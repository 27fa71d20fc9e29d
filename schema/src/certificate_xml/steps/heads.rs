//! The tuples without predecessors, in the order of their deletion, and the proof for the rest.

use super::{Content, step};
use crate::certificate_xml::element::Result;
use crate::certificate_xml::node::{Node, rules};
use crate::proof::Step;
use crate::term::Rule;

pub(super) const ELEMENT: &str = "p:heads";

pub(super) fn read(content: &mut Content) -> Result<Step> {
    Ok(Step::Heads {
        removed: content.trs()?,
        next: content.proof()?,
    })
}

pub(super) fn write(removed: &[Rule], proofs: Vec<Node>) -> Node {
    step(ELEMENT, [rules("trs", removed)], proofs)
}
