//! The weight gap principle (Hirokawa and Moser, *Automated Complexity Analysis Based on the
//! Dependency Pair Method*, 2008; for relative rules, Zankl and Korp, *Modular Complexity Analysis
//! via Relative Complexity*, 2010).
//!
//! Let contexts pass on every change of weight as it is. If steps with Δ lower the weight, weak
//! steps never raise it, and the other strict steps raise it by at most γ, then
//! #Δ ≤ weight(start) + γ·#(S∖Δ). So Δ may become weak. Its bound rests on the rest of the
//! proof, so it does not enter K.

use crate::meter::Meter;
use crate::orders::interpretation::{Algebra, Decrease, Uses};
use crate::orders::replacement_map::ReplacementMap;
use crate::state::State;
use crate::violation::{Condition, Result, require};
use popstar_schema::UpperBound;
use popstar_schema::proof::Interpretation;
use popstar_schema::term::{Rule, Symbol};
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum WeightGapViolation {
    #[error("{symbol} does not pass on the weight of argument {} as it is", place + 1)]
    NotAdditive { symbol: Symbol, place: usize },
    #[error("the shifted rule {0} does not lower the weight")]
    NotLowered(Rule),
    #[error("the weak rule {0} may raise the weight")]
    Raised(Rule),
    #[error("{0} may raise the weight by more than a constant")]
    UnboundedGap(Rule),
}

impl Condition for WeightGapViolation {}

pub(crate) fn weight_gap(
    interpretation: &Interpretation,
    shifted: &[Rule],
    state: &mut State,
    meter: &Meter,
) -> Result<UpperBound> {
    let shifted = state.select_strict(shifted)?;
    state.require_well_formed()?;
    let algebra = Algebra::new(interpretation, meter)?;
    let replacing = ReplacementMap::of_all_rules(state, &state.estimator(meter)?)?;
    for (symbol, place) in replacing.positions() {
        require!(
            algebra.uses(symbol, place) == Uses::Additively,
            WeightGapViolation::NotAdditive { symbol, place }
        );
    }
    for rule in state.rules() {
        let (needed, violation): (_, fn(Rule) -> _) = if shifted.contains(rule) {
            (Decrease::Strict, WeightGapViolation::NotLowered)
        } else if state.weak.contains(rule) {
            (Decrease::Weak, WeightGapViolation::Raised)
        } else {
            (Decrease::UpToConstant, WeightGapViolation::UnboundedGap)
        };
        require!(
            algebra.compare_weights(rule)? >= needed,
            violation(rule.clone())
        );
    }
    let degree = algebra.degree(&state.start)?;
    state.weaken(&shifted);
    Ok(UpperBound::Degree(degree))
}
