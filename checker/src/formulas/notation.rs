//! Writes expressions as a programmer would: `n(n-1)/2 + 2n*m + max(0, m - n) + 1`.

use super::expression::{Equations, Expression, Factor, Unknown};
use itertools::Itertools;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::cmp::Reverse;
use std::collections::BTreeMap;

const LETTERS: [&str; 10] = ["n", "m", "k", "p", "q", "r", "t", "u", "v", "w"];
const MANY_ARGUMENTS: usize = 10;

pub(super) type Names<'a> = &'a dyn Fn(Unknown) -> String;

/// The name of one of `count` quantities.
pub(super) fn letter(place: usize, count: usize) -> String {
    if count <= LETTERS.len() {
        LETTERS[place].to_owned()
    } else {
        format!("n{}", place + 1)
    }
}

/// What is added comes first, and higher powers before lower ones.
pub(super) fn written(expression: &Expression, names: Names) -> String {
    let mut monomials: BTreeMap<&[Factor], BigRational> = (expression.0.iter())
        .map(|(factors, coefficient)| (&factors[..], coefficient.clone()))
        .collect();
    let mut summands = Vec::new();
    for (factors, _) in (expression.0.iter()).sorted_by_key(|(factors, _)| Reverse(factors.len())) {
        let coefficient = monomials[&factors[..]].clone();
        let product = match &factors[..] {
            // Where n^2/2 + 5n/2 has fractions, n(n-1)/2 + 3n counts pairs.
            [one @ Factor::Unknown(unknown), other]
                if one == other && !coefficient.is_integer() =>
            {
                match monomials.get_mut(&factors[..1]) {
                    Some(linear) if (&*linear + &coefficient).is_integer() => {
                        *linear += &coefficient;
                        let name = names(*unknown);
                        let times = if name.ends_with(')') { "*" } else { "" };
                        format!("{name}{times}({name}-1)")
                    }
                    _ => product(factors, names),
                }
            }
            _ => product(factors, names),
        };
        if !coefficient.is_zero() {
            summands.push((
                coefficient.is_negative(),
                scaled(&coefficient.abs(), &product),
            ));
        }
    }
    summands.sort_by_key(|&(is_negative, _)| is_negative);
    let mut text = String::new();
    for (is_negative, summand) in summands {
        text += match (text.is_empty(), is_negative) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        text += &summand;
    }
    if text.is_empty() { "0".into() } else { text }
}

fn scaled(coefficient: &BigRational, product: &str) -> String {
    let (numerator, denominator) = (coefficient.numer(), coefficient.denom());
    let starts_with_word = product
        .chars()
        .take_while(char::is_ascii_alphabetic)
        .count()
        > 1;
    let text = match product {
        "" => numerator.to_string(),
        _ if numerator.is_one() => product.to_owned(),
        _ if starts_with_word => format!("{numerator}*{product}"),
        _ => format!("{numerator}{product}"),
    };
    if denominator.is_one() {
        text
    } else {
        format!("{text}/{denominator}")
    }
}

fn product(factors: &[Factor], names: Names) -> String {
    let power = |(exponent, factor): (usize, &Factor)| {
        let base = match factor {
            Factor::Unknown(unknown) => names(*unknown),
            Factor::Max(operands) => maximum(operands, names),
        };
        match exponent {
            1 => base,
            _ => format!("{base}^{exponent}"),
        }
    };
    factors.iter().dedup_with_count().map(power).join("*")
}

/// The operand 0 is left out where another one cannot be negative.
fn maximum(operands: &[Expression], names: Names) -> String {
    let is_natural = |operand: &Expression| operand.0.iter().all(|(_, it)| it.is_positive());
    let zero = (operands.len() < 2 || !operands.iter().any(is_natural)).then(|| "0".to_owned());
    let operands = operands.iter().map(|operand| written(operand, names));
    format!("max({})", zero.into_iter().chain(operands).format(", "))
}

/// `len(cons(x1, x2)) = len(x2) + 1`, for each equation of `measure`.
pub(super) fn equations<'a>(
    measure: usize,
    equations: &'a Equations,
    measure_name: &'a dyn Fn(usize) -> String,
) -> impl Iterator<Item = String> {
    equations.iter().map(move |(symbol, value)| {
        let argument = |place: usize| format!("x{}", place.saturating_add(1));
        let names = |unknown| match unknown {
            Unknown::Size { variable, measure } => {
                format!("{}({})", measure_name(measure), argument(variable))
            }
            Unknown::Cost(_) => "cost".to_owned(),
        };
        let term = match symbol.arity() {
            0 => symbol.to_string(),
            arity @ MANY_ARGUMENTS.. => format!("{symbol}(x1, ..., x{arity})"),
            arity => format!("{symbol}({})", (0..arity).map(argument).format(", ")),
        };
        format!(
            "{}({term}) = {}",
            measure_name(measure),
            written(value, &names)
        )
    })
}
