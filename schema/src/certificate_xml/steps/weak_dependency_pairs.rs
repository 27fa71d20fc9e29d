//! The compound symbols, each rule with its pair, and the proof for the pairs.

use super::{Content, step};
use crate::certificate_xml::element::Result;
use crate::certificate_xml::node::{Node, signature};
use crate::certificate_xml::pairs::{self, Names};
use crate::certificate_xml::reader::symbols;
use crate::proof::{Pairs, Step};
use crate::term::Symbol;

pub(super) const ELEMENT: &str = "wdpTransformation";

const NAMES: Names = Names {
    strict: "strictWDPs",
    weak: "weakWDPs",
    entry: "ruleWithWDP",
};

pub(super) fn read(content: &mut Content) -> Result<Step> {
    Ok(Step::WeakDependencyPairs {
        compounds: symbols(content.parts.next("compoundSymbols")?)?,
        pairs: pairs::read(content.reader, content.parts, &NAMES)?,
        next: content.proof()?,
    })
}

pub(super) fn write(compounds: &[Symbol], pairs: &Pairs, proofs: Vec<Node>) -> Node {
    let compounds = [signature("compoundSymbols", compounds)];
    step(
        ELEMENT,
        compounds.into_iter().chain(pairs::write(pairs, &NAMES)),
        proofs,
    )
}
