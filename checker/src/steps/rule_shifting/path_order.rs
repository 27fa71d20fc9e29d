//! Rule shifting with a path order, in a pure problem of tuples.
//!
//! **Theorem.** If the shifted tuples decrease strictly, and the other tuples and the usable rules
//! weakly, the order bounds the steps with the shifted tuples. A rule is usable if it may apply at a
//! position that the filtering keeps: any other step leaves the filtered term as it is. Steps with
//! ordinary rules cost nothing here, so no weights are needed and tuples may duplicate variables.

use crate::meter::Meter;
use crate::orders::path_order::{Demand, PathOrderViolation, orient};
use crate::state::State;
use crate::tuples::Tuples;
use crate::violation::{Result, require};
use popstar_schema::UpperBound;
use popstar_schema::proof::{Filter, PathOrder};
use popstar_schema::term::{Map, Rule, Set, Symbol};

/// Bounds the steps with `shifted`, which are rules of the problem. Without a list, all rules are
/// usable. Tuples are oriented whether they are listed or not.
pub(crate) fn shift(
    order: &PathOrder,
    state: &State,
    shifted: &Set<Rule>,
    usable: Option<&[Rule]>,
    meter: &Meter,
) -> Result<UpperBound> {
    let tuples = Tuples::of_pure(state)?;
    state.require_innermost(meter)?;
    if let Some(rule) = shifted.difference(tuples.rules()).next() {
        return Err(PathOrderViolation::NotATuple(rule.clone()).into());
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
            PathOrderViolation::UsableRuleMissing(rule.clone())
        );
    }
    Ok(())
}
