//! Each tuple with its shorter form, and the proof that follows.

use super::{Content, step};
use crate::certificate_xml::element::Result;
use crate::certificate_xml::node::{Node, block, line, rule};
use crate::proof::Step;
use crate::term::Rule;

pub(super) const ELEMENT: &str = "p:simplifyRightSides";

pub(super) fn read(content: &mut Content) -> Result<Step> {
    let reader = &mut *content.reader;
    let simplified = (content.parts.next("p:replacements")?).list_of("p:replacement", |sides| {
        Ok((reader.next_rule(sides)?, reader.next_rule(sides)?))
    })?;
    Ok(Step::SimplifyRightSides {
        simplified,
        next: content.proof()?,
    })
}

pub(super) fn write(simplified: &[(Rule, Rule)], proofs: Vec<Node>) -> Node {
    let entry = |(old, new): &(Rule, Rule)| line("p:replacement", [rule(old), rule(new)]);
    let entries = block("p:replacements", simplified.iter().map(entry));
    step(ELEMENT, [entries], proofs)
}
