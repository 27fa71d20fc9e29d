//! A chain of steps that leaves one goal to prove.

use popstar_schema::UpperBound;
use popstar_schema::proof::Step;

/// A proof of an upper bound, with the bound that the checker will compute for it.
#[derive(Clone, Debug)]
pub(crate) struct Proved {
    pub bound: UpperBound,
    pub step: Step,
}

#[derive(Clone, Debug)]
pub(crate) struct Reduction<G> {
    /// Each step has a placeholder where its last sub-proof belongs.
    steps: Vec<Step>,
    /// What the steps add to the bound.
    bound: UpperBound,
    pub goal: G,
}

impl<G> Reduction<G> {
    /// No step at all.
    pub(crate) fn none(goal: G) -> Self {
        Self {
            steps: Vec::new(),
            bound: UpperBound::Degree(0),
            goal,
        }
    }

    /// One step, which `build` makes from the proof of `goal`.
    pub(crate) fn new(build: impl FnOnce(Box<Step>) -> Step, goal: G) -> Self {
        Self {
            steps: vec![build(Box::new(Step::Empty))],
            ..Self::none(goal)
        }
    }

    #[must_use]
    pub(crate) fn costing(self, bound: UpperBound) -> Self {
        Self {
            bound: self.bound.max(bound),
            ..self
        }
    }

    pub(crate) fn is_none(&self) -> bool {
        self.steps.is_empty()
    }

    /// These steps, then those of `next`, which starts from this reduction's goal.
    pub(crate) fn then<H>(mut self, next: Reduction<H>) -> Reduction<H> {
        self.steps.extend(next.steps);
        Reduction {
            steps: self.steps,
            bound: self.bound.max(next.bound),
            goal: next.goal,
        }
    }

    /// As [`Reduction::then`], in place.
    pub(crate) fn extend(&mut self, next: Self) {
        self.steps.extend(next.steps);
        self.bound = self.bound.max(next.bound);
        self.goal = next.goal;
    }

    /// These steps, then those of `technique` if it applies.
    #[must_use]
    pub(crate) fn then_try(self, technique: impl FnOnce(&G) -> Option<Self>) -> Self {
        match technique(&self.goal) {
            Some(next) => self.then(next),
            None => self,
        }
    }

    /// The whole proof, given one of the goal that is left.
    pub(crate) fn close(&self, rest: Proved) -> Proved {
        let step = self
            .steps
            .iter()
            .rev()
            .cloned()
            .fold(rest.step, |next, mut step| {
                *step
                    .next_mut()
                    .expect("a reduction holds only steps with one sub-problem") = next;
                step
            });
        Proved {
            bound: self.bound.max(rest.bound),
            step,
        }
    }
}
