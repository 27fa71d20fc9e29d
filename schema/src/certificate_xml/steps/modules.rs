//! The dispatchers, and for each module its functions and its proof.

use super::Content;
use crate::certificate_xml::element::Result;
use crate::certificate_xml::node::{Node, block, signature};
use crate::certificate_xml::reader::symbols;
use crate::proof::{Module, Step};
use crate::term::Symbol;

pub(super) const ELEMENT: &str = "p:modules";

pub(super) fn read(content: &mut Content) -> Result<Step> {
    let dispatchers = symbols(content.parts.next("p:dispatchers")?)?;
    let reader = &mut *content.reader;
    let modules = content.parts.rest(|module| {
        module.named("p:module")?.parse(|parts| {
            let functions = symbols(parts.next("signature")?)?;
            let proof = *Content { reader, parts }.proof()?;
            Ok(Module { functions, proof })
        })
    })?;
    Ok(Step::Modules {
        modules,
        dispatchers,
    })
}

pub(super) fn write(modules: &[Module], dispatchers: &[Symbol], proofs: Vec<Node>) -> Node {
    let module = |(module, proof): (&Module, Node)| {
        block(
            "p:module",
            [signature("signature", &module.functions), proof],
        )
    };
    let dispatchers = [signature("p:dispatchers", dispatchers)].into_iter();
    block(
        ELEMENT,
        dispatchers.chain(modules.iter().zip(proofs).map(module)),
    )
}
