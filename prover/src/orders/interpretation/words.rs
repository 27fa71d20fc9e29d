//! Shows an interpretation, and the values that it gives to rules.

use crate::document::{Comparison, Item, Line, Scene};
use itertools::Itertools;
use num_rational::BigRational;
use num_traits::Zero;
use popstar_check::Value;
use popstar_schema::proof::{Carrier, Domain, Expression, Interpretation};
use popstar_schema::term::{Symbol, Var};

pub(crate) fn name(order: &Interpretation) -> &'static str {
    match order.carrier {
        Carrier::Scalars => "a polynomial interpretation",
        Carrier::Matrices { .. } => "a matrix interpretation",
    }
}

pub(crate) fn describe(scene: &mut Scene, order: &Interpretation, comparisons: &[Comparison]) {
    scene.section.say(values_and_order(order));
    let functions = order.functions.iter();
    let functions = functions.map(|(symbol, value)| function(*symbol, value));
    scene.section.list("Interpretation", functions);
    for comparison in comparisons {
        let mut values = popstar_check::values(order, &comparison.rules).into_iter();
        let items = comparison.rules.iter().map(|rule| {
            let mut item = scene.numbering.item(rule);
            item.details.extend(values.next().map(|[left, right]| {
                let (left, right) = (value(&left), value(&right));
                Line::default().code(format_args!("{left}  {}  {right}", comparison.sign()))
            }));
            item
        });
        scene.section.list(comparison.caption, items);
    }
}

fn value(value: &Value) -> String {
    let summand = |(vars, factor): &(Vec<Var>, Vec<Vec<BigRational>>)| {
        // The checker computes with a vector as the first column of a matrix.
        let is_vector =
            vars.is_empty() && factor.iter().all(|row| row[1..].iter().all(Zero::is_zero));
        let column = || factor.iter().map(|row| row[..1].to_vec()).collect_vec();
        let mut factors = if is_vector {
            coefficient(&column())
        } else {
            coefficient(factor)
        };
        factors.extend(vars.iter().map(Var::to_string));
        product(factors)
    };
    sum(value.iter().map(summand).collect())
}

fn values_and_order(order: &Interpretation) -> String {
    let numbers = match order.domain {
        Domain::Naturals => "natural numbers",
        Domain::Rationals { .. } => "non-negative rationals",
    };
    match (order.carrier, &order.domain) {
        (Carrier::Scalars, Domain::Naturals) => format!("Values are {numbers}."),
        (Carrier::Scalars, Domain::Rationals { delta }) => {
            format!("Values are {numbers}, and a strict decrease is one by at least {delta}.")
        }
        (
            Carrier::Matrices {
                dimension,
                strict_dimension,
            },
            _,
        ) => {
            let place = match strict_dimension {
                1 => "the first entry".to_owned(),
                size => format!("an entry of the upper left {size} by {size} block"),
            };
            format!(
                "Values have dimension {dimension} and {numbers} as entries; a semicolon starts a \
                 new row. They are compared entry by entry, and a strict decrease lowers {place}."
            )
        }
    }
}

fn function(symbol: Symbol, value: &Expression) -> Item {
    Item::code(format_args!(
        "[{}] = {}",
        applied(symbol),
        sum(summands(value))
    ))
}

pub(crate) fn argument(place: usize) -> String {
    format!("x{}", place + 1)
}

/// The symbol on its arguments: `f(x1, x2)`.
pub(crate) fn applied(symbol: Symbol) -> String {
    match symbol.arity() {
        0 => symbol.to_string(),
        arity => format!("{symbol}({})", (0..arity).map(argument).join(", ")),
    }
}

pub(crate) fn sum(summands: Vec<String>) -> String {
    if summands.is_empty() {
        "0".to_owned()
    } else {
        summands.join(" + ")
    }
}

/// The expression as the certificate has it, less summands that are zero and factors that are one.
fn summands(expression: &Expression) -> Vec<String> {
    match expression {
        Expression::Number(value) => coefficient(&[vec![value.clone()]]),
        Expression::Vector(entries) => coefficient(
            &entries
                .iter()
                .map(|entry| vec![entry.clone()])
                .collect_vec(),
        ),
        Expression::Matrix(rows) => coefficient(rows),
        Expression::Argument(index) => vec![argument(*index)],
        Expression::Sum(parts) => parts.iter().flat_map(summands).collect(),
        Expression::Product(parts) => {
            let factor = |part| match &summands(part)[..] {
                [] => None,
                [only] => Some(only.clone()),
                several => Some(format!("({})", several.join(" + "))),
            };
            let factors: Option<Vec<String>> = parts.iter().map(factor).collect();
            factors.map(product).into_iter().collect()
        }
    }
}

fn product(factors: Vec<String>) -> String {
    let powers = factors
        .into_iter()
        .filter(|factor| factor != "1")
        .dedup_with_count();
    let mut powers = powers.map(|(exponent, base)| match exponent {
        1 => base,
        _ => format!("{base}^{exponent}"),
    });
    Some(powers.join("*"))
        .filter(|text| !text.is_empty())
        .unwrap_or_else(|| "1".to_owned())
}

/// Nothing for zero.
fn coefficient(rows: &[Vec<BigRational>]) -> Vec<String> {
    match rows {
        _ if rows.iter().flatten().all(Zero::is_zero) => Vec::new(),
        [row] if row.len() == 1 => vec![row[0].to_string()],
        _ => {
            let mut rows = rows.iter().map(|row| row.iter().join(" "));
            vec![format!("[{}]", rows.join("; "))]
        }
    }
}
