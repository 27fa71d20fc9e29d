//! The rules that are not usable, and the proof for the rest.

use super::{Content, step};
use crate::certificate_xml::element::Result;
use crate::certificate_xml::node::{Node, rules};
use crate::proof::Step;
use crate::term::Rule;

pub(super) const ELEMENT: &str = "usableRules";

pub(super) fn read(content: &mut Content) -> Result<Step> {
    Ok(Step::UsableRules {
        removed: content
            .reader
            .rules(content.parts.next("nonUsableRules")?)?,
        next: content.proof()?,
    })
}

pub(super) fn write(removed: &[Rule], proofs: Vec<Node>) -> Node {
    step(ELEMENT, [rules("nonUsableRules", removed)], proofs)
}
