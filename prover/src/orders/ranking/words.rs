//! Shows linear ranking functions, with the sizes and summaries that they rest on.

use crate::document::{Item, Line, Scene};
use crate::orders::interpretation::words::{applied, argument};
use itertools::Itertools;
use popstar_schema::proof::{Linear, Location, Ranking, Summary};
use popstar_schema::term::{Rule, Set, Symbol};

pub(crate) fn describe(scene: &mut Scene, ranking: &Ranking, shifted: &[Rule]) {
    scene.section.say(format!(
        "Below, xi is the size of argument i, and r that of the result. Wherever a tuple is used, \
         one of its conditions holds. The rank there covers the ranks of the calls that follow, \
         and one more if {0} may follow. So the rank of a start term bounds the steps with {0} \
         up to a constant factor, and they become weak.",
        scene.numbering.set(shifted)
    ));
    let size = |(symbol, size): &(Symbol, Linear)| {
        Item::code(format_args!(
            "|{}| = {}",
            applied(*symbol),
            expression(size)
        ))
    };
    (scene.section).list(
        "Sizes (0 for other symbols)",
        ranking.sizes.iter().map(size),
    );
    (scene.section).list(
        "What the functions return",
        ranking.summaries.iter().map(summary),
    );
    let by_tuple = ranking.locations.iter().chunk_by(|at| &at.tuple);
    let items = by_tuple.into_iter().map(|(tuple, locations)| {
        (locations.map(location)).fold(scene.numbering.item(tuple), Item::detail)
    });
    scene.section.list("Ranks", items);
}

fn summary(summary: &Summary) -> Item {
    let result = Some(summary.symbol.arity());
    let item = Item::code(format_args!("{} = r", applied(summary.symbol)));
    if summary.cases.is_empty() {
        return item.detail("never returns");
    }
    let cases = summary.cases.iter().enumerate().map(|(index, case)| {
        let line = Line::from(if index == 0 { "with " } else { "or " });
        match &case[..] {
            [] => line.prose("any sizes"),
            case => line.code(conjunction(case, result)),
        }
    });
    cases.fold(item, Item::detail)
}

fn location(location: &Location) -> Line {
    let line = Line::from("rank ").code(expression(&location.rank));
    match &location.invariant[..] {
        [] => line,
        invariant => line.prose(" if ").code(conjunction(invariant, None)),
    }
}

/// The factor of each variable, and then the constant.
fn numbers(linear: &Linear) -> Vec<i128> {
    let numbers = linear.coefficients.iter().chain([&linear.constant]);
    numbers.map(|&number| number.into()).collect()
}

/// The summands that have the given sign, without it.
fn summands(numbers: &[i128], sign: i128, result: Option<usize>) -> Vec<String> {
    let name = |place| {
        if result == Some(place) {
            "r".to_owned()
        } else {
            argument(place)
        }
    };
    let summand = |(place, number): (usize, &i128)| match sign * number {
        ..=0 => None,
        constant if place + 1 == numbers.len() => Some(constant.to_string()),
        1 => Some(name(place)),
        factor => Some(format!("{factor}*{}", name(place))),
    };
    numbers.iter().enumerate().filter_map(summand).collect()
}

fn side(numbers: &[i128], sign: i128, result: Option<usize>) -> String {
    crate::orders::interpretation::words::sum(summands(numbers, sign, result))
}

fn expression(linear: &Linear) -> String {
    let numbers = numbers(linear);
    let subtracted = summands(&numbers, -1, None);
    [side(&numbers, 1, None)]
        .into_iter()
        .chain(subtracted)
        .join(" - ")
}

/// Two opposite inequalities are shown as one equation.
fn conjunction(constraints: &[Linear], result: Option<usize>) -> String {
    let all: Set<Vec<i128>> = constraints.iter().map(numbers).collect();
    let mut relations = all.iter().enumerate().filter_map(|(index, numbers)| {
        let opposite = numbers.iter().map(|number| -number).collect_vec();
        let sign = match all.get_index_of(&opposite) {
            Some(other) if other < index => return None,
            Some(_) => "=",
            None => ">=",
        };
        let [left, right] = [1, -1].map(|sign| side(numbers, sign, result));
        Some(format!("{left} {sign} {right}"))
    });
    relations.join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn linear(constant: i64, coefficients: [i64; 2]) -> Linear {
        let coefficients = coefficients.to_vec();
        Linear {
            constant,
            coefficients,
        }
    }

    #[test]
    fn opposite_inequalities_become_an_equation() {
        let case = [linear(1, [1, -2]), linear(-3, [1, 0]), linear(-1, [-1, 2])];
        assert_eq!(conjunction(&case, Some(1)), "x1 + 1 = 2*r, x1 >= 3");
    }

    #[test]
    fn negative_summands_come_last() {
        assert_eq!(expression(&linear(2, [-1, 3])), "3*x2 + 2 - x1");
    }
}
