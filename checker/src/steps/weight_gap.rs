//! The weight gap principle (Hirokawa and Moser, *Automated Complexity Analysis Based on the
//! Dependency Pair Method*, 2008; for relative rules, Zankl and Korp, *Modular Complexity Analysis
//! via Relative Complexity*, 2010).
//!
//! ```text
//! ⊢ (S∖Δ)/(W ∪ Δ) : f
//! ───────────────────   Δ ⊆ S lowers the weight, and W does not raise it
//! ⊢ S/W : g + f         S∖Δ raises it by at most a constant γ
//! ```
//!
//! The weight is given by an interpretation in which the symbols above a redex pass on every change
//! as it is, and g bounds the weights of start terms.
//!
//! **Reason.** Weights are never negative, so #Δ ≤ weight(start) + γ·#(S∖Δ). That bound rests on
//! the rest of the proof, so Δ does not join K.
//!
//! **Example.**
//!
//! ```text
//! Δ:  h(s(x)) → h(x)      also strict:  f(x) → g(h(s(s(x))))
//! Let each symbol weigh 1. The first rule takes 1 away, and the second adds 3.
//! So #Δ ≤ n + 3·(the steps with the second rule).
//! ```

use super::Inference;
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

pub(super) fn check(
    interpretation: &Interpretation,
    shifted: &[Rule],
    mut state: State,
    meter: &Meter,
) -> Result<Inference> {
    let shifted = state.select_strict(shifted)?;
    state.require_well_formed()?;
    let algebra = Algebra::new(interpretation, meter)?;
    let replacing = ReplacementMap::of_all_rules(&state, &state.estimator(meter)?)?;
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
    Ok(Inference::adds(UpperBound::Degree(degree), state))
}
