//! The relation that says in which states a rewritten term may end.

use super::automaton::{Automaton, KEPT_STATE};
use crate::meter::Meter;
use crate::violation::{Condition, Result, require};
use popstar_schema::proof::{Closure, State, Transition};
use popstar_schema::term::{Map, Set, Symbol};
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum RelationViolation {
    #[error("a final state is related to one that is not final")]
    LosesFinalState,
    #[error("{symbol} at height {height} has no like transition from a related state")]
    NotASimulation { symbol: Symbol, height: u32 },
}

impl Condition for RelationViolation {}

use RelationViolation::*;

/// A reflexive relation on states.
pub(crate) struct Relation {
    pairs: Set<(State, State)>,
    /// Whether pairs are added as they are needed. In a deterministic automaton there is no choice,
    /// so this finds a fitting relation if there is one.
    grows: bool,
}

impl Relation {
    pub(crate) fn of(criterion: &Closure) -> Self {
        Self {
            pairs: match criterion {
                Closure::StateCompatibility(pairs) => pairs.iter().copied().collect(),
                Closure::Compatibility | Closure::DecisionProcedure => Set::default(),
            },
            grows: *criterion == Closure::DecisionProcedure,
        }
    }

    pub(crate) fn holds(&self, from: State, to: State) -> bool {
        from == to || self.pairs.contains(&(from, to))
    }

    /// Whether `from` is now related to one of `candidates`.
    pub(crate) fn connect(
        &mut self,
        from: State,
        candidates: &Set<State>,
        meter: &Meter,
    ) -> Result<bool> {
        meter.spend(1)?;
        if candidates.contains(&from) {
            return Ok(true);
        }
        meter.spend(KEPT_STATE + candidates.len())?;
        if self.grows {
            self.pairs.extend(candidates.first().map(|&to| (from, to)));
        }
        Ok(candidates.iter().any(|&to| self.holds(from, to)))
    }

    /// Condition 6, also for the pairs that it adds itself.
    pub(crate) fn require_simulation(&mut self, automaton: &Automaton, meter: &Meter) -> Result {
        if self.pairs.is_empty() {
            return Ok(());
        }
        let mut readers: Map<State, Vec<(&Transition, usize)>> = Map::default();
        for transition in automaton.transitions {
            for (index, &arg) in transition.args.iter().enumerate() {
                readers.entry(arg).or_default().push((transition, index));
            }
        }
        let mut tested = 0;
        while let Some(&(from, to)) = self.pairs.get_index(tested) {
            tested += 1;
            let is_final = |state| automaton.finals.contains(&state);
            require!(!is_final(from) || is_final(to), LosesFinalState);
            for &(transition, index) in readers.get(&from).into_iter().flatten() {
                let Transition { symbol, height, .. } = *transition;
                let mut args = transition.args.clone();
                args[index] = to;
                let reached = automaton.step(symbol, height, &args, meter)?;
                for &state in automaton.closure(transition.target) {
                    let is_followed = self.connect(state, &reached, meter)?;
                    require!(is_followed, NotASimulation { symbol, height });
                }
            }
        }
        Ok(())
    }
}
