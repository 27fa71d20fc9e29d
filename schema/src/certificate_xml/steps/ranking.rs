//! A ranking function, the tuples that it shifts, and the proof that follows.

use super::{Content, step};
use crate::certificate_xml::element::Result;
use crate::certificate_xml::node::{Node, rules};
use crate::certificate_xml::ranking;
use crate::proof::{Ranking, Step};
use crate::term::Rule;

pub(super) const ELEMENT: &str = "p:ranking";

pub(super) fn read(content: &mut Content) -> Result<Step> {
    Ok(Step::Ranking {
        ranking: ranking::read(content.reader, content.parts)?,
        shifted: content.trs()?,
        next: content.proof()?,
    })
}

pub(super) fn write(ranking: &Ranking, shifted: &[Rule], proofs: Vec<Node>) -> Node {
    let mut parts = ranking::write(ranking);
    parts.push(rules("trs", shifted));
    step(ELEMENT, parts, proofs)
}
