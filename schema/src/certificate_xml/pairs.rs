//! Rules with their dependency tuples or pairs.

use super::element::{Children, Element, Result};
use super::node::{self, Node, block, line, rule};
use super::reader::Reader;
use crate::proof::{PairedRule, Pairs};

/// The element names of one of CPF's two transformations.
pub(super) struct Names {
    pub strict: &'static str,
    pub weak: &'static str,
    pub entry: &'static str,
}

pub(super) fn write(pairs: &Pairs, names: &Names) -> [Node; 3] {
    [
        write_list(names.strict, names.entry, &pairs.strict),
        write_list(names.weak, names.entry, &pairs.weak),
        block("innermostLhss", pairs.innermost_lhss.iter().map(node::term)),
    ]
}

pub(super) fn write_list(name: &'static str, entry: &'static str, pairs: &[PairedRule]) -> Node {
    let entry = |paired: &PairedRule| line(entry, [rule(&paired.rule), rule(&paired.pair)]);
    block(name, pairs.iter().map(entry))
}

pub(super) fn read(reader: &mut Reader, parts: &mut Children, names: &Names) -> Result<Pairs> {
    Ok(Pairs {
        strict: read_list(reader, parts.next(names.strict)?, names.entry)?,
        weak: read_list(reader, parts.next(names.weak)?, names.entry)?,
        innermost_lhss: parts.next("innermostLhss")?.list(|lhs| reader.term(lhs))?,
    })
}

pub(super) fn read_list(
    reader: &mut Reader,
    element: Element,
    entry: &str,
) -> Result<Vec<PairedRule>> {
    element.list_of(entry, |parts| {
        Ok(PairedRule {
            rule: reader.next_rule(parts)?,
            pair: reader.next_rule(parts)?,
        })
    })
}
