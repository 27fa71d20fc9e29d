//! The tuples that end a phase, then the proofs of the upper and the lower problem.

use super::{Content, step};
use crate::certificate_xml::element::Result;
use crate::certificate_xml::node::{Node, rules};
use crate::proof::Step;
use crate::term::Rule;

pub(super) const ELEMENT: &str = "p:phases";

pub(super) fn read(content: &mut Content) -> Result<Step> {
    Ok(Step::Phases {
        cut: content.trs()?,
        upper: content.proof()?,
        lower: content.proof()?,
    })
}

pub(super) fn write(cut: &[Rule], proofs: Vec<Node>) -> Node {
    step(ELEMENT, [rules("trs", cut)], proofs)
}
