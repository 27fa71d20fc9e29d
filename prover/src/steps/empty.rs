//! A goal without strict rules costs nothing.

use super::Proved;
use crate::document::Words;
use popstar_schema::UpperBound;
use popstar_schema::proof::Step;

pub(crate) fn prove() -> Proved {
    Proved {
        bound: UpperBound::Degree(0),
        step: Step::Empty,
    }
}

pub(super) fn words() -> Words<'static> {
    Words {
        lists_rules: false,
        ..Words::new(|scene| scene.section.say("No step is left to count."))
    }
    .headed("No strict rule is left")
}
