//! A tree automaton that only grows, indexed for completion.

use super::rules::Letter;
use popstar_schema::proof::State;
use popstar_schema::term::{Map, Set};
use smallvec::SmallVec;

pub(super) type States = SmallVec<[State; 4]>;

/// The left side of a transition.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Node {
    pub letter: Letter,
    pub height: u32,
    pub args: States,
}

#[derive(Clone, Default)]
pub(super) struct Automaton {
    pub transitions: Set<(Node, State)>,
    pub epsilon: Set<(State, State)>,
    by_argument: Map<(Letter, u32, State), SmallVec<[u32; 4]>>,
    successors: Vec<States>,
}

impl Automaton {
    pub(super) fn new_state(&mut self) -> State {
        self.successors.push(States::new());
        self.successors.len() as State - 1
    }

    pub(super) fn add_transition(&mut self, node: Node, target: State) {
        let (number, is_new) = self.transitions.insert_full((node, target));
        if is_new {
            let node = &self.transitions[number].0;
            for (index, &arg) in (0..).zip(&node.args) {
                let key = (node.letter, index, arg);
                self.by_argument.entry(key).or_default().push(number as u32);
            }
        }
    }

    pub(super) fn add_epsilon(&mut self, from: State, to: State) {
        if from != to && self.epsilon.insert((from, to)) {
            self.successors[from as usize].push(to);
        }
    }

    /// The numbers of the transitions for `letter` that read `state` at argument `index`, ascending.
    pub(super) fn reading(&self, letter: Letter, index: usize, state: State) -> &[u32] {
        let found = self.by_argument.get(&(letter, index as u32, state));
        found.map_or(&[], |numbers| numbers)
    }

    /// The states that one ε-transition leads to.
    pub(super) fn successors(&self, state: State) -> &[State] {
        &self.successors[state as usize]
    }
}
