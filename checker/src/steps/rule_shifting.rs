//! Rule shifting, also known as the complexity pair processor (Zankl and Korp, *Modular Complexity
//! Analysis via Relative Complexity*, 2010).
//!
//! ```text
//! ⊢ (S∖Δ)/(W ∪ Δ) : f
//! ───────────────────   Δ ⊆ >,  R∖Δ ⊆ ≥
//! ⊢ S/W : g + f
//! ```
//!
//! The orders > and ≥ are those of a weakly monotone interpretation that is strictly monotone above
//! every redex of Δ, and g bounds the values of start terms.
//!
//! **Reason.** Each step with Δ lowers the value of the whole term, and no step raises it. So #Δ is
//! at most the value of the start term. That bound rests on nothing else, so Δ joins K.
//!
//! For innermost runtime complexity, it is enough to orient a set U of usable rules. A rule may be
//! left out if it applies only in arguments that the interpretation ignores. [`path_order`] has the
//! same step with a path order.
//!
//! **Example.**
//!
//! ```text
//! Δ:  d(s(x)) → s(s(d(x)))      weak:  d(0) → 0
//! [d](x) = 3x, [s](x) = x + 1 and [0] = 0 give 3x + 3 > 3x + 2 and 0 ≥ 0.
//! A start term has a value of at most 3n, so #Δ is O(n).
//! ```

pub(crate) mod path_order;

use super::Inference;
use super::usable_rules::by_unification;
use crate::meter::Meter;
use crate::orders::interpretation::{Algebra, Uses};
use crate::orders::replacement_map::ReplacementMap;
use crate::state::State;
use crate::violation::Result;
use popstar_schema::UpperBound;
use popstar_schema::proof::{Interpretation, Order};
use popstar_schema::term::{Rule, Set};

pub(super) fn check(
    order: &Order,
    shifted: &[Rule],
    usable: Option<&[Rule]>,
    mut state: State,
    meter: &Meter,
) -> Result<Inference> {
    let shifted = state.select(shifted)?;
    let own = match order {
        Order::Interpretation(order) => by_interpretation(order, &state, &shifted, usable, meter)?,
        Order::Path(order) => path_order::bound(order, &state, &shifted, usable, meter)?,
    };
    state.settle(&shifted);
    Ok(Inference::adds(own, state))
}

/// Bounds the steps with `shifted`.
pub(super) fn by_interpretation(
    interpretation: &Interpretation,
    state: &State,
    shifted: &Set<Rule>,
    usable: Option<&[Rule]>,
    meter: &Meter,
) -> Result<UpperBound> {
    state.require_well_formed()?;
    let algebra = Algebra::new(interpretation, meter)?;
    let estimator = state.estimator(meter)?;
    let usable: Option<Set<&Rule>> = usable.map(|rules| rules.iter().collect());
    let is_usable = |rule: &Rule| usable.as_ref().is_none_or(|usable| usable.contains(rule));

    let above_shifted = if usable.is_some() {
        state.require_innermost(meter)?;
        state.require_value_arguments()?;
        let above_any = ReplacementMap::of_all_rules(state, &estimator)?;
        let above_shifted = above_any.narrowed_to(shifted, state);
        by_unification(
            is_usable,
            |f, place| above_shifted.contains(f, place),
            state,
            &estimator,
        )?;
        by_unification(
            is_usable,
            |f, place| algebra.uses(f, place) != Uses::Not,
            state,
            &estimator,
        )?;
        above_shifted
    } else {
        ReplacementMap::of_some_rules(shifted, state, &estimator)?.narrowed_to(shifted, state)
    };
    for (symbol, place) in above_shifted.positions() {
        algebra.require_strictly_monotone(symbol, place)?;
    }
    for rule in state.rules().filter(|rule| is_usable(rule)) {
        if shifted.contains(rule) {
            algebra.require_strict(rule)?;
        } else {
            algebra.require_weak(rule)?;
        }
    }
    algebra.degree(&state.start).map(UpperBound::Degree)
}
