//! Walks the proof of an upper bound: problems go down, and bounds come back up.

use crate::memory::MOST_WAITING_BYTES;
use crate::meter::{Meter, size_of};
use crate::state::State;
use crate::steps::rule_shifting::path_order;
use crate::steps::{self, match_bounds, ranking, weight_gap};
use crate::trace::Recorder;
use crate::verdict::Failure;
use crate::violation::{Result, Unsupported, Violation};
use popstar_schema::proof::{Order, Step};
use popstar_schema::{Problem, UpperBound};

const CONSTANT: UpperBound = UpperBound::Degree(0);

/// The bound that `proof` gives for `problem`.
pub(crate) fn check(
    problem: &Problem,
    proof: &Step,
    meter: &Meter,
    recorder: Option<&mut Recorder>,
) -> Result<UpperBound, Failure> {
    let mut walk = Walk {
        path: vec![1],
        waiting_bytes: 0,
        meter,
        recorder,
    };
    walk.bound(proof, State::new(problem))
}

struct Walk<'a> {
    path: Vec<usize>,
    waiting_bytes: usize,
    meter: &'a Meter,
    recorder: Option<&'a mut Recorder>,
}

impl Walk<'_> {
    fn bound(&mut self, step: &Step, state: State) -> Result<UpperBound, Failure> {
        let recorder = self.recorder.as_mut();
        let entry = recorder.and_then(|recorder| recorder.enter(&self.path, step, &state));
        let failure = |violation: Violation| Failure {
            path: self.path.clone(),
            ..Failure::of(step.title(), violation)
        };
        let (own, problems) = apply(step, state, self.meter).map_err(failure)?;
        let bytes: Vec<usize> = problems.iter().map(State::bytes).collect();
        self.waiting_bytes += bytes.iter().sum::<usize>();
        if self.waiting_bytes > MOST_WAITING_BYTES {
            return Err(failure(Unsupported::TooLarge("open sub-problems").into()));
        }
        let proofs = step.children();
        assert_eq!(proofs.len(), problems.len(), "one proof per sub-problem");

        let mut bound = own;
        for (place, (proof, problem)) in proofs.into_iter().zip(problems).enumerate() {
            self.waiting_bytes -= bytes[place];
            self.path.push(place + 1);
            let part = self.bound(proof, problem)?;
            self.path.pop();
            bound = match step {
                Step::Decomposition { .. } | Step::Phases { .. } => product(bound, part),
                _ => bound.max(part),
            };
        }
        if let (Some(recorder), Some(entry)) = (&mut self.recorder, entry) {
            recorder.leave(entry, own, bound);
        }
        Ok(bound)
    }
}

fn product(left: UpperBound, right: UpperBound) -> UpperBound {
    match (left, right) {
        (UpperBound::Degree(left), UpperBound::Degree(right)) => left
            .checked_add(right)
            .map_or(UpperBound::Polynomial, UpperBound::Degree),
        _ => UpperBound::Polynomial,
    }
}

/// Tests the step's conditions. Gives the cost that it accounts for itself, and its sub-problems.
fn apply(step: &Step, mut state: State, meter: &Meter) -> Result<(UpperBound, Vec<State>)> {
    meter.begin_step();
    // This pays for the few passes over the problem that any step makes.
    meter.spend(size_of(state.rules()))?;
    meter.spend(state.start.symbols().map(|symbol| 1 + symbol.arity()).sum())?;
    let closed = |bound| (bound, Vec::new());
    let free = |problems| (CONSTANT, problems);
    let mut own = CONSTANT;
    match step {
        Step::Empty => return steps::empty(&state).map(|()| closed(CONSTANT)),
        Step::Acyclic => return steps::acyclic(&state, meter).map(|()| closed(CONSTANT)),
        Step::MatchBounds(bounds) => {
            return match_bounds::check(bounds, &state, None, meter).map(closed);
        }
        Step::Direct(order) => return steps::direct(order, &state, meter).map(closed),
        Step::WeakInnermostPairs(proof) => {
            return steps::weak_innermost_pairs(proof, &state, meter).map(closed);
        }

        Step::Split { rules, .. } => return steps::split(rules, state, meter).map(free),
        Step::Paths { branches } => return steps::paths(branches, &state, meter).map(free),
        Step::Phases { cut, .. } => return steps::phases(cut, state, meter).map(free),
        Step::Decomposition { lower_tuples, .. } => {
            return steps::decomposition(lower_tuples, state, meter).map(free);
        }

        Step::RuleShifting {
            order,
            shifted,
            usable,
            ..
        } => {
            let (shifted, usable) = (state.select(shifted)?, usable.as_deref());
            own = match order {
                Order::Interpretation(order) => {
                    steps::rule_shifting(order, &state, &shifted, usable, meter)?
                }
                Order::Path(order) => path_order::shift(order, &state, &shifted, usable, meter)?,
            };
            state.settle(&shifted);
        }
        Step::RelativeMatchBounds {
            bounds, shifted, ..
        } => {
            let shifted = state.select(shifted)?;
            own = match_bounds::check(bounds, &state, Some(&shifted), meter)?;
            state.settle(&shifted);
        }
        Step::Ranking {
            ranking, shifted, ..
        } => own = meter.with_bonus(|| ranking::ranking(ranking, shifted, &mut state, meter))?,
        Step::WeightGap {
            interpretation,
            shifted,
            ..
        } => {
            own = weight_gap(interpretation, shifted, &mut state, meter)?;
        }

        Step::UsableRules { removed, .. } => steps::usable_rules(removed, &mut state, meter)?,
        Step::NonApplicableRules { removed, .. } => {
            steps::non_applicable_rules(removed, &mut state, meter)?
        }
        Step::DependencyTuples { pairs, .. } => {
            state = steps::dependency_tuples(pairs, &state, meter)?
        }
        Step::WeakDependencyPairs {
            compounds, pairs, ..
        } => {
            state = steps::weak_dependency_pairs(compounds, pairs, &state, meter)?;
        }
        Step::Unreachable { removed, .. } => steps::unreachable(removed, &mut state, meter)?,
        Step::WeakSuffix { removed, .. } => steps::weak_suffix(removed, &mut state, meter)?,
        Step::Heads { removed, .. } => steps::heads(removed, &mut state, meter)?,
        Step::SimplifyRightSides { simplified, .. } => {
            steps::simplify_right_sides(simplified, &mut state, meter)?
        }
        Step::PredecessorEstimation { estimated, .. } => {
            steps::predecessor_estimation(estimated, &mut state, meter)?
        }
        Step::KnowledgePropagation { propagated, .. } => {
            steps::knowledge_propagation(propagated, &mut state, meter)?
        }
        Step::Transformation {
            kind,
            tuple,
            replacements,
            ..
        } => {
            steps::transformation(kind, tuple, replacements, &mut state, meter)?;
        }
    }
    Ok((own, vec![state]))
}
