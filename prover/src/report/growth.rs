//! How the cost grows on the terms that the evaluator tries, for a bound that is open.

use crate::document::{Item, Line, Section};
use crate::evaluate::literals::Literals;
use crate::evaluate::{self, Cost, Effort, Sample};
use popstar_schema::term::shortened;
use popstar_schema::{Problem, memory};

/// Fixed, so that the output is quick to make and always the same.
const EFFORT: Effort = Effort {
    max_size: 40,
    work: 500_000,
    seed: 0,
};
const SIZES_SHOWN: [usize; 4] = [5, 10, 20, 40];
const LONGEST_TERM: usize = 64;
/// Under a tighter cap, measuring might exhaust the memory, and so lose the answer.
const LEAST_CAP: usize = 512 << 20;
/// A steeper rise is told as a factor only, since it is more likely exponential.
const STEEPEST_POWER: f64 = 6.0;
/// Below this size, constants hide the trend.
const LEAST_TELLING_SIZE: usize = 12;

pub(super) fn section(problem: &Problem) -> Section {
    let mut section = Section::new("Measured growth (not proved)");
    if is_memory_short() {
        section.say("Nothing was measured, since memory is short. Try `popstar measure`.");
        return section;
    }
    let samples = evaluate::measure(problem, &EFFORT);
    let Some(last) = samples.last() else {
        section.say("No start term is small enough to be run.");
        return section;
    };
    let literals = Literals::of(problem);
    let row = |sample: &Sample| {
        let steps = Line::from(format!("{} steps from ", sample.cost));
        let term = shortened(literals.abbreviate(&sample.term), LONGEST_TERM);
        let label = format!("size {}:", sample.size);
        Item::new(label, steps.code(term))
    };
    let is_shown = |sample: &&Sample| SIZES_SHOWN.contains(&sample.size) || *sample == last;
    let rows = samples.iter().filter(is_shown).map(row);
    section.list(
        "The costliest calls that were found by running the rules",
        rows,
    );
    if let Some(trend) = trend(&samples) {
        section.say(trend);
    }
    section.say(
        "Other calls may cost more. `popstar measure` searches longer, and prints whole terms.",
    );
    section
}

/// The costliest call that is found, and the trend.
pub(super) fn in_brief(problem: &Problem) -> Option<Vec<String>> {
    let samples = (!is_memory_short()).then(|| evaluate::measure(problem, &EFFORT))?;
    let Sample { cost, term, .. } = samples.last()?;
    let literals = Literals::of(problem);
    let term = literals.abbreviate(term);
    let found = format!("measured, not proved: {cost} steps from {term}");
    let trend = trend(&samples).map(|trend| format!("  {trend}"));
    Some([found].into_iter().chain(trend).collect())
}

fn is_memory_short() -> bool {
    memory::cap().is_some_and(|cap| cap.bytes < LEAST_CAP)
}

/// Compares the greatest size whose count is exact with half that size.
fn trend(samples: &[Sample]) -> Option<String> {
    if samples.last()?.cost == Cost::Infinite {
        return None;
    }
    let exact = |size: usize| match samples.iter().find(|it| it.size == size)?.cost {
        Cost::Steps(steps) if steps > 0 => Some(steps as f64),
        _ => None,
    };
    let mut halves = (LEAST_TELLING_SIZE / 2..=EFFORT.max_size / 2).rev();
    let (half, factor) = halves.find_map(|half| Some((half, exact(2 * half)? / exact(half)?)))?;
    let (size, power) = (2 * half, factor.log2());
    let rise = format!("From size {half} to {size} the steps grow by a factor of");
    Some(if power > STEEPEST_POWER {
        format!("{rise} {factor:.0}, which may be exponential.")
    } else {
        format!("{rise} {factor:.1}, as n^{power:.1} does.")
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use popstar_schema::Term;

    fn trend_of(cost: impl Fn(u64) -> Cost) -> Option<String> {
        let sample = |size| Sample {
            size,
            cost: cost(size as u64),
            term: Term::constant("a"),
        };
        trend(&Vec::from_iter((1..=EFFORT.max_size).map(sample)))
    }

    #[test]
    fn the_trend_rests_on_runs_that_ended() {
        let cubic_until = |end| {
            trend_of(|n| match n {
                _ if n <= end => Cost::Steps(n.pow(3)),
                _ => Cost::AtLeast(end.pow(3)),
            })
        };
        let expected = "From size 12 to 24 the steps grow by a factor of 8.0, as n^3.0 does.";
        assert_eq!(cubic_until(25).unwrap(), expected);
        assert_eq!(cubic_until(8), None);
        assert_eq!(trend_of(|_| Cost::Steps(0)), None);
        let doubling = trend_of(|n| Cost::Steps(1 << n)).unwrap();
        assert!(doubling.ends_with("1048576, which may be exponential."));
    }
}
