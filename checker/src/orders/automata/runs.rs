//! The runs of an automaton on the two sides of a rule.

use super::automaton::{Automaton, KEPT_STATE};
use crate::meter::Meter;
use crate::violation::Result;
use popstar_schema::proof::{State, Transition};
use popstar_schema::term::{Map, Rule, Set, Term, Var, View};
use std::borrow::Cow;

/// The work of keeping a run, and of each variable in it.
const KEPT_RUN: usize = 48;
const KEPT_VARIABLE: usize = 4;

/// What matters about a run on a subterm of the left side.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Run {
    pub least: u32,
    /// Whether all heights are equal.
    pub is_level: bool,
    /// The state of each tracked variable that the subterm has.
    binding: Vec<Option<State>>,
}

impl Run {
    /// This run with the variable at `state`, unless it has another.
    fn bind(mut self, var: usize, state: State) -> Option<Run> {
        (*self.binding[var].get_or_insert(state) == state).then_some(self)
    }

    /// This run together with one on an argument, unless they differ on a variable.
    fn join(&self, below: &Run) -> Option<Run> {
        let joined = Run {
            least: self.least.min(below.least),
            is_level: self.is_level && below.is_level && self.least == below.least,
            binding: self.binding.clone(),
        };
        let mut bound = below.binding.iter().enumerate();
        bound.try_fold(joined, |run, (var, state)| match *state {
            Some(state) => run.bind(var, state),
            None => Some(run),
        })
    }
}

pub(crate) struct Sides<'a> {
    automaton: &'a Automaton<'a>,
    rule: &'a Rule,
    /// The variables that occur more than once in the rule. The states of the others do not matter.
    tracked: Set<Var>,
    meter: &'a Meter,
}

impl<'a> Sides<'a> {
    /// The rule must be well-formed.
    pub(crate) fn new(automaton: &'a Automaton, rule: &'a Rule, meter: &'a Meter) -> Self {
        let mut seen = Set::default();
        let vars = rule.lhs.vars().chain(rule.rhs.vars());
        Self {
            automaton,
            rule,
            tracked: vars.filter(|&var| !seen.insert(var)).collect(),
            meter,
        }
    }

    /// Every run on the left side, with the states that it ends in.
    pub(crate) fn left_runs(&self) -> Result<Map<Run, Set<State>>> {
        let mut ends: Map<Run, Set<State>> = Map::default();
        self.each_run(&self.rule.lhs, &mut |run, states| {
            self.meter.spend(KEPT_STATE * states.len())?;
            ends.entry(run).or_default().extend(states);
            Ok(())
        })?;
        Ok(ends)
    }

    /// The states that the right side reaches at `height`, with its variables as in `run`.
    pub(crate) fn right_states(&self, height: u64, run: &Run) -> Result<Cow<'a, Set<State>>> {
        self.states(&self.rule.rhs, height, run)
    }

    fn states(&self, term: &Term, height: u64, run: &Run) -> Result<Cow<'a, Set<State>>> {
        match term.view() {
            View::Var(var) => {
                let state = self
                    .tracked
                    .get_index_of(&var)
                    .and_then(|var| run.binding[var]);
                let state = state.expect("the left side binds every variable");
                Ok(Cow::Borrowed(self.automaton.closure(state)))
            }
            View::App(symbol, args) => {
                let args = args.iter().map(|arg| self.states(arg, height, run));
                let args: Vec<_> = args.collect::<Result<_>>()?;
                let args: Vec<&Set<State>> = args.iter().map(Cow::as_ref).collect();
                let reached = self
                    .automaton
                    .step_from_any(symbol, height, &args, self.meter)?;
                Ok(Cow::Owned(reached))
            }
        }
    }

    /// Visits the runs on `term`, with the states that they end in. A variable has none.
    fn each_run(&self, term: &Term, visit: &mut dyn FnMut(Run, &Set<State>) -> Result) -> Result {
        let View::App(symbol, args) = term.view() else {
            return Ok(());
        };
        let below = args.iter().map(|arg| self.runs_by_state(arg));
        let below: Vec<_> = below.collect::<Result<_>>()?;
        for transition in self.automaton.with_symbol(symbol) {
            for run in self.runs_through(transition, args, &below)? {
                visit(run, self.automaton.closure(transition.target))?;
            }
        }
        Ok(())
    }

    fn runs_by_state(&self, term: &Term) -> Result<Map<State, Set<Run>>> {
        let mut runs: Map<State, Set<Run>> = Map::default();
        self.each_run(term, &mut |run, states| {
            self.pay_for_runs(states.len())?;
            for &state in states {
                runs.entry(state).or_default().insert(run.clone());
            }
            Ok(())
        })?;
        Ok(runs)
    }

    /// The runs that end with `transition`, given those `below` on its arguments `args`.
    fn runs_through(
        &self,
        transition: &Transition,
        args: &[Term],
        below: &[Map<State, Set<Run>>],
    ) -> Result<Vec<Run>> {
        let places = || args.iter().zip(&transition.args).zip(below);
        self.meter.spend(1 + args.len())?;
        let fits = places().all(|((arg, state), runs)| match arg.view() {
            View::Var(_) => self.automaton.is_target(*state),
            View::App(..) => runs.contains_key(state),
        });
        if !fits {
            return Ok(Vec::new());
        }
        self.pay_for_runs(1)?;
        let mut runs = vec![Run {
            least: transition.height,
            is_level: true,
            binding: vec![None; self.tracked.len()],
        }];
        for ((arg, &state), below) in places() {
            if arg.root().is_some() {
                let below = &below[&state];
                self.pay_for_runs(runs.len().saturating_mul(below.len()))?;
                let joined = runs
                    .iter()
                    .flat_map(|run| below.iter().filter_map(|b| run.join(b)));
                // Without this, runs that differ only in forgotten heights would multiply.
                runs = Set::from_iter(joined).into_iter().collect();
            } else if let Some(var) = arg.as_var().and_then(|var| self.tracked.get_index_of(&var)) {
                self.meter.spend(runs.len())?;
                runs = runs
                    .into_iter()
                    .filter_map(|run| run.bind(var, state))
                    .collect();
            }
        }
        Ok(runs)
    }

    fn pay_for_runs(&self, count: usize) -> Result {
        let each = KEPT_RUN + KEPT_VARIABLE * self.tracked.len();
        self.meter.spend(count.saturating_mul(each))
    }
}
