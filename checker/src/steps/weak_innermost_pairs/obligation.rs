//! One obligation of widp or widg: some pairs P, part of them strict, and their usable rules U.
//!
//! **Theorem.** Let the strict pairs decrease strictly, and the rest of P and U weakly, in a path
//! order or in an interpretation that is strictly monotone at compound symbols. Then the order
//! bounds the steps with the strict pairs. The steps with U are bounded in one of two ways.
//!
//! - *By weights* (3.4 of the paper). U loses weight in a strongly linear interpretation, and P
//!   duplicates no variable. A step with P then adds a bounded weight, so the steps with U are
//!   linear in the size of the start term and in the steps with P. Theorem 5.13 omits the condition
//!   on P, and is false without it.
//! - *By the interpretation*, if U decreases strictly and it is strictly monotone wherever U applies.

use super::Pairs;
use crate::orders::interpretation::Algebra;
use crate::orders::path_order::{self, Demand};
use crate::rewriting::Estimator;
use crate::state::{Start, State};
use crate::violation::{Condition, Result, require};
use num_bigint::BigUint;
use popstar_schema::proof::{Interpretation, Order, PathObligation, UsableCost};
use popstar_schema::term::{Map, Rule, Symbol, Term, Var};
use popstar_schema::{StartSignature, UpperBound};
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum ObligationViolation {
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

impl Condition for ObligationViolation {}

pub(super) fn check(
    obligation: &PathObligation,
    pairs: &Pairs,
    state: &State,
    estimator: &Estimator,
) -> Result<UpperBound> {
    let meter = estimator.meter();
    let (mut strict, mut weak) = (pairs.at(&obligation.strict)?, pairs.at(&obligation.weak)?);
    let on_path = [&strict[..], &weak].concat();
    let usable = pairs.usable(&on_path, meter)?;
    let mut least = UpperBound::Degree(0);
    match (&obligation.usable_cost, &obligation.order) {
        _ if usable.is_empty() => {}
        (UsableCost::Weights(weights), _) => {
            check_weights(weights, &on_path, &usable)?;
            weak.extend(&usable);
            least = UpperBound::Degree(1);
        }
        (UsableCost::Order, Order::Interpretation(_)) => strict.extend(&usable),
        (UsableCost::Order, Order::Path(_)) => {
            return Err(ObligationViolation::PathOrderCannotPay.into());
        }
    }
    let counted = on_path.iter().filter_map(|pair| pair.lhs.root()).collect();
    let demand = Demand {
        strict,
        weak,
        compounds: &pairs.compounds,
        counted,
    };
    let bound = match &obligation.order {
        Order::Path(order) => path_order::orient(order, &demand, meter)?,
        Order::Interpretation(interpretation) => {
            let pays_for_usable = obligation.usable_cost == UsableCost::Order;
            interpret(interpretation, demand, pays_for_usable, state, estimator)?
        }
    };
    Ok(bound.max(least))
}

fn check_weights(listed: &[(Symbol, BigUint)], pairs: &[&Rule], usable: &[&Rule]) -> Result {
    for &pair in pairs {
        if let Some(var) = pair.duplicated_var() {
            return Err(ObligationViolation::DuplicatingPair {
                pair: pair.clone(),
                var,
            }
            .into());
        }
    }
    let mut weights = Map::default();
    for (symbol, weight) in listed {
        require!(
            weights.insert(*symbol, weight).is_none(),
            ObligationViolation::WeighedTwice(*symbol)
        );
    }
    let weigh = |term: &Term| -> BigUint {
        term.symbols()
            .filter_map(|symbol| weights.get(&symbol).copied())
            .sum()
    };
    for &rule in usable {
        require!(
            rule.duplicated_var().is_none() && weigh(&rule.lhs) > weigh(&rule.rhs),
            ObligationViolation::NoWeightLost(rule.clone())
        );
    }
    Ok(())
}

fn interpret(
    interpretation: &Interpretation,
    demand: Demand,
    pays_for_usable: bool,
    state: &State,
    estimator: &Estimator,
) -> Result<UpperBound> {
    let algebra = Algebra::new(interpretation, estimator.meter())?;
    for rule in demand.strict.iter().chain(&demand.weak) {
        if let Some(compound) = rule
            .rhs
            .root()
            .filter(|root| demand.compounds.contains(root))
        {
            (0..compound.arity())
                .try_for_each(|place| algebra.require_strictly_monotone(compound, place))?;
        }
        let mut pending = Vec::from_iter(if pays_for_usable {
            estimator.calls_of(rule)?
        } else {
            None
        });
        while let Some(calls) = pending.pop() {
            for (place, below) in calls.args {
                algebra.require_strictly_monotone(calls.symbol, place)?;
                pending.push(below);
            }
        }
    }
    demand
        .strict
        .iter()
        .try_for_each(|rule| algebra.require_strict(rule))?;
    demand
        .weak
        .iter()
        .try_for_each(|rule| algebra.require_weak(rule))?;
    // A start term with any other root takes no step with these pairs.
    let constructors = state.start.below_root().clone();
    estimator.meter().spend(constructors.len())?;
    let start = Start::Basic(StartSignature {
        constructors,
        defined: demand.counted,
    });
    Ok(UpperBound::Degree(algebra.degree(&start)?))
}
