//! An order, the rules that it shifts, perhaps the usable rules, and the proof that follows.

use super::{Content, step};
use crate::certificate_xml::element::Result;
use crate::certificate_xml::node::{Node, rules};
use crate::certificate_xml::order;
use crate::proof::{Order, Step};
use crate::term::Rule;

pub(super) const ELEMENT: &str = "ruleShifting";

pub(super) fn read(content: &mut Content) -> Result<Step> {
    Ok(Step::RuleShifting {
        order: order::read(content.reader, content.parts)?,
        shifted: content.trs()?,
        usable: (content.parts.optional("usableRules"))
            .map(|usable| content.reader.rules(usable))
            .transpose()?,
        next: content.proof()?,
    })
}

pub(super) fn write(
    order: &Order,
    shifted: &[Rule],
    usable: Option<&[Rule]>,
    proofs: Vec<Node>,
) -> Node {
    let parts = [order::write(order), rules("trs", shifted)];
    let usable = usable.map(|usable| rules("usableRules", usable));
    step(ELEMENT, parts.into_iter().chain(usable), proofs)
}
