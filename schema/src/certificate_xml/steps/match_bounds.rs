//! An automaton for all rules, or one with the rules that it shifts and the proof that follows.

use super::{Content, step};
use crate::certificate_xml::automaton;
use crate::certificate_xml::element::{Element, Result};
use crate::certificate_xml::node::{Node, rules};
use crate::proof::{MatchBounds, Step};
use crate::term::Rule;

pub(super) const ELEMENT: &str = "bounds";
pub(super) const RELATIVE: &str = "relativeBounds";

/// The automaton is the step's whole element, not a part of its content.
pub(super) fn read(element: Element) -> Result<Step> {
    automaton::read(element).map(Step::MatchBounds)
}

pub(super) fn write(bounds: &MatchBounds) -> Node {
    automaton::write(bounds)
}

pub(super) fn read_relative(content: &mut Content) -> Result<Step> {
    Ok(Step::RelativeMatchBounds {
        bounds: automaton::read(content.parts.next(ELEMENT)?)?,
        shifted: content.trs()?,
        next: content.proof()?,
    })
}

pub(super) fn write_relative(bounds: &MatchBounds, shifted: &[Rule], proofs: Vec<Node>) -> Node {
    step(RELATIVE, [write(bounds), rules("trs", shifted)], proofs)
}
