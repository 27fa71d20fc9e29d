//! The steps of the Certification Problem Format, but for match-bounds. The conditions are those
//! of Avanzini, Sternagel and Thiemann, *Certification of Complexity Proofs using CeTA* (2015).

mod dependency_tuples;
mod non_applicable_rules;
mod pairs;
mod rule_shifting;
mod split;
mod usable_rules;
mod weak_dependency_pairs;

pub(crate) use dependency_tuples::dependency_tuples;
pub(crate) use non_applicable_rules::non_applicable_rules;
pub(crate) use rule_shifting::rule_shifting;
pub(crate) use split::split;
pub(crate) use usable_rules::usable_rules;
pub(crate) use weak_dependency_pairs::weak_dependency_pairs;

use crate::state::State;
use crate::violation::Result;
use popstar_schema::term::{Rule, Symbol, Term};
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum CpfViolation {
    #[error("the strict rule {0} is left")]
    StrictRuleLeft(Rule),
    #[error("{0} may apply: its left side has normal arguments")]
    Applicable(Rule),
    #[error("{0} applies to a start term, but is not among the usable rules")]
    StartRuleNotUsable(Rule),
    #[error("{callee} may apply after {caller}, but is not among the usable rules")]
    CalledRuleNotUsable { caller: Rule, callee: Rule },
    #[error("{0} is not among the usable rules, but all symbols of its left side can occur")]
    SymbolsOccur(Rule),
    #[error("no strict pair is listed for {0}")]
    NoStrictPair(Rule),
    #[error("no weak pair is listed for {0}")]
    NoWeakPair(Rule),
    #[error("the left side of the pair {pair} is not the marked left side of {rule}")]
    WrongLeftSide { rule: Rule, pair: Rule },
    #[error("the right side of the pair {pair} does not hold exactly the calls of {rule}")]
    WrongRightSide { rule: Rule, pair: Rule },
    #[error("{0} is added to the strategy, but its root is not a new symbol")]
    BlocksOldTerms(Term),
    #[error("{0} has a rule, but is not among the defined symbols of start terms")]
    NotAStartSymbol(Symbol),
    #[error("{0} has a rule, but is among the constructors of start terms")]
    DefinedConstructor(Symbol),
    #[error("the marked symbol {0} already occurs in the problem")]
    MarkNotFresh(Symbol),
    #[error("{0} counts as a compound symbol, but is a defined or marked one")]
    CompoundNotFresh(Symbol),
}

/// A problem without strict rules costs nothing.
pub(crate) fn empty(state: &State) -> Result {
    match state.strict.first() {
        Some(rule) => Err(CpfViolation::StrictRuleLeft(rule.clone()).into()),
        None => Ok(()),
    }
}

#[cfg(test)]
mod tests;
