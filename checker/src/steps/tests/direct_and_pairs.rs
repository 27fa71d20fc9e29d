use crate::orders::interpretation::InterpretationViolation::{
    ConstructorTooSteep, NoStrictDecrease, NoWeakDecrease, NotStrictlyMonotone,
};
use crate::orders::path_order::PathOrderViolation;
use crate::orders::path_order::tests::{direct, filtered, pop, small, symbol};
use crate::state::StateViolation;
use crate::steps::direct::DirectViolation::*;
use crate::steps::weak_innermost_pairs::WeakInnermostPairsViolation::*;
use crate::steps::weak_innermost_pairs::obligation::ObligationViolation::*;
use crate::testing::{assert_violates, bound, problem, rule, rules};
use crate::violation::Result;
use num_rational::BigRational;
use popstar_schema::UpperBound::{self, Degree};
use popstar_schema::proof::{
    Carrier, Domain, Expression, Filter, Interpretation, Order, PairedRule, PathObligation,
    PathOrder, Step, UsableCost, WeakInnermostPairs,
};
use popstar_schema::{StartTerms, Strategy};

fn obligation(
    strict: &[usize],
    weak: &[usize],
    order: PathOrder,
    weights: &[(&str, u32)],
) -> PathObligation {
    let weights = weights
        .iter()
        .map(|&(text, weight)| (symbol(text), weight.into()))
        .collect();
    PathObligation {
        strict: strict.to_vec(),
        weak: weak.to_vec(),
        order: Order::Path(order),
        usable_cost: UsableCost::Weights(weights),
    }
}

fn proof(system: &str, pairs: &str, obligations: Vec<PathObligation>) -> Step {
    let pairs = rules(system)
        .into_iter()
        .zip(rules(pairs))
        .map(|(rule, pair)| PairedRule { rule, pair })
        .collect();
    Step::WeakInnermostPairs(WeakInnermostPairs { pairs, obligations })
}

fn by_pairs(
    system: &str,
    pairs: &str,
    obligations: impl Into<Vec<PathObligation>>,
) -> Result<UpperBound> {
    bound(
        &problem(system, ""),
        &proof(system, pairs, obligations.into()),
    )
}

/// Each function is a constant, then a coefficient for each argument.
fn linear(functions: &[(&str, &[i32])]) -> Order {
    let number = |value: i32| Expression::Number(BigRational::from_integer(value.into()));
    let function = |&(text, values): &(&str, &[i32])| {
        let terms = values[1..].iter().enumerate().map(|(place, &factor)| {
            Expression::Product(vec![number(factor), Expression::Argument(place)])
        });
        (
            symbol(text),
            Expression::Sum(terms.chain([number(values[0])]).collect()),
        )
    };
    Order::Interpretation(Interpretation {
        domain: Domain::Naturals,
        carrier: Carrier::Scalars,
        functions: functions.iter().map(function).collect(),
    })
}

const BITS: &str =
    "half(0) -> 0  half(s(s(x))) -> s(half(x))  bits(s(s(x))) -> s(bits(s(half(x))))";
const BITS_PAIRS: &str =
    "half#(0) -> c1  half#(s(s(x))) -> half#(x)  bits#(s(s(x))) -> bits#(s(half(x)))";
const BITS_WEIGHTS: [(&str, u32); 2] = [("s(x)", 1), ("half(x)", 1)];

fn for_bits(weights: &[(&str, u32)]) -> PathObligation {
    let order = filtered(
        small("*half#(x) = *bits#(x)"),
        "half(x)",
        Filter::Collapse(0),
    );
    obligation(&[0, 1, 2], &[], order, weights)
}

#[test]
fn widp_bounds_the_running_example() {
    assert_eq!(
        by_pairs(BITS, BITS_PAIRS, [for_bits(&BITS_WEIGHTS)]).unwrap(),
        Degree(1)
    );
}

