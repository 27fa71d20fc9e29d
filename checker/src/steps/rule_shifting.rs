//! Let an interpretation orient Δ strictly and the other rules weakly, and be strictly monotone
//! above every redex of Δ. Then the steps with Δ are at most the value of the start term, and Δ
//! may become weak (Zankl and Korp, *Modular Complexity Analysis via Relative Complexity*, 2010).
//!
//! For innermost runtime complexity, it is enough to orient a set U of usable rules. A rule may be
//! left out if it applies only in arguments that the interpretation ignores.

pub(crate) mod path_order;

use super::usable_rules::by_unification;
use crate::meter::Meter;
use crate::orders::interpretation::{Algebra, Uses};
use crate::orders::replacement_map::ReplacementMap;
use crate::state::State;
use crate::violation::Result;
use popstar_schema::UpperBound;
use popstar_schema::proof::Interpretation;
use popstar_schema::term::{Rule, Set};

/// Bounds the steps with `shifted`.
pub(crate) fn rule_shifting(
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
