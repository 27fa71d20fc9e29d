//! The degree of an instance that orients its rules weakly and collapses no counted symbol.
//!
//! Measure a value by the depth of its filtered form, where a call that is stuck has depth 0. Rules
//! of constructors and of collapsed symbols never raise that depth. Let N bound the normal arguments
//! of a call. A right side holds at most one call of its own rank, whose normal arguments are no
//! deeper, so the calls of one rank form a chain. Leaving aside steps between equivalent terms,
//! which are not counted, the chain has O(N) links if the normal arguments fall in the product
//! order, and O(N^k) if k of them fall as a multiset: there are no more multisets.
//!
//! **Small POP\***. Lower calls have normal arguments within N too. So each recursive rank
//! multiplies the number of calls by O(N), and ranks without counted symbols add none that count.
//!
//! **POP\***. A normal argument may be computed, so results need a bound as well. By induction on
//! the rank, a call takes O(N^cost) counted steps and returns a value that is O(N^depth) deeper than
//! its safe arguments. Safe arguments never grow along a chain, and the result of a recursive call
//! goes to safe positions only, so what each link adds to it adds up. This bound is not from the paper.

use super::compare::Comparison;
use super::instance::{Id, Instance, Node};
use crate::meter::Meter;
use crate::violation::Result;
use itertools::Itertools;
use popstar_schema::UpperBound;
use popstar_schema::proof::PathOrderKind;
use popstar_schema::term::{Map, Set, Symbol};
use std::collections::BTreeMap;

/// Bounds the strictly decreasing steps with the `rules` of `counted` symbols. The rules of other
/// symbols must not call those.
pub(super) fn bound(
    instance: &Instance,
    rules: &[(Id, Id)],
    counted: &Set<Symbol>,
    meter: &Meter,
) -> Result<UpperBound> {
    let degree = match instance.kind {
        PathOrderKind::SmallPop => {
            let recursive = instance
                .statuses
                .values()
                .filter(|status| status.recursive && counted.contains(&status.symbol));
            recursive.map(|status| status.rank).unique().count()
        }
        PathOrderKind::Pop => Ranks {
            instance,
            counted,
            lower: Map::default(),
        }
        .degree(rules, meter)?,
    };
    Ok(u32::try_from(degree).map_or(UpperBound::Polynomial, UpperBound::Degree))
}

/// Exponents of N. They saturate, far above any degree that is reported.
#[derive(Clone, Copy, Default)]
struct Exponents {
    cost: usize,
    depth: usize,
    /// For a term with a recursive call: what the term adds to the depth of that call's result.
    /// The other two leave the call out.
    around_call: Option<usize>,
}

struct Ranks<'a> {
    instance: &'a Instance<'a>,
    counted: &'a Set<Symbol>,
    lower: Map<u32, Exponents>,
}

impl Ranks<'_> {
    fn degree(mut self, rules: &[(Id, Id)], meter: &Meter) -> Result<usize> {
        let mut by_rank: BTreeMap<u32, Vec<(&Node, Id)>> = BTreeMap::new();
        for &(lhs, rhs) in rules {
            let lhs = self.instance.node(lhs);
            if let Some(rank) = lhs.rank() {
                by_rank.entry(rank).or_default().push((lhs, rhs));
            }
        }
        let mut degree = 0;
        for (rank, rules) in by_rank {
            let links = self.links(rank, &rules, meter)?;
            let mut total = Exponents {
                depth: 1,
                ..Exponents::default()
            };
            for &(_, rhs) in &rules {
                let Exponents {
                    mut cost,
                    mut depth,
                    around_call,
                } = self.exponents(rank, rhs);
                if let Some(added) = around_call {
                    cost = cost.saturating_add(links);
                    depth = depth.max(added.saturating_add(links));
                }
                total.cost = total.cost.max(cost);
                total.depth = total.depth.max(depth);
            }
            if rules.iter().any(|(lhs, _)| self.is_counted(lhs)) {
                degree = degree.max(total.cost);
            }
            self.lower.insert(rank, total);
        }
        Ok(degree)
    }

    fn is_counted(&self, node: &Node) -> bool {
        node.symbol
            .is_some_and(|symbol| self.counted.contains(&symbol))
    }

    /// The exponent of the length of a chain of calls within `rank`.
    fn links(&self, rank: u32, rules: &[(&Node, Id)], meter: &Meter) -> Result<usize> {
        let mut links = 0;
        for &(lhs, rhs) in rules {
            let mut comparison = Comparison::new(self.instance, meter);
            match self.recursive_call(rank, rhs) {
                Some(call) if !comparison.differ(&lhs.normal, &call.normal) => {}
                Some(call) if comparison.product_at_least(&lhs.normal, &call.normal)? => links = 1,
                Some(_) => {
                    return Ok(rules
                        .iter()
                        .map(|(lhs, _)| lhs.normal.len())
                        .fold(1, usize::max));
                }
                None => {}
            }
        }
        Ok(links)
    }

    fn recursive_call(&self, rank: u32, term: Id) -> Option<&Node> {
        let node = self.instance.node(term);
        let below = || node.args().find_map(|arg| self.recursive_call(rank, arg));
        Some(node)
            .filter(|node| node.rank() == Some(rank))
            .or_else(below)
    }

    fn exponents(&self, rank: u32, term: Id) -> Exponents {
        let node = self.instance.node(term);
        if node.rank() == Some(rank) {
            return Exponents {
                around_call: Some(0),
                ..Exponents::default()
            };
        }
        let (mut total, mut input) = (Exponents::default(), 1);
        for arg in node.normal.iter().map(|&arg| self.exponents(rank, arg)) {
            total.cost = total.cost.max(arg.cost);
            input = input.max(arg.depth);
        }
        let root = node
            .rank()
            .map_or_else(Exponents::default, |rank| self.lower[&rank]);
        let added = root.depth.saturating_mul(input);
        total.depth = added;
        if self.is_counted(node) {
            total.cost = total.cost.max(root.cost.saturating_mul(input));
        }
        for arg in node.safe.iter().map(|&arg| self.exponents(rank, arg)) {
            total.cost = total.cost.max(arg.cost);
            total.depth = total.depth.max(arg.depth);
            total.around_call = total
                .around_call
                .max(arg.around_call.map(|inner| inner.max(added)));
        }
        total
    }
}
