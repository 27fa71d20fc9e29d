//! The finest sorts under which the rules are well-sorted. They tell which symbols could stand in
//! for each other.

use super::{Functions, rules};
use crate::term::{Symbol, Var, View};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

pub(super) type Sort = u32;

pub(super) struct Sorts {
    /// The slot of each symbol's result. Those of its arguments follow it.
    slots: FxHashMap<Symbol, Sort>,
    sorts: Vec<Sort>,
}

impl Sorts {
    pub fn infer(functions: &Functions) -> Self {
        let (mut slots, mut count) = (FxHashMap::default(), 0);
        for symbol in rules(functions).flat_map(|rule| rule.symbols()) {
            slots.entry(symbol).or_insert_with(|| {
                let first = count;
                count += 1 + symbol.arity() as Sort;
                first
            });
        }
        let mut classes = UnionFind::new(count as usize);
        for (root, rules) in functions {
            for rule in rules {
                let mut variables: FxHashMap<Var, Sort> = FxHashMap::default();
                let mut pending = vec![(&rule.lhs, slots[root]), (&rule.rhs, slots[root])];
                while let Some((term, place)) = pending.pop() {
                    let own = match term.view() {
                        View::Var(var) => *variables.entry(var).or_insert(place),
                        View::App(symbol, args) => {
                            pending.extend(args.iter().zip(slots[&symbol] + 1..));
                            slots[&symbol]
                        }
                    };
                    classes.union(own, place);
                }
            }
        }
        let sorts = classes.into_labeling();
        Self { slots, sorts }
    }

    /// The sort of the result, then those of the arguments.
    pub fn of(&self, symbol: Symbol) -> &[Sort] {
        &self.sorts[self.slots[&symbol] as usize..][..=symbol.arity()]
    }
}