#[test]
fn false_proof_with_a_duplicating_pair() {
    let system = "f(s(x), y) -> f(x, s(p(y, y)))  f(0, y) -> g(h(y))  g(x) -> 0  h(s(p(x, y))) -> q(h(x), h(y))";
    let pairs = "f#(s(x), y) -> f#(x, s(p(y, y)))  f#(0, y) -> g#(h(y))  g#(x) -> c1  h#(s(p(x, y))) -> c2(h#(x), h#(y))";
    let order = filtered(
        filtered(pop("g#(y) < f#(x, y)"), "f#(x, y)", Filter::Keep(vec![0])),
        "g#(x)",
        Filter::Keep(vec![]),
    );
    let order = filtered(
        filtered(order, "h(x)", Filter::Collapse(0)),
        "q(x, y)",
        Filter::Collapse(0),
    );
    let path = obligation(&[2], &[0, 1], order, &[("s(x)", 1)]);
    assert_violates!(by_pairs(system, pairs, [path]), DuplicatingPair { .. });
}

#[test]
fn pairs_may_duplicate_where_no_rule_is_usable() {
    let all = obligation(&[0], &[], small("*f#(x, y)"), &[]);
    assert_eq!(
        by_pairs(
            "f(s(x), y) -> f(x, p(y, y))",
            "f#(s(x), y) -> f#(x, p(y, y))",
            [all]
        )
        .unwrap(),
        Degree(1)
    );
}

#[test]
fn false_proofs_with_a_constructor_that_calls_itself() {
    for walk in [
        "k(s(p(h(x), h(y)))) -> p(k(x), k(y))  un(k(x)) -> x",
        "q(a, p(q(x, a), q(y, a))) -> p(q(a, x), q(a, y))  un(x) -> x",
    ] {
        assert_violates!(direct(walk, pop("un(y)")), ConstructorCreatesRedex { .. });
    }
    assert_eq!(direct("k(s(k(x))) -> k(x)", pop("")).unwrap(), Degree(0));
}

#[test]
fn false_proof_with_a_compound_symbol_as_a_constructor() {
    let order = filtered(pop(""), "f#(x)", Filter::Collapse(0));
    let result = by_pairs(
        "f(s(p(x, y))) -> q(f(x), f(y))",
        "f#(s(p(x, y))) -> c(f#(x), f#(y))",
        [obligation(&[0], &[], order, &[])],
    );
    assert_violates!(result, PathOrderViolation::NoStrictDecrease(_));
}

#[test]
fn a_symbol_inside_a_left_side_counts_as_a_constructor() {
    let system = "exp(x) -> e(g(x))  e(g(s(x))) -> d1(g(x))  g(0) -> 0  d1(x) -> d2(e(x), x)  d2(x, y) -> p(x, e(y))";
    let order = pop("e(y) < d2(y, y) < d1(y) < g(x) < exp(x)");
    assert_violates!(
        direct(system, order),
        PathOrderViolation::RankedConstructor(_)
    );
}

#[test]
fn direct_filters_nothing_and_orients_cost_free_rules_too() {
    let order = filtered(pop("f(x)"), "p(x, y)", Filter::Collapse(0));
    assert_violates!(
        direct("f(s(x)) -> p(f(x), f(x))", order),
        FilteringWithoutPairs(_)
    );
    let result = bound(
        &problem("f(s(x)) -> f(x)", "f(x) -> f(s(x))"),
        &Step::Direct(pop("f(x)")),
    );
    assert_violates!(result, PathOrderViolation::NoStrictDecrease(_));
}

