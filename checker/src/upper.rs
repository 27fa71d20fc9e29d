//! Walks the proof of an upper bound: problems go down, and bounds come back up.

use crate::meter::{Meter, size_of};
use crate::state::{State, require_room_to_wait};
use crate::steps;
use crate::trace::Recorder;
use crate::verdict::Failure;
use crate::violation::{Result, Violation};
use popstar_schema::proof::Step;
use popstar_schema::{Problem, UpperBound};

/// The bound that `proof` gives for `problem`.
pub(crate) fn check(
    problem: &Problem,
    proof: &Step,
    meter: &Meter,
    recorder: Option<&mut Recorder>,
) -> Result<UpperBound, Failure> {
    check_with_parts(State::new(problem), proof, meter, recorder).map(|(bound, _)| bound)
}

/// The bound, and those of the first step's sub-problems.
pub(crate) fn check_with_parts(
    state: State,
    proof: &Step,
    meter: &Meter,
    recorder: Option<&mut Recorder>,
) -> Result<(UpperBound, Vec<UpperBound>), Failure> {
    let mut walk = Walk {
        path: vec![1],
        waiting_bytes: 0,
        parts: Vec::new(),
        meter,
        recorder,
    };
    Ok((walk.bound(proof, state)?, walk.parts))
}

struct Walk<'a> {
    path: Vec<usize>,
    waiting_bytes: usize,
    parts: Vec<UpperBound>,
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
        pay_for_passes(&state, self.meter).map_err(failure)?;
        let inference = steps::apply(step, state, self.meter).map_err(failure)?;
        let (own, problems) = (inference.own, inference.problems);
        let bytes: Vec<usize> = problems.iter().map(State::bytes).collect();
        self.waiting_bytes += bytes.iter().sum::<usize>();
        require_room_to_wait(self.waiting_bytes).map_err(failure)?;
        let proofs = step.children();
        assert_eq!(proofs.len(), problems.len(), "one proof per sub-problem");

        let mut bound = own;
        for (place, (proof, problem)) in proofs.into_iter().zip(problems).enumerate() {
            self.waiting_bytes -= bytes[place];
            self.path.push(place + 1);
            let part = self.bound(proof, problem)?;
            self.path.pop();
            self.parts.extend((self.path.len() == 1).then_some(part));
            bound = inference.combination.of(bound, part);
        }
        if let (Some(recorder), Some(entry)) = (&mut self.recorder, entry) {
            recorder.leave(entry, own, bound);
        }
        Ok(bound)
    }
}

/// Starts the step's budget, and pays for the few passes over the problem that any step makes.
fn pay_for_passes(state: &State, meter: &Meter) -> Result {
    meter.begin_step();
    meter.spend(size_of(state.rules()))?;
    let symbols = state.start.symbols().chain(state.inner.iter().copied());
    meter.spend(symbols.map(|symbol| 1 + symbol.arity()).sum())
}
