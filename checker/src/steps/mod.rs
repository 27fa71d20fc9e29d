//! The steps of a proof of an upper bound, one file for each.

pub(crate) mod acyclic;
pub(crate) mod decomposition;
pub(crate) mod dependency_tuples;
pub(crate) mod direct;
pub(crate) mod empty;
pub(crate) mod heads;
pub(crate) mod inlining;
pub(crate) mod instantiation;
pub(crate) mod knowledge_propagation;
pub(crate) mod match_bounds;
pub(crate) mod narrowing;
pub(crate) mod non_applicable_rules;
pub(crate) mod paths;
pub(crate) mod phases;
pub(crate) mod predecessor_estimation;
pub(crate) mod ranking;
pub(crate) mod rule_shifting;
mod shared;
pub(crate) mod simplify_right_sides;
pub(crate) mod split;
#[cfg(test)]
mod tests;
pub(crate) mod unreachable;
pub(crate) mod usable_rules;
pub(crate) mod weak_dependency_pairs;
pub(crate) mod weak_innermost_pairs;
pub(crate) mod weak_suffix;
pub(crate) mod weight_gap;

pub(crate) use acyclic::acyclic;
pub(crate) use decomposition::decomposition;
pub(crate) use dependency_tuples::dependency_tuples;
pub(crate) use direct::direct;
pub(crate) use empty::empty;
pub(crate) use heads::heads;
pub(crate) use knowledge_propagation::knowledge_propagation;
pub(crate) use non_applicable_rules::non_applicable_rules;
pub(crate) use paths::paths;
pub(crate) use phases::phases;
pub(crate) use predecessor_estimation::predecessor_estimation;
pub(crate) use ranking::ranking;
pub(crate) use rule_shifting::rule_shifting;
pub(crate) use shared::transformation::transformation;
pub(crate) use simplify_right_sides::simplify_right_sides;
pub(crate) use split::split;
pub(crate) use unreachable::unreachable;
pub(crate) use usable_rules::usable_rules;
pub(crate) use weak_dependency_pairs::weak_dependency_pairs;
pub(crate) use weak_innermost_pairs::weak_innermost_pairs;
pub(crate) use weak_suffix::weak_suffix;
pub(crate) use weight_gap::weight_gap;

use crate::violation::Condition;
use itertools::Itertools;
use popstar_schema::term::{Rule, Symbol, Term, Var};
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

impl Condition for CpfViolation {}

#[derive(Debug, Error)]
pub(crate) enum PaperViolation {
    #[error("an order on the rules themselves must not filter arguments, as it does for {0}")]
    FilteringWithoutPairs(Symbol),
    #[error(
        "the root of {rule} counts as a constructor, so the rule must not create the redex {call}"
    )]
    ConstructorCreatesRedex { rule: Rule, call: Term },
    #[error("the marked or compound symbol {0} is not fresh")]
    NotFresh(Symbol),
    #[error("{0} has no pair")]
    MissingPair(Rule),
    #[error("{pair} is not the weak innermost dependency pair of {rule}")]
    WrongPair { rule: Rule, pair: Rule },
    #[error("there is no pair number {}", .0.saturating_add(1))]
    NoSuchPair(usize),
    #[error("no obligation covers the path through {}", .0.iter().format(", then "))]
    UncoveredPath(Vec<Rule>),
    #[error(
        "the pair {pair} duplicates {var}, so weights do not bound the steps with its usable rules"
    )]
    DuplicatingPair { pair: Rule, var: Var },
    #[error("{0} has two weights")]
    WeighedTwice(Symbol),
    #[error("the usable rule {0} does not decrease in the strongly linear interpretation")]
    NoWeightLost(Rule),
    #[error("a path order does not bound the steps with usable rules")]
    PathOrderCannotPay,
}

impl Condition for PaperViolation {}
