//! How the size of a function's result relates to the sizes of its arguments.

use super::locations::Precision;
use super::outcomes::{Evaluator, Outcome, Variables, Work};
use super::polyhedron::{Form, Point, Polyhedron, add_scaled, minimum};
use super::region::{Fact, MAX_DIMENSION, Region};
use super::sizes::Sizes;
use crate::rewriting::System;
use itertools::Itertools;
use popstar_schema::term::{Map, Rule, Set, Symbol, Term, Var};

const MAX_CASES: usize = 24;

/// Regions of the sizes of the arguments and, last, the result.
pub(super) type Cases = Map<Vec<Fact>, Region>;

pub(super) struct Summaries {
    pub sizes: Sizes,
    /// Nothing is known of a function that is not listed.
    pub cases: Map<Symbol, Cases>,
}

/// Summarises `called` and the functions that they call.
pub(super) fn analyse(
    called: impl Iterator<Item = Symbol>,
    rules: &System,
    mut sizes: Sizes,
    precision: Precision,
    work: &Work,
) -> Option<Summaries> {
    let mut functions: Set<Symbol> = called
        .filter(|&symbol| !rules.defining(symbol).is_empty())
        .collect();
    let mut next = 0;
    while let Some(&function) = functions.get_index(next) {
        let called = rules
            .defining(function)
            .iter()
            .flat_map(|&index| rules.rules()[index].rhs.symbols());
        functions.extend(called.filter(|&symbol| !rules.defining(symbol).is_empty()));
        next += 1;
    }
    // Callees tend to come later, and should be analysed first.
    let functions: Vec<Symbol> = functions
        .into_iter()
        .rev()
        .filter(|function| function.arity() < MAX_DIMENSION)
        .collect();

    // A stuck call is given the size that the function's results never fall below, so that it
    // does not spoil that fact.
    let if_never_stuck = fixpoint(&functions, &[], rules, &sizes, precision, work)?;
    sizes.extend(
        if_never_stuck
            .iter()
            .filter_map(|(&function, cases)| Some((function, least_result(function, cases)?))),
    );
    let generic = |function: Symbol| {
        Term::app(
            function,
            (0..function.arity()).map(|index| Term::var(Var::Fresh(index as u32))),
        )
    };
    let stuck: Vec<Term> = functions
        .iter()
        .map(|&function| generic(function))
        .filter(|call| rules.normal_forms().is_normal(call))
        .collect();
    let cases = fixpoint(&functions, &stuck, rules, &sizes, precision, work)?;
    Some(Summaries { sizes, cases })
}

fn fixpoint(
    functions: &[Symbol],
    stuck: &[Term],
    rules: &System,
    sizes: &Sizes,
    precision: Precision,
    work: &Work,
) -> Option<Map<Symbol, Cases>> {
    let mut summaries: Map<Symbol, Cases> = functions
        .iter()
        .map(|&function| (function, Cases::default()))
        .collect();
    let mut pending: Set<Symbol> = functions.iter().rev().copied().collect();
    while let Some(function) = pending.pop() {
        let evaluator = Evaluator {
            rules,
            sizes,
            summaries: &summaries,
            work,
        };
        let own_rules = rules
            .defining(function)
            .iter()
            .map(|&index| evaluator.results(&rules.rules()[index]));
        let own_stuck = stuck
            .iter()
            .filter(|call| call.root() == Some(function))
            .map(|call| evaluator.stuck_result(call));
        let results: Option<Vec<Vec<Vec<Point>>>> = own_rules.chain(own_stuck).collect();
        let cases = summaries.get_mut(&function)?;
        let mut grown = false;
        for points in results.iter().flatten().flatten() {
            work.spend(points.len() * (function.arity() + 1).pow(2))?;
            grown |= include(cases, function.arity() + 1, points, precision);
        }
        if results.is_none() || cases.len() > MAX_CASES {
            work.spend(1)?;
            summaries.shift_remove(&function);
            grown = true;
        }
        if grown {
            let calls_it = |caller: &&Symbol| {
                rules
                    .defining(**caller)
                    .iter()
                    .any(|&index| rules.rules()[index].rhs.symbols().contains(&function))
            };
            for &caller in summaries
                .keys()
                .filter(calls_it)
                .filter(|&&caller| caller != function)
            {
                if !pending.contains(&caller) {
                    pending.shift_insert(0, caller);
                }
            }
            pending.extend(
                summaries
                    .keys()
                    .find(|&&caller| caller == function)
                    .filter(calls_it),
            );
        }
    }
    Some(summaries)
}

