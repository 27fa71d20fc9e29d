//! The kind of a transformation, the tuple, its replacements, and the proof that follows.

use super::{Content, inlining, instantiation, narrowing, step};
use crate::certificate_xml::element::{Element, Result};
use crate::certificate_xml::node::{Node, rule, rules};
use crate::proof::{Step, Transformation};
use crate::term::Rule;

pub(super) const ELEMENT: &str = "p:transformation";

pub(super) fn read(content: &mut Content) -> Result<Step> {
    Ok(Step::Transformation {
        kind: read_kind(content.parts.any("a kind of transformation")?)?,
        tuple: content.reader.next_rule(content.parts)?,
        replacements: content.trs()?,
        next: content.proof()?,
    })
}

fn read_kind(element: Element) -> Result<Transformation> {
    element.parse(|parts| match &*element.name() {
        narrowing::ELEMENT => narrowing::read(parts),
        inlining::ELEMENT => inlining::read(parts),
        instantiation::ELEMENT => instantiation::read(parts),
        _ => Err(element.unsupported("transformation")),
    })
}

pub(super) fn write(
    kind: &Transformation,
    tuple: &Rule,
    replacements: &[Rule],
    proofs: Vec<Node>,
) -> Node {
    let kind = match kind {
        Transformation::Narrowing { call } => narrowing::write(*call),
        Transformation::Inlining {
            call,
            position,
            stuck,
        } => inlining::write(*call, position, *stuck),
        Transformation::Instantiation { start_symbol } => instantiation::write(*start_symbol),
    };
    step(
        ELEMENT,
        [kind, rule(tuple), rules("trs", replacements)],
        proofs,
    )
}
