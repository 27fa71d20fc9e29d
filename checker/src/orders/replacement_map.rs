//! The argument positions below which steps can happen, in terms reached from start terms.
//!
//! Source: Hirokawa and Moser, *Automated Complexity Analysis Based on Context-Sensitive
//! Rewriting* (2014), in the form that CeTA checks. Under innermost rewriting from basic terms,
//! the values of variables are normal, so every redex stems from a call in some right side.

use crate::rewriting::graph::reachable;
use crate::rewriting::{Calls, Estimator};
use crate::state::State;
use crate::tuples::{Shape, TupleRoots};
use crate::violation::Result;
use popstar_schema::term::{Rule, Set, Symbol};

#[derive(Clone, Default)]
pub(crate) struct ReplacementMap(Set<(Symbol, usize)>);

impl ReplacementMap {
    /// μ₀, for the steps with any rule. The estimator is the problem's.
    pub(crate) fn of_all_rules(state: &State, estimator: &Estimator) -> Result<Self> {
        if !has_normal_variables(state, estimator) {
            return Ok(Self::full(state));
        }
        let mut map = Self::default();
        for rule in 0..estimator.rules().len() {
            if let Some(calls) = estimator.calls_in(rule)? {
                map.add_paths(calls, &mut |_| true);
            }
        }
        Ok(map)
    }

    /// μ_Δ, for the steps with `counted`: the paths to the calls that may lead to one of them.
    pub(crate) fn of_some_rules(
        counted: &Set<Rule>,
        state: &State,
        estimator: &Estimator,
    ) -> Result<Self> {
        if !has_normal_variables(state, estimator) {
            return Ok(Self::full(state));
        }
        let rules = estimator.rules();
        let mut callers = vec![Vec::new(); rules.len()];
        for caller in 0..rules.len() {
            for callee in estimator
                .calls_in(caller)?
                .into_iter()
                .flat_map(Calls::all_rules)
            {
                callers[callee].push(caller);
            }
        }
        let counted = (0..rules.len()).filter(|&rule| counted.contains(rules[rule]));
        let leading = reachable(counted, |rule| callers[rule].iter().copied());

        let mut reached = Set::default();
        for &rule in &leading {
            let lhs = &rules[rule].lhs;
            if state.start.has_root_of(lhs)
                && state.normal_forms.has_normal_args(lhs, estimator.meter())?
            {
                reached.insert(rule);
            }
        }
        let mut map = Self::default();
        let mut done = 0;
        while let Some(&rule) = reached.get_index(done) {
            if let Some(calls) = estimator.calls_in(rule)? {
                map.add_paths(calls, &mut |callee| {
                    let leads = leading.contains(&callee);
                    reached.extend(leads.then_some(callee));
                    leads
                });
            }
            done += 1;
        }
        Ok(map)
    }

    /// μ↾X. Where the problem has tuple shape, only compound symbols lie above a tuple's redex.
    pub(crate) fn narrowed_to<'a>(
        mut self,
        rules: impl IntoIterator<Item = &'a Rule>,
        state: &State,
    ) -> Self {
        let roots = TupleRoots::of(state);
        if rules.into_iter().all(|rule| roots.has_root_of(&rule.lhs))
            && let Ok(shape) = Shape::of(state)
        {
            self.0
                .retain(|(symbol, _)| shape.compounds.contains(symbol));
        }
        self
    }

    pub(crate) fn contains(&self, symbol: Symbol, place: usize) -> bool {
        self.0.contains(&(symbol, place))
    }

    pub(crate) fn positions(&self) -> impl Iterator<Item = (Symbol, usize)> {
        self.0.iter().copied()
    }

    fn full(state: &State) -> Self {
        let symbols = state.rules().flat_map(Rule::symbols);
        let symbols: Set<Symbol> = symbols.chain(state.start.symbols()).collect();
        let places = |symbol: Symbol| (0..symbol.arity()).map(move |place| (symbol, place));
        Self(symbols.into_iter().flat_map(places).collect())
    }

    /// Adds the paths to the calls of rules that `matter`, which sees every call, and tells
    /// whether there is one.
    fn add_paths(&mut self, calls: &Calls, matters: &mut impl FnMut(usize) -> bool) -> bool {
        let mut found = false;
        for &rule in &calls.rules {
            found |= matters(rule);
        }
        for (place, arg) in &calls.args {
            if self.add_paths(arg, matters) {
                self.0.insert((calls.symbol, *place));
                found = true;
            }
        }
        found
    }
}

/// Whether no step ever happens in the value of a variable or in an argument of a start term.
pub(crate) fn has_normal_variables(state: &State, estimator: &Estimator) -> bool {
    estimator.is_innermost() && state.require_value_arguments().is_ok()
}
