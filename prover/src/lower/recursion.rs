//! Which symbols can take part in a loop.

use super::rules::{IndexedRule, Rules};
use crate::rewriting::components::{Algorithm, components};
use popstar_schema::term::{Map, Set, Symbol};

pub(super) struct Recursion {
    /// The component of each symbol that can call itself.
    component: Map<Symbol, usize>,
    /// The symbols that can lead to a strict step.
    costly: Set<Symbol>,
    /// The symbols that lead to a loop on which no start term lies.
    entrances: Set<Symbol>,
    /// The symbols that lead to a loop that can lead to a strict step.
    callers: Set<Symbol>,
}

impl Recursion {
    pub(super) fn of(rules: &Rules) -> Self {
        let with_callers = |mut symbols: Set<Symbol>| {
            let mut done = 0;
            while let Some(&symbol) = symbols.get_index(done) {
                symbols.extend(rules.callers(symbol));
                done += 1;
            }
            symbols
        };
        let has_strict_rule = |&symbol: &Symbol| rules.defining(symbol).any(|rule| rule.strict);
        let costly = with_callers(rules.defined().filter(has_strict_rule).collect());
        let mut component = Map::default();
        let groups = components(
            &rules.defined().collect(),
            |symbol| rules.callers(symbol),
            Algorithm::Kosaraju,
        );
        for (index, group) in groups.iter().enumerate() {
            if group.len() > 1 || rules.callers(group[0]).any(|caller| caller == group[0]) {
                component.extend(group.iter().map(|&symbol| (symbol, index)));
            }
        }
        let needs_entry = |&symbol: &Symbol| {
            let is_basic = |rule: IndexedRule| rules.has_constructor_args(&rule.original.lhs);
            costly.contains(&symbol)
                && !(rules.is_start_symbol(symbol) && rules.defining(symbol).all(is_basic))
        };
        let entrances = with_callers(component.keys().copied().filter(needs_entry).collect());
        let loops = component.keys().copied().filter(|it| costly.contains(it));
        Self {
            callers: with_callers(loops.collect()),
            component,
            costly,
            entrances,
        }
    }

    pub(super) fn costly_loop_callers(&self) -> impl Iterator<Item = Symbol> {
        self.callers.iter().copied()
    }

    pub(super) fn is_recursive(&self, symbol: Symbol) -> bool {
        self.component.contains_key(&symbol)
    }

    pub(super) fn call_each_other(&self, first: Symbol, second: Symbol) -> bool {
        self.is_recursive(first) && self.component.get(&first) == self.component.get(&second)
    }

    /// Whether a call of `symbol` can bring a derivation from `start` closer to a loop.
    pub(super) fn leads_on(&self, start: Symbol, symbol: Symbol) -> bool {
        (self.costly.contains(&start) && self.call_each_other(start, symbol))
            || self.entrances.contains(&symbol)
    }
}