#[test]
fn both_methods_need_a_well_formed_innermost_runtime_problem() {
    let system = "f(s(x)) -> f(x)";
    let steps = [
        Step::Direct(pop("f(x)")),
        proof(
            system,
            "f#(s(x)) -> f#(x)",
            vec![obligation(&[0], &[], pop("f#(x)"), &[])],
        ),
    ];
    for step in &steps {
        let mut changed = problem(system, "");
        assert_eq!(bound(&changed, step).unwrap(), Degree(1));
        changed.strategy = Strategy::Full;
        assert_violates!(bound(&changed, step), StateViolation::NotInnermost(_));
        changed.strategy = Strategy::Innermost;
        let mut signature = changed.default_signature();
        signature.constructors.insert(symbol("f(x)"));
        changed.start_terms = StartTerms::Basic(Some(signature));
        assert_violates!(bound(&changed, step), StateViolation::DefinedConstructor(_));
        changed.start_terms = StartTerms::All(None);
        assert_violates!(bound(&changed, step), StateViolation::NotRuntime);
        assert_violates!(
            bound(&problem(system, "f(0) -> s(y)"), step),
            StateViolation::IllFormed(_)
        );
    }
}

#[test]
fn every_rule_has_its_own_pair() {
    let system = "f(s(x)) -> p(f(x), s(f(f(x))))";
    for wrong in [
        "f#(s(x)) -> f#(x)",
        "f#(s(x)) -> c(f#(x), f#(x))",
        "f#(s(s(x))) -> c(f#(x), f#(f(x)))",
        "f#(s(x)) -> x",
    ] {
        assert_violates!(by_pairs(system, wrong, []), WrongPair { .. });
    }
    assert_violates!(by_pairs(BITS, "half#(0) -> c1", []), MissingPair(_));
    let mut with_weak = problem(BITS, "");
    with_weak.weak.push(rule("half(x) -> half(s(x))"));
    assert_violates!(
        bound(
            &with_weak,
            &proof(BITS, BITS_PAIRS, vec![for_bits(&BITS_WEIGHTS)])
        ),
        MissingPair(_)
    );
    assert_violates!(
        by_pairs(BITS, BITS_PAIRS, [obligation(&[3], &[], pop(""), &[])]),
        NoSuchPair(3)
    );
}

#[test]
fn marked_and_compound_symbols_are_fresh() {
    assert_violates!(by_pairs("f(x) -> 0", "f#(x) -> 0", []), NotFresh(_));
    assert_violates!(
        by_pairs("f(x) -> f(x)", "f#(x) -> f#(f#(x))", []),
        NotFresh(_)
    );
    assert_violates!(by_pairs("f(f#(x)) -> x", "f#(f#(x)) -> c", []), NotFresh(_));
}

#[test]
fn usable_rules_lose_weight() {
    assert_violates!(
        by_pairs(BITS, BITS_PAIRS, [for_bits(&[("s(x)", 1)])]),
        NoWeightLost(_)
    );
    assert_violates!(
        by_pairs(BITS, BITS_PAIRS, [for_bits(&[("s(x)", 1), ("s(x)", 1)])]),
        WeighedTwice(_)
    );
    let unpaid = PathObligation {
        usable_cost: UsableCost::Order,
        ..for_bits(&[])
    };
    assert_violates!(by_pairs(BITS, BITS_PAIRS, [unpaid]), PathOrderCannotPay);
}

#[test]
fn usable_rules_are_closed_under_calls_and_cost_at_least_linear_time() {
    let pairs = "f#(x) -> g#(h(x))  g#(x) -> c1  h#(x) -> k#(x)  k#(x) -> c2";
    let with = |last: &str, weights: &[(&str, u32)]| {
        let order = pop("k(y) < h(y) < k#(y) < h#(y) < g#(y) < f#(y)");
        by_pairs(
            &format!("f(x) -> g(h(x))  g(x) -> x  h(x) -> k(x)  {last}"),
            pairs,
            [obligation(&[0, 1, 2, 3], &[], order, weights)],
        )
    };
    let weights = [("h(x)", 2), ("k(x)", 1)];
    assert_eq!(with("k(x) -> x", &weights).unwrap(), Degree(1));
    assert_violates!(with("k(x) -> x", &weights[..1]), NoWeightLost(_));
    assert_violates!(with("k(x) -> p(x, x)", &weights), NoWeightLost(_));
}

