//! Rule shifting with a path order, in a pure innermost problem with the tuples P.
//!
//! ```text
//! ⊢ (S∖Δ)/(W ∪ Δ) : f
//! ───────────────────   Δ ⊆ P,  Δ ⊆ >,  (P∖Δ) ∪ U ⊆ ≥
//! ⊢ S/W : g + f
//! ```
//!
//! U has every rule that may apply at a position that the filtering keeps, and g is the bound of
//! the order.
//!
//! **Reason.** A step with a rule outside U leaves the filtered term as it is, so the theorem of
//! [`crate::orders::path_order`] applies. Steps with ordinary rules cost nothing here, so no
//! weights are needed and tuples may duplicate variables.
//!
//! **Example.**
//!
//! ```text
//! Δ:  f♯(s(x), y) → f♯(x, g(y))
//! With the second argument filtered away, f♯(s(x);) > f♯(x;), and no rule of g is usable.
//! The one normal argument shrinks at each step, so #Δ is O(n).
//! ```

use crate::meter::Meter;
use crate::orders::path_order::{Demand, orient};
use crate::state::State;
use crate::tuples::Tuples;
use crate::violation::{Condition, Result, require};
use popstar_schema::UpperBound;
use popstar_schema::proof::{Filter, PathOrder};
use popstar_schema::term::{Map, Rule, Set, Symbol};
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum RuleShiftingViolation {
    #[error("a path order shifts only tuples, and {0} is none")]
    NotATuple(Rule),
    #[error("{0} is usable with respect to the filtering, but is not listed")]
    UsableRuleMissing(Rule),
}

impl Condition for RuleShiftingViolation {}

/// Bounds the steps with `shifted`, which are rules of the problem. Without a list, all rules are
/// usable. Tuples are oriented whether they are listed or not.
pub(super) fn bound(
    order: &PathOrder,
    state: &State,
    shifted: &Set<Rule>,
    usable: Option<&[Rule]>,
    meter: &Meter,
) -> Result<UpperBound> {
    let tuples = Tuples::of_pure(state)?;
    state.require_innermost(meter)?;
    if let Some(rule) = shifted.difference(tuples.rules()).next() {
        return Err(RuleShiftingViolation::NotATuple(rule.clone()).into());
    }
    let mut oriented = tuples.rules().clone();
    match usable {
        Some(listed) => oriented.extend(state.select(listed)?),
        None => oriented.extend(state.rules().cloned()),
    }
    let demand = Demand {
        strict: shifted.iter().collect(),
        weak: oriented.difference(shifted).collect(),
        compounds: &tuples.shape.compounds,
        counted: tuples
            .rules()
            .iter()
            .filter_map(|tuple| tuple.lhs.root())
            .collect(),
    };
    // This validates the filtering, so it comes before the use of that.
    let bound = orient(order, &demand, meter)?;
    if usable.is_some() {
        require_closed(order, tuples.rules(), &oriented, state, meter)?;
    }
    Ok(bound)
}

fn require_closed(
    order: &PathOrder,
    tuples: &Set<Rule>,
    oriented: &Set<Rule>,
    state: &State,
    meter: &Meter,
) -> Result {
    let filters: Map<Symbol, &Filter> = order
        .filtering
        .iter()
        .map(|(symbol, filter)| (*symbol, filter))
        .collect();
    let is_kept = |symbol: Symbol, place: usize| match filters.get(&symbol) {
        Some(Filter::Keep(places)) => places.contains(&place),
        Some(Filter::Collapse(only)) => *only == place,
        None => true,
    };
    let estimator = state.estimator(meter)?;
    for number in estimator.usable(tuples, is_kept)? {
        let rule = estimator.rules()[number];
        require!(
            oriented.contains(rule),
            RuleShiftingViolation::UsableRuleMissing(rule.clone())
        );
    }
    Ok(())
}
