//! An interpretation, the rules that it shifts, and the proof that follows.

use super::{Content, step};
use crate::certificate_xml::element::Result;
use crate::certificate_xml::interpretation;
use crate::certificate_xml::node::{Node, rules};
use crate::proof::{Interpretation, Step};
use crate::term::Rule;

pub(super) const ELEMENT: &str = "p:weightGap";

pub(super) fn read(content: &mut Content) -> Result<Step> {
    Ok(Step::WeightGap {
        interpretation: interpretation::read(
            content.reader,
            content.parts.next("interpretation")?,
        )?,
        shifted: content.trs()?,
        next: content.proof()?,
    })
}

pub(super) fn write(interpretation: &Interpretation, shifted: &[Rule], proofs: Vec<Node>) -> Node {
    let parts = [interpretation::write(interpretation), rules("trs", shifted)];
    step(ELEMENT, parts, proofs)
}