/// Tells whether the cases had to grow.
fn include(cases: &mut Cases, dimension: usize, points: &[Point], precision: Precision) -> bool {
    let mut facts: Vec<Fact> = (0..dimension)
        .map(|index| Fact::of_size(points, index))
        .collect();
    let result = facts[dimension - 1];
    let numbers: Vec<usize> = facts[..dimension - 1]
        .iter()
        .positions(|fact| !fact.is_tag())
        .collect();
    if precision == Precision::BaseCases {
        facts.push(Fact::of_distance_from_one(points, dimension - 1));
    } else {
        facts
            .iter_mut()
            .filter(|fact| !fact.is_tag())
            .for_each(|fact| *fact = Fact::Unknown);
        facts.push(if result == Fact::Zero {
            result
        } else {
            Fact::Unknown
        });
    }
    // A comparison may have the same result on both sides of equality.
    if let (true, &[left, right]) = (result.is_tag(), &numbers[..]) {
        facts.push(match Fact::of_difference(points, left, right) {
            strict @ (Fact::Positive | Fact::Negative) => strict,
            _ => Fact::Unknown,
        });
    }
    if cases.values().any(|case| case.contains(points)) {
        return false;
    }
    cases
        .entry(facts)
        .and_modify(|case| {
            case.widen(points);
        })
        .or_insert_with(|| Region::around(dimension, points));
    true
}

/// The greatest of a few sums of the arguments that no result falls below.
fn least_result(function: Symbol, cases: &Cases) -> Option<Form> {
    let arity = function.arity();
    let points: Vec<Point> = cases
        .values()
        .filter_map(|case| {
            Some(
                Outcome::of_variables(arity + 1)?
                    .within(case, arity + 1)?
                    .points(),
            )
        })
        .concat();
    let sums = (1..=arity)
        .combinations_with_replacement(2)
        .chain((1..=arity).map(|arg| vec![arg]));
    let mut forms = sums.map(|args| {
        let mut sum = Form::from_elem(0, arity + 1);
        args.into_iter().for_each(|arg| sum[arg] += 1);
        sum
    });
    forms.find(|sum| {
        let mut surplus = Form::from_elem(0, arity + 1);
        surplus.push(1);
        add_scaled(&mut surplus, -1, sum);
        !points.is_empty() && minimum(&surplus, &points) >= Some(0)
    })
}

impl Evaluator<'_> {
    /// For each outcome of the rule, the sizes of its arguments and its result.
    fn results(&self, rule: &Rule) -> Option<Vec<Vec<Point>>> {
        let (mut variables, mut known) = (Variables::default(), Polyhedron::new());
        let sizes = self.patterns(rule.lhs.args(), &mut variables, &mut known)?;
        Some(
            self.evaluate([&rule.rhs], &variables, Outcome { known, sizes })?
                .iter()
                .map(Outcome::points)
                .collect(),
        )
    }

    fn stuck_result(&self, call: &Term) -> Option<Vec<Vec<Point>>> {
        let mut known = Polyhedron::new();
        let sizes = self.patterns(
            call.args().iter().chain([call]),
            &mut Variables::default(),
            &mut known,
        )?;
        Some(vec![known.image(&sizes)])
    }
}
