//! Match-bounds (Geser, Hofbauer, Waldmann and Zantema, *On tree automata that certify termination
//! of left-linear term rewriting systems*; Korp and Middeldorp, *Match-bounds revisited*, for
//! raising; Zankl and Korp, *Modular complexity analysis for term rewriting*, for relative rules).
//!
//! ```text
//! ⊢ (S∖Δ)/(W ∪ Δ) : f
//! ───────────────────   an automaton shows that no height exceeds c
//! ⊢ S/W : n + f
//! ```
//!
//! This is CPF's `relativeBounds`, and Δ joins K. In `bounds`, Δ is R and there is no premise. Both
//! hold under any strategy.
//!
//! Give every symbol a height. A step whose left side has least height h gives the right side
//!
//! - height h + 1, for a rule of Δ;
//! - height h, for another rule whose left side has no other height and no fewer symbols than its
//!   right side, and else h + 1, but at most c if no rule of Δ has a variable as its right side.
//!
//! The conditions are:
//!
//! 1. all rules are well-formed and duplicate no variable;
//! 2. the automaton has no height above c;
//! 3. it accepts the start terms at height 0, with variables read as one of its start states;
//! 4. if a rule is not left-linear, it is deterministic, and of two transitions that differ in
//!    height the lower one's target is related to the higher one's;
//! 5. wherever a left side reaches a state, the right side reaches a related state;
//! 6. the relation is a simulation: a state can be replaced by a related one in any run.
//!
//! **Reason.** By 3, 5 and 6, every term of a derivation has a run once it has its heights. Where a
//! repeated variable meets one term with different heights, first raise all copies to their
//! maximum, which 4 and 6 allow. So by 2 no height exceeds c. Let a symbol at height h weigh b^(c −
//! h), where b exceeds the size of every right side. Start terms weigh O(n). By 1 no step adds
//! weight, nor does raising, and a step with Δ takes some away. If heights are capped, let height c
//! weigh nothing: the right side of a step with Δ shows a height h + 1 ≤ c, so h < c.
//!
//! **Example.**
//!
//! ```text
//! Δ:  f(s(x)) → f(x)
//! f₀(s₀(s₀(0₀))) → f₁(s₀(0₀)) → f₁(0₀), since each redex has an s of height 0.
//! No height exceeds 1, so #Δ is O(n).
//! ```

use super::Inference;
use crate::meter::Meter;
use crate::orders::automata::automaton::Automaton;
use crate::orders::automata::determinise;
use crate::orders::automata::relation::Relation;
use crate::orders::automata::runs::Sides;
use crate::state::{Start, State as Problem};
use crate::violation::{Condition, Result, require};
use itertools::{Itertools, repeat_n};
use popstar_schema::UpperBound;
use popstar_schema::proof::{Closure, MatchBounds, State};
use popstar_schema::term::{Map, Rule, Set, Symbol, Var};
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum MatchBoundsViolation {
    #[error("{rule} duplicates {var}")]
    Duplicating { rule: Rule, var: Var },
    #[error("the automaton has {symbol} at height {height}, above the bound {bound}")]
    TooHigh {
        symbol: Symbol,
        height: u32,
        bound: u32,
    },
    #[error("a state for the arguments of start terms is not final")]
    StartStateNotFinal,
    #[error("no transition leads to a state for the arguments of start terms")]
    NoStartState,
    #[error("the automaton misses start terms with {0} below the root")]
    MissesArgument(Symbol),
    #[error("the automaton misses start terms with {0} at the root")]
    MissesRoot(Symbol),
    #[error("{0} is not left-linear, which the decision procedure does not allow")]
    NotLeftLinear(Rule),
    #[error("{0} is not left-linear, so the automaton must be deterministic")]
    NotDeterministic(Rule),
    #[error("{symbol} cannot be raised from height {low} to {high}: the targets are not related")]
    NotRaisable { symbol: Symbol, low: u32, high: u32 },
    #[error(
        "the right side of {rule} at height {height} misses a state that the left side reaches"
    )]
    NotClosed { rule: Rule, height: u64 },
}

impl Condition for MatchBoundsViolation {}

use MatchBoundsViolation::*;

pub(super) fn check(bounds: &MatchBounds, problem: &Problem, meter: &Meter) -> Result<Inference> {
    bound(bounds, problem, None, meter).map(Inference::closes)
}

pub(super) fn check_relative(
    bounds: &MatchBounds,
    shifted: &[Rule],
    mut problem: Problem,
    meter: &Meter,
) -> Result<Inference> {
    let shifted = problem.select(shifted)?;
    let own = bound(bounds, &problem, Some(&shifted), meter)?;
    problem.settle(&shifted);
    Ok(Inference::adds(own, problem))
}

