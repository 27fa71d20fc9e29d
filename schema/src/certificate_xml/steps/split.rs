//! Some strict rules, the proof that counts them, and the proof that counts the others.

use super::{Content, step};
use crate::certificate_xml::element::Result;
use crate::certificate_xml::node::{Node, rules};
use crate::proof::Step;
use crate::term::Rule;

pub(super) const ELEMENT: &str = "split";

pub(super) fn read(content: &mut Content) -> Result<Step> {
    Ok(Step::Split {
        rules: content.trs()?,
        first: content.proof()?,
        second: content.proof()?,
    })
}

pub(super) fn write(counted: &[Rule], proofs: Vec<Node>) -> Node {
    step(ELEMENT, [rules("trs", counted)], proofs)
}
