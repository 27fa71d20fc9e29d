//! Bounding one component of the graph at a time.

use super::Proved;
use crate::document::Words;
use crate::rewriting::goal::{Status, TupleGoal};
use popstar_schema::proof::Step;
use popstar_schema::term::Rule;

pub(crate) struct Split {
    rules: Vec<Rule>,
    /// Only the first component is strict.
    pub first: TupleGoal,
    /// The first component is known.
    pub second: TupleGoal,
}

/// Splits off the first strict component, if there are several.
pub(crate) fn apply(goal: &TupleGoal) -> Option<Split> {
    let mut components = goal.strict_components();
    let (first, _second) = (components.next()?, components.next()?);
    let (inside, outside): (Vec<usize>, Vec<usize>) = goal
        .strict()
        .partition(|index| first.members.contains(index));
    Some(Split {
        rules: goal.rules_at(inside.iter().copied()),
        first: goal.clone().with_status(outside, Status::Weak),
        second: goal.clone().with_status(inside, Status::Known),
    })
}

impl Split {
    pub(crate) fn close(&self, first: Proved, second: Proved) -> Proved {
        let step = Step::Split {
            rules: self.rules.clone(),
            first: Box::new(first.step),
            second: Box::new(second.step),
        };
        Proved {
            bound: first.bound.max(second.bound),
            step,
        }
    }
}

pub(super) fn words(rules: &[Rule]) -> Words<'_> {
    Words::new(move |scene| {
        let rules = scene.numbering.set(rules);
        scene.section.say(format!(
            "Part 1 counts the steps with {rules}, and part 2 those with the other strict \
             rules. The bound is the greater of the two."
        ));
    })
}