/// Bounds the number of steps with `shifted`, which are rules of the problem, or with all rules.
fn bound(
    bounds: &MatchBounds,
    problem: &Problem,
    shifted: Option<&Set<Rule>>,
    meter: &Meter,
) -> Result<UpperBound> {
    problem.require_well_formed()?;
    for rule in problem.rules() {
        if let Some(var) = rule.duplicated_var() {
            let rule = rule.clone();
            return Err(Duplicating { rule, var }.into());
        }
    }
    for transition in &bounds.transitions {
        let (symbol, height, bound) = (transition.symbol, transition.height, bounds.bound);
        require!(
            height <= bound,
            TooHigh {
                symbol,
                height,
                bound
            }
        );
    }
    let (transitions, epsilon) = (&bounds.transitions, &bounds.epsilon);
    let automaton = Automaton::new(transitions, epsilon, &bounds.final_states, meter)?;
    let variable = require_start_terms(&automaton, &bounds.start_states, &problem.start, meter)?;

    let mut relation = Relation::of(&bounds.criterion);
    let decides = bounds.criterion == Closure::DecisionProcedure;
    if let Some(rule) = problem.rules().find(|rule| !rule.lhs.is_linear()) {
        require!(!decides, NotLeftLinear(rule.clone()));
        require!(epsilon.is_empty(), NotDeterministic(rule.clone()));
        require_raisable(&automaton, &relation, rule)?;
    }

    let subsets = decides.then(|| determinise::subsets(&automaton, variable, meter));
    let subsets = subsets.transpose()?;
    let automaton = match &subsets {
        Some(subsets) => subsets.automaton(meter)?,
        None => automaton,
    };
    let collapses = |rule: &Rule| rule.rhs.as_var().is_some();
    let cap = (!shifted.is_some_and(|rules| rules.iter().any(collapses))).then_some(bounds.bound);
    for rule in problem.rules() {
        let heights = if shifted.is_none_or(|rules| rules.contains(rule)) {
            Heights::Rise
        } else {
            let grows = rule.rhs.symbols().count() > rule.lhs.symbols().count();
            Heights::MayStay { grows, cap }
        };
        require_closed(&automaton, &mut relation, rule, heights, meter)?;
    }
    relation.require_simulation(&automaton, meter)?;
    Ok(UpperBound::Degree(1))
}

/// Condition 3. Gives the state that variables are read as.
fn require_start_terms(
    automaton: &Automaton,
    start_states: &[State],
    start: &Start,
    meter: &Meter,
) -> Result<State> {
    let arguments: Set<State> = start_states.iter().copied().collect();
    require!(arguments.is_subset(&automaton.finals), StartStateNotFinal);
    let variable = arguments.iter().find(|&&state| automaton.is_target(state));
    let variable = *variable.ok_or(NoStartState)?;

    let always_leads_into = |symbol: Symbol, goal: &Set<State>| -> Result<bool> {
        let choices = repeat_n(arguments.iter().copied(), symbol.arity());
        for args in choices.multi_cartesian_product() {
            if automaton.step(symbol, 0, &args, meter)?.is_disjoint(goal) {
                return Ok(false);
            }
        }
        Ok(true)
    };
    for &symbol in start.below_root() {
        require!(
            always_leads_into(symbol, &arguments)?,
            MissesArgument(symbol)
        );
    }
    for &symbol in start.roots() {
        require!(
            always_leads_into(symbol, &automaton.finals)?,
            MissesRoot(symbol)
        );
    }
    Ok(variable)
}

/// Condition 4, which `rule` calls for. Neighbouring heights suffice, as simulations compose.
fn require_raisable(automaton: &Automaton, relation: &Relation, rule: &Rule) -> Result {
    let mut alike: Map<_, Vec<(u32, State)>> = Map::default();
    for transition in automaton.transitions {
        let entry = alike.entry((transition.symbol, &transition.args));
        entry
            .or_default()
            .push((transition.height, transition.target));
    }
    for ((symbol, _), targets) in alike {
        let ascending = targets.into_iter().sorted().dedup();
        for ((low, from), (high, to)) in ascending.tuple_windows() {
            require!(low < high, NotDeterministic(rule.clone()));
            require!(relation.holds(from, to), NotRaisable { symbol, low, high });
        }
    }
    Ok(())
}

/// How a rule labels its right side.
#[derive(Clone, Copy)]
enum Heights {
    Rise,
    MayStay { grows: bool, cap: Option<u32> },
}

impl Heights {
    fn after(self, least: u32, is_level: bool) -> u64 {
        let next = u64::from(least) + 1;
        match self {
            Self::Rise => next,
            Self::MayStay { grows: false, .. } if is_level => least.into(),
            Self::MayStay { cap, .. } => cap.map_or(next, |cap| next.min(cap.into())),
        }
    }
}

/// Condition 5, for one rule.
fn require_closed(
    automaton: &Automaton,
    relation: &mut Relation,
    rule: &Rule,
    heights: Heights,
    meter: &Meter,
) -> Result {
    let sides = Sides::new(automaton, rule, meter);
    for (run, states) in sides.left_runs()? {
        let height = heights.after(run.least, run.is_level);
        let reached = sides.right_states(height, &run)?;
        for state in states {
            let is_followed = relation.connect(state, &reached, meter)?;
            require!(
                is_followed,
                NotClosed {
                    rule: rule.clone(),
                    height
                }
            );
        }
    }
    Ok(())
}
