//! The tuples that become known, in that order, and the proof that follows.

use super::{Content, step};
use crate::certificate_xml::element::Result;
use crate::certificate_xml::node::{Node, rules};
use crate::proof::Step;
use crate::term::Rule;

pub(super) const ELEMENT: &str = "p:knowledgePropagation";

pub(super) fn read(content: &mut Content) -> Result<Step> {
    Ok(Step::KnowledgePropagation {
        propagated: content.trs()?,
        next: content.proof()?,
    })
}

pub(super) fn write(propagated: &[Rule], proofs: Vec<Node>) -> Node {
    step(ELEMENT, [rules("trs", propagated)], proofs)
}
