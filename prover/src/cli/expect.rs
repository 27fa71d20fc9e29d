//! `--expect`: the answer that a run must reach.

use popstar_schema::limits::DEGREE;
use popstar_schema::{Answer, LowerBound};
use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Expectation(Answer);

impl Expectation {
    /// How `answer` falls short, if it does.
    pub(crate) fn shortfall(self, answer: Answer) -> Option<String> {
        if answer.implies(self.0) {
            None
        } else if answer.contradicts(self.0) {
            Some(format!(
                "the expected {self} is false: {answer} is certified"
            ))
        } else {
            Some(format!(
                "the expected {self} is neither proved nor refuted: the answer is {answer}"
            ))
        }
    }
}

impl FromStr for Expectation {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let answer = text.parse().unwrap_or_else(|_| Answer {
            lower: text
                .parse()
                .ok()
                .filter(|&bound| bound != LowerBound::Degree(0)),
            upper: text.parse().ok(),
        });
        if answer == Answer::default() {
            return Err(format!(
                "expected a bound such as O(n^2), POLY or Omega(n^1), or WORST_CASE(LOWER,UPPER), \
                 with degrees up to {DEGREE}"
            ));
        }
        Ok(Self(answer))
    }
}

impl Display for Expectation {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match (self.0.lower, self.0.upper) {
            (None, Some(upper)) => upper.fmt(f),
            (Some(lower), None) => lower.fmt(f),
            _ => self.0.fmt(f),
        }
    }
}
