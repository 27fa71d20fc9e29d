//! A tree automaton, indexed for finding runs.

use crate::meter::Meter;
use crate::violation::Result;
use popstar_schema::proof::{State, Transition};
use popstar_schema::term::{Map, Set, Symbol};

/// The work of keeping a state in a set.
pub(crate) const KEPT_STATE: usize = 16;

pub(crate) struct Automaton<'a> {
    pub transitions: &'a [Transition],
    pub finals: Set<State>,
    /// For each state that a transition leads to, perhaps with ε-steps, the states that ε-steps
    /// lead on to, itself included. No term reaches any other state.
    closures: Map<State, Set<State>>,
    by_symbol: Map<Symbol, Vec<&'a Transition>>,
    by_first_argument: Map<(Symbol, u64, Option<State>), Vec<&'a Transition>>,
}

impl<'a> Automaton<'a> {
    pub(crate) fn new(
        transitions: &'a [Transition],
        epsilon: &[(State, State)],
        finals: &[State],
        meter: &Meter,
    ) -> Result<Self> {
        let mut automaton = Self {
            transitions,
            finals: finals.iter().copied().collect(),
            closures: Map::default(),
            by_symbol: Map::default(),
            by_first_argument: Map::default(),
        };
        let mut successors: Map<State, Vec<State>> = Map::default();
        for &(from, to) in epsilon {
            successors.entry(from).or_default().push(to);
        }
        for transition in transitions {
            let Transition { symbol, height, .. } = *transition;
            let key = (symbol, height.into(), transition.args.first().copied());
            automaton
                .by_symbol
                .entry(symbol)
                .or_default()
                .push(transition);
            automaton
                .by_first_argument
                .entry(key)
                .or_default()
                .push(transition);
        }
        let mut pending: Vec<State> = transitions.iter().map(|t| t.target).collect();
        while let Some(state) = pending.pop() {
            if !automaton.is_target(state) {
                let closure = reachable([state], &successors, meter)?;
                automaton.closures.insert(state, closure);
                pending.extend(successors.get(&state).into_iter().flatten());
            }
        }
        Ok(automaton)
    }

    /// Lets terms reach `state`, which has no ε-steps, as if some transition led to it.
    pub(crate) fn with_target(mut self, state: State) -> Self {
        self.closures.insert(state, Set::from_iter([state]));
        self
    }

    pub(crate) fn is_target(&self, state: State) -> bool {
        self.closures.contains_key(&state)
    }

    /// The states that a term reaches if it reaches `state`, which must be a target.
    pub(crate) fn closure(&self, state: State) -> &Set<State> {
        &self.closures[&state]
    }

    pub(crate) fn with_symbol(&self, symbol: Symbol) -> &[&'a Transition] {
        self.by_symbol.get(&symbol).map_or(&[], Vec::as_slice)
    }

    /// The states that a term reaches whose arguments reach `args`.
    pub(crate) fn step(
        &self,
        symbol: Symbol,
        height: u32,
        args: &[State],
        meter: &Meter,
    ) -> Result<Set<State>> {
        meter.spend(KEPT_STATE * args.len())?;
        let args: Vec<_> = args.iter().map(|&arg| Set::from_iter([arg])).collect();
        self.step_from_any(
            symbol,
            height.into(),
            &args.iter().collect::<Vec<_>>(),
            meter,
        )
    }

    /// The states that a term reaches whose arguments each reach all states of their set.
    pub(crate) fn step_from_any(
        &self,
        symbol: Symbol,
        height: u64,
        args: &[&Set<State>],
        meter: &Meter,
    ) -> Result<Set<State>> {
        let firsts = args
            .first()
            .into_iter()
            .copied()
            .flatten()
            .copied()
            .map(Some);
        let mut reached = Set::default();
        meter.spend(1 + args.len())?;
        for first in firsts.chain(args.is_empty().then_some(None)) {
            let candidates = self.by_first_argument.get(&(symbol, height, first));
            let candidates = candidates.map_or(&[][..], Vec::as_slice);
            meter.spend(1 + candidates.len() * args.len().max(1))?;
            for transition in candidates {
                let applies =
                    (transition.args.iter().zip(args)).all(|(arg, set)| set.contains(arg));
                if applies && !reached.contains(&transition.target) {
                    let closure = self.closure(transition.target);
                    meter.spend(KEPT_STATE / 2 * closure.len())?;
                    reached.extend(closure);
                }
            }
        }
        Ok(reached)
    }
}

/// The states of `seeds`, and all that `edges` lead to from them.
pub(crate) fn reachable(
    seeds: impl IntoIterator<Item = State>,
    edges: &Map<State, Vec<State>>,
    meter: &Meter,
) -> Result<Set<State>> {
    let mut found = Set::from_iter(seeds);
    let mut visited = 0;
    while let Some(state) = found.get_index(visited) {
        let next = edges.get(state).map_or(&[][..], Vec::as_slice);
        meter.spend(KEPT_STATE + next.len())?;
        found.extend(next);
        visited += 1;
    }
    Ok(found)
}
