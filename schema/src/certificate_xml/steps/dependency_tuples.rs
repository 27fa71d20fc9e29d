//! Each rule with its tuple, and the proof for the tuples.

use super::{Content, step};
use crate::certificate_xml::element::Result;
use crate::certificate_xml::node::{Node, signature};
use crate::certificate_xml::pairs::{self, Names};
use crate::certificate_xml::reader::symbols;
use crate::proof::{Pairs, Step};
use crate::term::Symbol;

pub(super) const ELEMENT: &str = "dtTransformation";

const INNER: &str = "p:innerSymbols";

const NAMES: Names = Names {
    strict: "strictDTs",
    weak: "weakDTs",
    entry: "ruleWithDT",
};

pub(super) fn read(content: &mut Content) -> Result<Step> {
    let inner = content.parts.optional(INNER).map(symbols).transpose()?;
    Ok(Step::DependencyTuples {
        inner: inner.unwrap_or_default(),
        pairs: pairs::read(content.reader, content.parts, &NAMES)?,
        next: content.proof()?,
    })
}

pub(super) fn write(inner: &[Symbol], pairs: &Pairs, proofs: Vec<Node>) -> Node {
    let inner = (!inner.is_empty()).then(|| signature(INNER, inner));
    let parts = inner.into_iter().chain(pairs::write(pairs, &NAMES));
    step(ELEMENT, parts, proofs)
}
