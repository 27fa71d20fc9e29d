//! What an order has to achieve, whichever kind of order it is.

use crate::rewriting::{ReplacementMap, System};
use popstar_schema::StartSignature;
use popstar_schema::proof::Order;
use popstar_schema::term::{Rule, Set, Symbol};

pub(crate) struct Orientation<'a> {
    /// Each must decrease strictly.
    pub required: Vec<Rule>,
    /// Each must decrease weakly and, if there are any, at least one strictly.
    pub candidates: Vec<Rule>,
    /// Each must decrease weakly.
    pub weak: Vec<Rule>,
    /// Ordinary rules, which must decrease weakly only if they are usable from the rules above
    /// through arguments that the order regards.
    pub if_usable: Option<&'a System>,
    /// The symbols that collect the calls of a pair. They keep all their arguments.
    pub compounds: Set<Symbol>,
    /// The other positions at which the order must be strictly monotone.
    pub monotone: ReplacementMap,
    /// The start terms, whose values must be bounded.
    pub signature: &'a StartSignature,
}

/// An order that achieves an [`Orientation`].
#[derive(Clone, Debug)]
pub(crate) struct Oriented {
    pub order: Order,
    /// The bound that the checker computes for the order.
    pub bound: popstar_schema::UpperBound,
    /// The candidates that decrease strictly.
    pub decreasing: Vec<Rule>,
    /// The rules of `if_usable` that are usable and decrease weakly.
    pub usable: Vec<Rule>,
}

impl Orientation<'_> {
    /// Whether a path order counts the steps at this symbol: it is a start symbol, or the root of
    /// a tuple.
    pub(crate) fn counts(&self, symbol: Symbol) -> bool {
        symbol.marks() > 0 || self.signature.defined.contains(&symbol)
    }

    /// The rules that must decrease in any case.
    pub(crate) fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.required
            .iter()
            .chain(&self.candidates)
            .chain(&self.weak)
    }
}
