//! For each branch, its tuples and its proof.

use super::Content;
use crate::certificate_xml::element::Result;
use crate::certificate_xml::node::{Node, block, rules};
use crate::proof::Step;
use crate::term::Rule;

pub(super) const ELEMENT: &str = "p:paths";

pub(super) fn read(content: &mut Content) -> Result<Step> {
    let reader = &mut *content.reader;
    let branches = content.parts.rest(|path| {
        path.named("p:path")?.parse(|parts| {
            let mut branch = Content { reader, parts };
            Ok((branch.trs()?, *branch.proof()?))
        })
    })?;
    Ok(Step::Paths { branches })
}

pub(super) fn write(branches: &[(Vec<Rule>, Step)], proofs: Vec<Node>) -> Node {
    let path = |((tuples, _), proof): (&(Vec<Rule>, Step), Node)| {
        block("p:path", [rules("trs", tuples), proof])
    };
    block(ELEMENT, branches.iter().zip(proofs).map(path))
}
