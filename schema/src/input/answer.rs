//! Answers in the competition's notation. Letter case and blanks do not matter.

use super::ReadError;
use super::cursor::is_blank;
use crate::limits::DEGREE;
use crate::{Answer, LowerBound, StatedAnswer, StatedUpper, UpperBound};
use std::str::FromStr;

const ANSWERS: &str = "`WORST_CASE(LOWER,UPPER)`, such as `WORST_CASE(?,O(n^2))`, or `MAYBE`";

impl FromStr for Answer {
    type Err = ReadError;

    /// Reads `WORST_CASE(LOWER,UPPER)` or `MAYBE`, and the older `YES(LOWER,UPPER)`.
    fn from_str(text: &str) -> Result<Self, ReadError> {
        parse(text, |text| answer(text)?.polynomial(), ANSWERS)
    }
}

impl FromStr for StatedAnswer {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        parse(text, answer, ANSWERS)
    }
}

impl FromStr for StatedUpper {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        parse(text, stated_upper, "`O(n^k)`, `POLY`, `EXP` or `FINITE`")
    }
}

impl FromStr for UpperBound {
    type Err = ReadError;

    /// Reads `O(1)`, `O(n)`, `O(n^k)` or `POLY`.
    fn from_str(text: &str) -> Result<Self, ReadError> {
        parse(text, upper, "`O(1)`, `O(n^k)` or `POLY`")
    }
}

impl FromStr for LowerBound {
    type Err = ReadError;

    /// Reads `Omega(n)`, `Omega(n^k)`, `NON_POLY` or `INF`.
    fn from_str(text: &str) -> Result<Self, ReadError> {
        parse(text, lower, "`Omega(n^k)`, `NON_POLY` or `INF`")
    }
}

fn parse<T>(text: &str, read: fn(&str) -> Option<T>, forms: &str) -> Result<T, ReadError> {
    read(&text.replace(is_blank, "").to_lowercase()).ok_or_else(|| {
        let shown: String = text.chars().take(60).collect();
        let cause = format!("expected {forms}, with degrees up to {DEGREE}");
        ReadError::in_file(&format!("`{shown}`"), cause)
    })
}

fn answer(text: &str) -> Option<StatedAnswer> {
    if text == "maybe" {
        return Some(StatedAnswer::default());
    }
    let bounds = inside(text, "worst_case").or_else(|| inside(text, "yes"))?;
    let (left, right) = bounds.split_once(',')?;
    // The competition's first notation wrote lower bounds with O too, as in `YES(O(1),O(n^2))`.
    let lower = match (left, upper(left)) {
        ("?" | "omega(0)", _) | (_, Some(UpperBound::Polynomial)) => None,
        (_, Some(UpperBound::Degree(degree))) => Some(LowerBound::Degree(degree)),
        (_, None) => Some(lower(left)?),
    };
    Some(StatedAnswer {
        // Every system takes Ω(1) steps in the competition's sense, so that claims nothing.
        lower: lower.filter(|&bound| bound != LowerBound::Degree(0)),
        upper: match right {
            "?" | "inf" => None,
            _ => Some(stated_upper(right)?),
        },
    })
}

fn stated_upper(text: &str) -> Option<StatedUpper> {
    match text {
        "exp" | "o(exp)" => Some(StatedUpper::Exponential),
        "finite" => Some(StatedUpper::Finite),
        _ => upper(text).map(StatedUpper::Polynomial),
    }
}

fn upper(text: &str) -> Option<UpperBound> {
    match text {
        "poly" => Some(UpperBound::Polynomial),
        _ => degree(inside(text, "o")?).map(UpperBound::Degree),
    }
}

fn lower(text: &str) -> Option<LowerBound> {
    match text {
        "non_poly" | "exp" => Some(LowerBound::NonPolynomial),
        "inf" => Some(LowerBound::Infinite),
        _ => degree(inside(text, "omega").or_else(|| inside(text, "ω"))?).map(LowerBound::Degree),
    }
}

fn inside<'a>(text: &'a str, function: &str) -> Option<&'a str> {
    text.strip_prefix(function)?
        .strip_prefix('(')?
        .strip_suffix(')')
}

fn degree(text: &str) -> Option<u32> {
    match text {
        "1" => Some(0),
        "n" => Some(1),
        _ => text
            .strip_prefix("n^")?
            .parse()
            .ok()
            .filter(|&degree| degree <= DEGREE),
    }
}
