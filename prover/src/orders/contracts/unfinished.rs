//! Sizes for calls that are stuck or unfinished.
//!
//! A loop that counts upwards by `plus(c, s(y))` ends because that result exceeds c. But a fact must
//! also hold where the call is its own result, and a call has the size 0 unless it has an equation.
//! With |plus(x, y)| = |x| + |y|, the result can be bounded from below as well as from above.

use super::measures::{Equation, Measures, Part};
use super::polynomial::{MeasureId, Polynomial};
use super::program::{Clause, Program};
use super::types::Types;
use itertools::Itertools;
use popstar_schema::term::{Rule, Symbol, Term};

const GREATEST_COEFFICIENT: usize = 2;
const MOST_ARGUMENTS: usize = 4;
const LARGEST_TERM: usize = 200;

/// Gives each recursive function on numbers the greatest linear size that none of its rules lowers.
pub(super) fn measure_calls(measures: &mut Measures, program: &Program, types: &Types) {
    for (id, successor) in measures.unary_numbers() {
        for &function in program.groups.iter().flatten() {
            let is_number = |&slot: &usize| types.nesting(function, slot).any(|it| it == successor);
            let numbers: Vec<usize> = (0..function.arity()).filter(is_number).collect();
            if program.functions[&function].is_recursive
                && is_number(&function.arity())
                && numbers.len() <= MOST_ARGUMENTS
            {
                let clauses = &program.functions[&function].clauses;
                choose_equation(measures, id, function, &numbers, clauses);
            }
        }
    }
}

fn choose_equation(
    measures: &mut Measures,
    id: MeasureId,
    function: Symbol,
    numbers: &[usize],
    clauses: &[Clause],
) {
    let copies =
        |&arg: &usize| (0..=GREATEST_COEFFICIENT).map(move |it| vec![(arg, Part::Own); it]);
    let sums = numbers.iter().map(copies).multi_cartesian_product();
    let sums = sums.map(|parts| parts.concat()).filter(|it| !it.is_empty());
    let greatest_first = sums.sorted_by_key(Vec::len).rev();
    for (parts, constant) in greatest_first.cartesian_product([1, 0]) {
        measures.set_for_call(id, function, Equation { constant, parts });
        if clauses.iter().all(|it| never_lowers(it, id, measures)) {
            return;
        }
    }
    measures.set_for_call(id, function, Equation::default());
}

fn never_lowers(clause: &Clause, id: MeasureId, measures: &Measures) -> bool {
    let size = |term: &Term| -> Polynomial { measures.of(id, term, &[]) };
    let Rule { lhs, rhs } = clause.rule.canonical();
    rhs.size() <= LARGEST_TERM && !size(&rhs).minus(&size(&lhs)).has_negative_coefficient()
}
