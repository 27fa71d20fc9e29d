//! The claims about single functions.

use super::element::{Element, Result};
use super::node::{Node, block, symbol_name, text};
use super::reader::{Reader, symbol};
use super::{claim, lower};
use crate::proof::FunctionClaim;

/// A `p:functions`, unless there are none.
pub(super) fn write(claims: &[FunctionClaim]) -> Option<Node> {
    let function = |it: &FunctionClaim| {
        let parts = [
            symbol_name(it.function),
            text("arity", it.function.arity()),
            claim::write(it.claim),
        ];
        block(
            "p:function",
            parts.into_iter().chain(it.lower.as_ref().map(lower::write)),
        )
    };
    (!claims.is_empty()).then(|| block("p:functions", claims.iter().map(function)))
}

pub(super) fn read(reader: &mut Reader, element: Element) -> Result<Vec<FunctionClaim>> {
    element.list_of("p:function", |parts| {
        let (function, claim) = (symbol(parts)?, claim::read(parts.next("answer")?)?);
        let lower = parts.optional("p:lowerBoundProof");
        Ok(FunctionClaim {
            function,
            claim,
            lower: lower.map(|proof| lower::read(reader, proof)).transpose()?,
        })
    })
}