#[test]
fn every_path_is_covered_with_its_prefixes() {
    let system = "f(s(x)) -> f(x)  f(0) -> g(0)  g(x) -> 0";
    let pairs = "f#(s(x)) -> f#(x)  f#(0) -> g#(0)  g#(x) -> c";
    let with_f = |strict: &[usize], weak: &[usize]| obligation(strict, weak, pop("f#(x)"), &[]);
    let with_both =
        |strict: &[usize], weak: &[usize]| obligation(strict, weak, pop("g#(x) < f#(x)"), &[]);
    assert_eq!(
        by_pairs(
            system,
            pairs,
            [
                with_f(&[0], &[]),
                with_f(&[1], &[0]),
                with_both(&[2], &[0, 1])
            ]
        )
        .unwrap(),
        Degree(1)
    );
    assert_violates!(
        by_pairs(
            system,
            pairs,
            [with_f(&[1], &[0]), with_both(&[2], &[0, 1])]
        ),
        UncoveredPath(_)
    );
    assert_violates!(
        by_pairs(system, pairs, [with_f(&[0, 1], &[]), with_both(&[2], &[1])]),
        UncoveredPath(_)
    );
}

#[test]
fn earlier_pairs_decrease_weakly() {
    let system = "f(x) -> g(s(x))  g(s(x)) -> g(x)";
    let pairs = "f#(x) -> g#(s(x))  g#(s(x)) -> g#(x)";
    let last = obligation(&[1], &[0], pop("g#(x) < f#(y)"), &[]);
    assert_violates!(
        by_pairs(system, pairs, [last.clone()]),
        PathOrderViolation::NoWeakDecrease(_)
    );
    let last = PathObligation {
        order: linear(&[("f#(x)", &[0, 0])]),
        ..last
    };
    assert_violates!(by_pairs(system, pairs, [last]), NoWeakDecrease(_));
}

#[test]
fn an_interpretation_pays_for_usable_rules_if_they_decrease_where_it_sees_them() {
    let with = |functions: &[(&str, &[i32])], usable_cost| {
        by_pairs(
            BITS,
            BITS_PAIRS,
            [PathObligation {
                order: linear(functions),
                usable_cost,
                ..for_bits(&[])
            }],
        )
    };
    let fitting: [(&str, &[i32]); 3] = [("s(x)", &[2, 1]), ("half(x)", &[1, 1]), ("c1", &[0])];
    assert_eq!(with(&fitting, UsableCost::Order).unwrap(), Degree(1));
    let weak: [(&str, &[i32]); 2] = [("half(x)", &[0, 1]), ("c1", &[0])];
    assert_eq!(
        with(&weak, for_bits(&BITS_WEIGHTS).usable_cost).unwrap(),
        Degree(1)
    );
    assert_violates!(with(&weak, UsableCost::Order), NoStrictDecrease(_));
    assert_violates!(
        with(&[("bits#(x)", &[1, 0])], UsableCost::Order),
        NotStrictlyMonotone { .. }
    );
    assert_violates!(
        with(
            &[("s(x)", &[2, 2]), fitting[1], fitting[2]],
            UsableCost::Order
        ),
        ConstructorTooSteep(_)
    );
}

#[test]
fn an_interpretation_regards_every_call() {
    let all = PathObligation {
        order: linear(&[("c(x, y)", &[0, 1, 0])]),
        ..obligation(&[0], &[], pop(""), &[])
    };
    let result = by_pairs(
        "f(s(x)) -> p(f(x), f(x))",
        "f#(s(x)) -> c(f#(x), f#(x))",
        [all],
    );
    assert_violates!(result, NotStrictlyMonotone { .. });
}
