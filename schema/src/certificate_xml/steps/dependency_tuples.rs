//! Each rule with its tuple, and the proof for the tuples.

use super::{Content, step};
use crate::certificate_xml::element::Result;
use crate::certificate_xml::node::Node;
use crate::certificate_xml::pairs::{self, Names};
use crate::proof::{Pairs, Step};

pub(super) const ELEMENT: &str = "dtTransformation";

const NAMES: Names = Names {
    strict: "strictDTs",
    weak: "weakDTs",
    entry: "ruleWithDT",
};

pub(super) fn read(content: &mut Content) -> Result<Step> {
    Ok(Step::DependencyTuples {
        pairs: pairs::read(content.reader, content.parts, &NAMES)?,
        next: content.proof()?,
    })
}

pub(super) fn write(pairs: &Pairs, proofs: Vec<Node>) -> Node {
    step(ELEMENT, pairs::write(pairs, &NAMES), proofs)
}
