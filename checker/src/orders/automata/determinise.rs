//! The subset construction, for the criterion `decisionProcedure`.
//!
//! A deterministic automaton without useless states has a language that is closed under rewriting
//! exactly if some relation satisfies conditions 5 and 6 (Felgenhauer and Thiemann, *Reachability
//! analysis with state-compatible automata*).

use super::automaton::{Automaton, KEPT_STATE, reachable};
use crate::meter::Meter;
use crate::violation::Result;
use itertools::{Itertools, repeat_n};
use popstar_schema::proof::{State, Transition};
use popstar_schema::term::{Map, Set, Symbol};

/// The work of keeping a transition, apart from its arguments.
const KEPT_TRANSITION: usize = 128;
/// The subset that variables reach.
const VARIABLES: State = 0;

/// A deterministic automaton, each of whose states is in a run on some accepted term.
pub(crate) struct Subsets {
    transitions: Vec<Transition>,
    finals: Vec<State>,
}

impl Subsets {
    pub(crate) fn automaton(&self, meter: &Meter) -> Result<Automaton<'_>> {
        Ok(Automaton::new(&self.transitions, &[], &self.finals, meter)?.with_target(VARIABLES))
    }
}

/// An automaton for the same terms, where variables are read as the state `variable`.
pub(crate) fn subsets(automaton: &Automaton, variable: State, meter: &Meter) -> Result<Subsets> {
    let letters = automaton.transitions.iter().map(|t| (t.symbol, t.height));
    let letters: Set<(Symbol, u32)> = letters.collect();
    let mut subsets: Map<Vec<State>, Set<State>> = Map::default();
    number(&mut subsets, automaton.closure(variable).clone());
    let mut transitions = Vec::new();
    let mut old = 0;
    while old < subsets.len() as State {
        let count = subsets.len() as State;
        for &(symbol, height) in &letters {
            for args in repeat_n(0..count, symbol.arity()).multi_cartesian_product() {
                meter.spend(1 + args.len())?;
                if old > 0 && args.iter().all(|&arg| arg < old) {
                    continue;
                }
                let sets: Vec<_> = args.iter().map(|&arg| &subsets[arg as usize]).collect();
                let reached = automaton.step_from_any(symbol, height.into(), &sets, meter)?;
                if !reached.is_empty() {
                    meter.spend(KEPT_TRANSITION + KEPT_STATE * (args.len() + reached.len()))?;
                    let target = number(&mut subsets, reached);
                    transitions.push(Transition {
                        symbol,
                        height,
                        args,
                        target,
                    });
                }
            }
        }
        old = count;
    }

    let numbered = (0..).zip(subsets.values());
    let accepting = numbered.filter(|(_, subset)| !subset.is_disjoint(&automaton.finals));
    let finals: Vec<State> = accepting.map(|(state, _)| state).collect();
    let mut below: Map<State, Vec<State>> = Map::default();
    for transition in &transitions {
        below
            .entry(transition.target)
            .or_default()
            .extend(&transition.args);
    }
    let useful = reachable(finals.iter().copied(), &below, meter)?;
    transitions.retain(|transition| useful.contains(&transition.target));
    Ok(Subsets {
        transitions,
        finals,
    })
}

fn number(subsets: &mut Map<Vec<State>, Set<State>>, subset: Set<State>) -> State {
    let name = subset.iter().copied().sorted().collect();
    subsets.insert_full(name, subset).0 as State
}
