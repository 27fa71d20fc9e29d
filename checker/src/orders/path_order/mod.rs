//! POP* and small POP*.
//!
//! POP* is Definition 4.2 of Avanzini and Moser, *Dependency Pairs and Polynomial Path Orders*
//! (2009). Small POP* is the order with parameter substitution of Avanzini, Eguchi and Moser,
//! *A New Order-theoretic Characterisation of the Polytime Computable Functions* (2015).
//!
//! **Theorem** (5.9 and 5.11 of the first paper, with its split into defined symbols and
//! constructors for 5.13). Let every rule that can be applied at a position that the filtering
//! keeps decrease weakly. Let the arguments of start terms be normal forms, and let calls of the
//! counted symbols stand only below compound symbols, which keep all arguments and are equivalent
//! to nothing else. Then an innermost derivation has polynomially many strictly decreasing steps
//! at counted symbols.
//!
//! The paper's proof covers neither tuples that duplicate variables nor collapsed compound symbols
//! of one argument. Ours measures values by their depth, which duplication does not raise.
//! [`degree`] has it, with the degree, for the case that no counted symbol is collapsed.
//!
//! **Collapsed counted symbols**, under POP*. Call a node of a tree collapsed if its root is. Its
//! filtered left side is a pattern, which has no defined and no compound symbol. Only the subterm
//! clause applies to that, so the filtered right side is ≈ to a subterm of the pattern, and has no
//! such symbol either. Hence:
//!
//! 1. A collapsed node has at most one child, which is collapsed too and no deeper. After a strict
//!    decrease it is shallower. So such a chain has at most as many strict nodes as its first call
//!    has depth.
//! 2. The other nodes form the top of the tree, where collapsed calls are leaves. So [`degree`]
//!    bounds those that decrease strictly by a polynomial M. Only they can have several calls, at
//!    most k, so there are at most 1 + k·M chains.
//! 3. The bound of [`degree`] on the depth of results does not depend on which symbols count. On
//!    the way from the root to a chain, arguments get deeper only where the rank falls, and where
//!    the chain starts. Each time they stay within a polynomial, so they are within some D.
//!
//! That makes at most M + (1 + k·M)·D strict nodes. The checker claims no degree for this.
//!
//! ```text
//! f♯(x) → g♯(double(x), double(x))      g♯(s(x), y) → g♯(x, pair(y, y))
//! With g♯ collapsed to its first argument, f♯(x;) > double(x;) and s(x) > x.
//! The one chain starts at depth 2n. Its second argument grows exponentially, but is never read.
//! ```

mod compare;
mod degree;
mod instance;
#[cfg(test)]
pub(crate) mod tests;

pub use compare::Clause;
pub(crate) use instance::defined_symbols;

use crate::meter::{Meter, size_of};
use crate::violation::{Condition, Result, require};
use compare::Comparison;
use instance::Instance;
use popstar_schema::UpperBound;
use popstar_schema::proof::{PathOrder, PathOrderKind};
use popstar_schema::term::{Rule, Set, Symbol};
use thiserror::Error;

/// The work of filtering one node of a term.
const NODE: usize = 8;
/// The work that explaining a proof may take.
pub(crate) const EXPLANATION_BUDGET: usize = 100_000_000;

#[derive(Debug, Error)]
pub(crate) enum PathOrderViolation {
    #[error(
        "{0} is in the precedence, but counts as a constructor: it heads none of the rules to orient, or occurs inside a left side"
    )]
    RankedConstructor(Symbol),
    #[error("the defined symbol {0} is not in the precedence")]
    Unranked(Symbol),
    #[error("{0} is listed twice")]
    ListedTwice(Symbol),
    #[error("the positions given for {0} do not exist or do not ascend")]
    NoSuchPosition(Symbol),
    #[error("{0} and {1} are equivalent, but only one is recursive")]
    UnlikeRecursion(Symbol, Symbol),
    #[error("the filtering drops an argument of the compound symbol {0}")]
    FilteredCompound(Symbol),
    #[error("small POP* gives no degree if the marked symbol {0} is collapsed")]
    CollapsedMarkedSymbol(Symbol),
    #[error("{0} does not decrease strictly in the path order")]
    NoStrictDecrease(Rule),
    #[error("{0} does not decrease weakly in the path order")]
    NoWeakDecrease(Rule),
}

impl Condition for PathOrderViolation {}

/// What an order has to achieve. All rules are well-formed.
pub(crate) struct Demand<'a> {
    pub strict: Vec<&'a Rule>,
    pub weak: Vec<&'a Rule>,
    pub compounds: &'a Set<Symbol>,
    /// The roots of the strict rules and of all rules that lead to them.
    pub counted: Set<Symbol>,
}

/// Tests that the order meets the demand, and bounds the steps with its strict rules.
pub(crate) fn orient(order: &PathOrder, demand: &Demand, meter: &Meter) -> Result<UpperBound> {
    let rules = [&demand.strict[..], &demand.weak].concat();
    let (instance, filtered) = filter(order, &rules, demand.compounds, meter)?;
    let collapsed = demand
        .counted
        .iter()
        .find(|&&symbol| instance.collapses(symbol));
    if let (PathOrderKind::SmallPop, Some(&symbol)) = (order.kind, collapsed) {
        return Err(PathOrderViolation::CollapsedMarkedSymbol(symbol).into());
    }
    for (place, (&rule, &(lhs, rhs))) in rules.iter().zip(&filtered).enumerate() {
        let clause = Comparison::new(&instance, meter).at_least(lhs, rhs)?;
        if place < demand.strict.len() {
            require!(
                clause.is_some_and(|clause| clause != Clause::Equivalent),
                PathOrderViolation::NoStrictDecrease(rule.clone())
            );
        }
        require!(
            clause.is_some(),
            PathOrderViolation::NoWeakDecrease(rule.clone())
        );
    }
    match collapsed {
        Some(_) => Ok(UpperBound::Polynomial),
        None => degree::bound(&instance, &filtered, &demand.counted, meter),
    }
}

type FilteredRules = Vec<(instance::Id, instance::Id)>;

fn filter<'a>(
    order: &'a PathOrder,
    rules: &[&Rule],
    compounds: &'a Set<Symbol>,
    meter: &Meter,
) -> Result<(Instance<'a>, FilteredRules)> {
    meter.spend(size_of(rules.iter().copied()).saturating_mul(NODE))?;
    let mut instance = Instance::new(order, rules, compounds)?;
    let sides = |rule: &&Rule| Ok((instance.filter(&rule.lhs)?, instance.filter(&rule.rhs)?));
    let filtered = rules.iter().map(sides).collect::<Result<_>>()?;
    Ok((instance, filtered))
}

/// For each of `rules`, which are all that the order orients, why it decreases. No verdict
/// depends on this.
pub fn clauses(
    order: &PathOrder,
    rules: &[&Rule],
    compounds: &Set<Symbol>,
) -> Option<Vec<Option<Clause>>> {
    let meter = Meter::new(EXPLANATION_BUDGET);
    let (instance, filtered) = filter(order, rules, compounds, &meter).ok()?;
    let clause = |(lhs, rhs)| Comparison::new(&instance, &meter).at_least(lhs, rhs).ok();
    filtered.into_iter().map(clause).collect()
}
