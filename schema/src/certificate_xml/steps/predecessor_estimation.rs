//! The tuples whose predecessors count in their place, and the proof that follows.

use super::{Content, step};
use crate::certificate_xml::element::Result;
use crate::certificate_xml::node::{Node, rules};
use crate::proof::Step;
use crate::term::Rule;

pub(super) const ELEMENT: &str = "p:predecessorEstimation";

pub(super) fn read(content: &mut Content) -> Result<Step> {
    Ok(Step::PredecessorEstimation {
        estimated: content.trs()?,
        next: content.proof()?,
    })
}

pub(super) fn write(estimated: &[Rule], proofs: Vec<Node>) -> Node {
    step(ELEMENT, [rules("trs", estimated)], proofs)
}
