//! The tuples of the lower problem, then the proofs of the upper and the lower problem.

use super::{Content, step};
use crate::certificate_xml::element::Result;
use crate::certificate_xml::node::{Node, rules};
use crate::proof::Step;
use crate::term::Rule;

pub(super) const ELEMENT: &str = "p:decomposition";

pub(super) fn read(content: &mut Content) -> Result<Step> {
    Ok(Step::Decomposition {
        lower_tuples: content.trs()?,
        upper: content.proof()?,
        lower: content.proof()?,
    })
}

pub(super) fn write(lower_tuples: &[Rule], proofs: Vec<Node>) -> Node {
    step(ELEMENT, [rules("trs", lower_tuples)], proofs)
}
