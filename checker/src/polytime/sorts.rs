//! Sorted signatures.

use super::PolytimeViolation as Violation;
use crate::violation::{Result, require};
use popstar_schema::proof::{Sorting, SymbolSort};
use popstar_schema::term::{Map, Rule, Symbol, View};

/// One type for each listed symbol, and one rank for each sort in a type.
pub(super) struct Signature<'a> {
    types: Map<Symbol, &'a SymbolSort>,
    ranks: Map<&'a String, u32>,
}

impl<'a> Signature<'a> {
    pub(super) fn new(sorting: &'a Sorting, declared: &[SymbolSort]) -> Result<Self> {
        let (mut types, mut ranks) = (Map::default(), Map::default());
        for (sort, rank) in &sorting.ranks {
            require!(
                ranks.insert(sort, *rank).is_none(),
                Violation::Rank(sort.clone())
            );
        }
        for typing @ SymbolSort {
            symbol,
            args,
            result,
        } in &sorting.symbols
        {
            require!(
                types.insert(*symbol, typing).is_none() && args.len() == symbol.arity(),
                Violation::Type(*symbol)
            );
            for sort in args.iter().chain([result]) {
                require!(ranks.contains_key(sort), Violation::Rank(sort.clone()));
            }
        }
        for typing in declared {
            require!(
                types.get(&typing.symbol) == Some(&typing),
                Violation::NotAsDeclared(typing.symbol)
            );
        }
        Ok(Self { types, ranks })
    }

    fn type_of(&self, symbol: Symbol) -> Result<&'a SymbolSort> {
        Ok(self.types.get(&symbol).ok_or(Violation::Type(symbol))?)
    }

    /// Both sides have one sort, and each variable has one sort throughout.
    pub(super) fn require_well_sorted(&self, rule: &Rule) -> Result {
        let mut pending = Vec::new();
        if let Some(root) = rule.lhs.root() {
            let sort = &self.type_of(root)?.result;
            pending.extend([(&rule.rhs, sort), (&rule.lhs, sort)]);
        }
        let mut variables = Map::default();
        while let Some((term, expected)) = pending.pop() {
            let sort = match term.view() {
                View::Var(var) => *variables.entry(var).or_insert(expected),
                View::App(symbol, args) => {
                    let typing = self.type_of(symbol)?;
                    pending.extend(args.iter().zip(&typing.args));
                    &typing.result
                }
            };
            require!(
                sort == expected,
                Violation::IllSorted {
                    rule: rule.clone(),
                    term: term.clone()
                }
            );
        }
        Ok(())
    }

    /// Positions count, not sorts: `node(Tree, Tree)` is not simple.
    pub(super) fn require_simple(&self, constructor: &SymbolSort) -> Result {
        let rank = self.ranks[&constructor.result];
        let high: Vec<u32> = constructor
            .args
            .iter()
            .map(|sort| self.ranks[sort])
            .filter(|&arg| arg >= rank)
            .collect();
        require!(
            high.is_empty() || high == [rank],
            Violation::NotSimple(constructor.symbol)
        );
        Ok(())
    }
}
