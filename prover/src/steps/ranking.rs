//! Making weak the tuples that a ranking function pays for.

use super::Reduction;
use crate::document::Words;
use crate::orders::ranking::Ranked;
use crate::orders::ranking::words::describe;
use crate::rewriting::goal::{Status, TupleGoal};
use popstar_schema::UpperBound;
use popstar_schema::proof::{Ranking, Step};
use popstar_schema::term::Rule;

pub(crate) fn apply(
    goal: &TupleGoal,
    Ranked {
        ranking,
        degree,
        paid,
    }: Ranked,
) -> Reduction<TupleGoal> {
    let shifted = goal.rules_at(paid.iter().copied());
    let rest = goal.clone().with_status(paid, Status::Known);
    Reduction::new(
        |next| Step::Ranking {
            ranking,
            shifted,
            next,
        },
        rest,
    )
    .costing(UpperBound::Degree(degree))
}

pub(super) fn words<'a>(ranking: &'a Ranking, shifted: &'a [Rule]) -> Words<'a> {
    Words::new(move |scene| describe(scene, ranking, shifted)).with_own_bound()
}
