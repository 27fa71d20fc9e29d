//! Each rule with its pair, and the obligations of the method widp or widg.

use super::Content;
use crate::certificate_xml::element::{Children, Element, Result};
use crate::certificate_xml::node::{self, Node, about_symbol, block, empty, line, text};
use crate::certificate_xml::order;
use crate::certificate_xml::pairs::{read_list, write_list};
use crate::certificate_xml::reader::{Reader, symbol};
use crate::proof::{PathObligation, Step, UsableCost, WeakInnermostPairs};

pub(super) const ELEMENT: &str = "p:weakInnermostPairs";
const ENTRY: &str = "ruleWithWDP";

pub(super) fn write(proof: &WeakInnermostPairs) -> Node {
    let pairs = write_list("p:pairs", ENTRY, &proof.pairs);
    let obligations = proof.obligations.iter().map(write_obligation);
    let parts = std::iter::once(pairs).chain(obligations);
    block(ELEMENT, parts)
}

fn write_obligation(obligation: &PathObligation) -> Node {
    let pairs = |name, pairs: &[usize]| line(name, pairs.iter().map(|&i| node::index("p:pair", i)));
    let usable_cost = match &obligation.usable_cost {
        UsableCost::Weights(weights) => {
            let entries = (weights.iter()).map(|(symbol, weight)| {
                about_symbol("p:weight", *symbol, [text("integer", weight)])
            });
            block("p:weights", entries)
        }
        UsableCost::Order => empty("p:usableRulesDecrease"),
    };
    let parts = [
        pairs("p:strictPairs", &obligation.strict),
        pairs("p:weakPairs", &obligation.weak),
        order::write(&obligation.order),
        usable_cost,
    ];
    block("p:obligation", parts)
}

pub(super) fn read(content: &mut Content) -> Result<Step> {
    let Content { reader, parts } = content;
    Ok(Step::WeakInnermostPairs(WeakInnermostPairs {
        pairs: read_list(reader, parts.next("p:pairs")?, ENTRY)?,
        obligations: parts.rest(|obligation| {
            (obligation.named("p:obligation")?).parse(|parts| read_obligation(reader, parts))
        })?,
    }))
}

fn read_obligation(reader: &Reader, parts: &mut Children) -> Result<PathObligation> {
    let pairs = |list: Element| list.list(|pair| pair.named("p:pair")?.index());
    let weight = |parts: &mut Children| Ok((symbol(parts)?, parts.next("integer")?.number()?));
    Ok(PathObligation {
        strict: pairs(parts.next("p:strictPairs")?)?,
        weak: pairs(parts.next("p:weakPairs")?)?,
        order: order::read(reader, parts)?,
        usable_cost: if parts.flag("p:usableRulesDecrease")? {
            UsableCost::Order
        } else {
            UsableCost::Weights(parts.next("p:weights")?.list_of("p:weight", weight)?)
        },
    })
}
