//! Finds the runs of left sides in a growing automaton, each once.

use super::automaton::{Automaton, States};
use super::rules::{CompiledRules, PatternArg, Place};
use super::work::{Failure, Work};
use popstar_schema::proof::State;
use popstar_schema::term::{Map, Set};
use smallvec::SmallVec;
use std::collections::VecDeque;

/// A pattern reaches `state` when its kept variables have the states of `binding`.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Run {
    pattern: u32,
    state: State,
    /// The least height in the run.
    height: u32,
    /// Whether a step would raise the height: it does unless the rule is cost-free, does not grow,
    /// and meets one height only.
    raises: bool,
    binding: States,
}

/// A run of a whole left side, which the right side must follow.
pub(super) struct Redex {
    pub rule: usize,
    pub state: State,
    /// The height that the right side gets.
    pub height: u32,
    pub binding: States,
}

pub(super) struct Redexes<'a> {
    rules: &'a CompiledRules,
    /// For each pattern, whether its rule raises heights at every step.
    always_raises: Vec<bool>,
    runs: Set<Run>,
    /// The runs of proper subpatterns that have been followed up, by pattern and state.
    followed: Map<(u32, State), SmallVec<[u32; 4]>>,
    /// The same runs by state alone.
    followed_at: Map<State, Vec<u32>>,
    seen_runs: usize,
    seen_transitions: usize,
    seen_epsilon: usize,
    found: VecDeque<Redex>,
}

impl<'a> Redexes<'a> {
    pub(super) fn new(rules: &'a CompiledRules) -> Self {
        let mut always_raises: Vec<bool> = Vec::new();
        for pattern in &rules.patterns {
            always_raises.push(match pattern.place {
                Place::Root { rule } => {
                    rules.right_sides[rule].shifted || rules.right_sides[rule].grows
                }
                Place::Below { parent, .. } => always_raises[parent as usize],
            });
        }
        Self {
            rules,
            always_raises,
            runs: Set::default(),
            followed: Map::default(),
            followed_at: Map::default(),
            seen_runs: 0,
            seen_transitions: 0,
            seen_epsilon: 0,
            found: VecDeque::new(),
        }
    }

    /// A redex of `automaton` that no earlier call gave.
    pub(super) fn next(
        &mut self,
        automaton: &Automaton,
        work: &mut Work,
    ) -> Result<Option<Redex>, Failure> {
        loop {
            if let Some(redex) = self.found.pop_front() {
                return Ok(Some(redex));
            } else if self.seen_runs < self.runs.len() {
                self.seen_runs += 1;
                self.follow_run(self.seen_runs - 1, automaton, work)?;
            } else if let Some(&(from, to)) = automaton.epsilon.get_index(self.seen_epsilon) {
                self.seen_epsilon += 1;
                for &run in self.followed_at.get(&from).into_iter().flatten() {
                    work.spend(1)?;
                    let run = self.runs[run as usize].clone();
                    self.runs.insert(Run { state: to, ..run });
                }
            } else if let Some((node, _)) = automaton.transitions.get_index(self.seen_transitions) {
                for &pattern in self.rules.patterns_with(node.letter) {
                    self.join(pattern, self.seen_transitions, None, automaton, work)?;
                }
                self.seen_transitions += 1;
            } else {
                return Ok(None);
            }
        }
    }

    fn follow_run(
        &mut self,
        number: usize,
        automaton: &Automaton,
        work: &mut Work,
    ) -> Result<(), Failure> {
        let run = self.runs[number].clone();
        let (parent, index) = match self.rules.patterns[run.pattern as usize].place {
            Place::Below { parent, index } => (parent, index),
            Place::Root { rule } => {
                self.found.push_back(Redex {
                    rule,
                    state: run.state,
                    height: run.height + u32::from(run.raises),
                    binding: run.binding,
                });
                return Ok(());
            }
        };
        let number = number as u32;
        let key = (run.pattern, run.state);
        self.followed.entry(key).or_default().push(number);
        self.followed_at.entry(run.state).or_default().push(number);
        for &state in automaton.successors(run.state) {
            work.spend(1)?;
            self.runs.insert(Run {
                state,
                ..run.clone()
            });
        }
        let letter = self.rules.patterns[parent as usize].letter;
        for &transition in automaton.reading(letter, index, run.state) {
            if transition as usize >= self.seen_transitions {
                break;
            }
            let fixed = Some((index, number));
            self.join(parent, transition as usize, fixed, automaton, work)?;
        }
        Ok(())
    }

    /// Adds the runs of `pattern` that end with `transition`. `fixed` allows one argument only one
    /// run.
    fn join(
        &mut self,
        pattern: u32,
        transition: usize,
        fixed: Option<(usize, u32)>,
        automaton: &Automaton,
        work: &mut Work,
    ) -> Result<(), Failure> {
        work.spend(1)?;
        let (node, target) = &automaton.transitions[transition];
        let mut partial: SmallVec<[Run; 2]> = SmallVec::new();
        partial.push(Run {
            pattern,
            state: *target,
            height: node.height,
            raises: self.always_raises[pattern as usize],
            binding: States::new(),
        });
        let args = &self.rules.patterns[pattern as usize].args;
        for (index, (&arg, &state)) in args.iter().zip(&node.args).enumerate() {
            let choices: &[u32] = match (arg, &fixed) {
                (PatternArg::Erased, _) => continue,
                (PatternArg::Kept, _) => {
                    partial.iter_mut().for_each(|run| run.binding.push(state));
                    continue;
                }
                (_, Some((at, run))) if *at == index => std::slice::from_ref(run),
                (PatternArg::Pattern(below), _) => match self.followed.get(&(below, state)) {
                    Some(runs) => runs,
                    None => return Ok(()),
                },
            };
            work.spend(partial.len() * choices.len() * (1 + partial[0].binding.len() / 4))?;
            let extended = partial.iter().flat_map(|run| {
                let choices = choices.iter().map(|&below| &self.runs[below as usize]);
                choices.map(|below| Run {
                    height: run.height.min(below.height),
                    raises: run.raises || below.raises || run.height != below.height,
                    binding: run.binding.iter().chain(&below.binding).copied().collect(),
                    ..*run
                })
            });
            partial = extended.collect();
        }
        self.runs.extend(partial);
        Ok(())
    }
}
