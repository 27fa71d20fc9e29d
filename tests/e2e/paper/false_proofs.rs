//! The three false bounds that the paper proves as printed. In each, the order does orient the rules.

use popstar_check::{Clause, clauses};
use popstar_schema::input::parse_rules;
use popstar_schema::proof::{
    Carrier, Domain, Expression, Filter, Interpretation, Order, PairedRule, PathObligation,
    PathOrder, PathOrderKind, Status, Step, UsableCost, WeakInnermostPairs,
};
use popstar_schema::term::{Rule, Set, Symbol};
use popstar_schema::{Answer, Certificate, Problem, UpperBound};
use popstar_tests::{Finished, Run, fixture, popstar_check};
use std::fs;

/// A certificate of POLY for an exponential case, as the printed paper would allow it.
fn false_certificate(name: &str, step: impl FnOnce(&Problem) -> Step) -> Finished {
    let problem = Problem::read(
        name,
        &fs::read(fixture(&format!("cases/exponential/{name}.ari"))).unwrap(),
    )
    .unwrap();
    let claim = Answer {
        lower: None,
        upper: Some(UpperBound::Polynomial),
    };
    let certificate = Certificate {
        upper: Some(step(&problem)),
        problem,
        claim,
        lower: None,
        polytime: None,
        functions: Vec::new(),
    };
    let verdict = popstar_check()
        .arg("-")
        .run_with_input(certificate.to_xml())
        .exits(1);
    assert_eq!(verdict.first_line(), "REJECTED");
    verdict
}

/// POP* with these symbols in ascending order, each with its normal positions.
fn pop(symbols: &[(Symbol, &[usize])], filtering: &[(Symbol, Filter)]) -> PathOrder {
    let status = |(&(symbol, normal), rank): (&(Symbol, &[usize]), u32)| Status {
        symbol,
        rank,
        normal: normal.to_vec(),
        recursive: false,
    };
    PathOrder {
        kind: PathOrderKind::Pop,
        precedence: symbols.iter().zip(1..).map(status).collect(),
        filtering: filtering.to_vec(),
    }
}

fn assert_orients(order: &PathOrder, rules: &[&Rule]) {
    let reasons = clauses(order, rules, &Set::default()).expect("an admissible instance");
    assert!(
        reasons
            .iter()
            .all(|reason| !matches!(reason, None | Some(Clause::Equivalent))),
        "{reasons:?}"
    );
}

#[test]
fn the_false_direct_proofs_fail_only_by_the_repair() {
    let unary = |name| Symbol::new(name, 1);
    let common: [(Symbol, &[usize]); 4] = [
        (unary("twice"), &[]),
        (unary("wrap"), &[]),
        (unary("build"), &[0]),
        (unary("main"), &[0]),
    ];
    let cases = [
        (
            "equivalent-constructor-rule",
            &[(unary("unwrap"), &[][..])][..],
        ),
        ("permuted-constructor-rule", &[]),
    ];
    for (name, more) in cases {
        let verdict = false_certificate(name, |problem| {
            let order = pop(&[&common[..], more].concat(), &[]);
            assert_orients(&order, &problem.rules().collect::<Vec<_>>());
            Step::Direct(order)
        });
        assert!(
            verdict.stdout.contains("must not create the redex"),
            "{}",
            verdict.stdout
        );
    }
}

#[test]
fn the_false_proof_by_paths_fails_only_by_the_repair() {
    let pairs = parse_rules(
        "n x y",
        "f#(s(n), x) -> f#(n, s(pair(x, x)))  f#(0, x) -> g#(h(x))  g#(x) -> c1  h#(s(pair(x, y))) -> c2(h#(x), h#(y))  h#(s(leaf)) -> c3",
    );
    let [f, g] = [0, 2].map(|index| pairs[index].lhs.root().unwrap());
    let usable = Symbol::new("h", 1);
    let filtering = [
        (f, Filter::Keep(vec![0])),
        (g, Filter::Keep(vec![])),
        (usable, Filter::Keep(vec![])),
        (Symbol::new("q", 2), Filter::Keep(vec![])),
    ];
    let calls = pop(&[(usable, &[]), (g, &[]), (f, &[0])], &filtering);
    let walk = Interpretation {
        domain: Domain::Naturals,
        carrier: Carrier::Scalars,
        functions: vec![(
            Symbol::new("s", 1),
            Expression::Sum(vec![
                Expression::Argument(0),
                Expression::Number("2".parse().unwrap()),
            ]),
        )],
    };
    let weights = UsableCost::Weights(vec![(Symbol::new("s", 1), 1_u8.into())]);
    let verdict = false_certificate("duplicating-pair", |problem| {
        assert_orients(
            &calls,
            &pairs[..3]
                .iter()
                .chain(&problem.strict[3..])
                .collect::<Vec<_>>(),
        );
        let obligation = |strict: &[usize], order| PathObligation {
            strict: strict.to_vec(),
            weak: Vec::new(),
            order,
            usable_cost: weights.clone(),
        };
        Step::WeakInnermostPairs(WeakInnermostPairs {
            pairs: problem
                .rules()
                .cloned()
                .zip(pairs.clone())
                .map(|(rule, pair)| PairedRule { rule, pair })
                .collect(),
            obligations: vec![
                obligation(&[3, 4], Order::Interpretation(walk)),
                obligation(&[0, 1, 2], Order::Path(calls.clone())),
            ],
        })
    });
    assert!(
        verdict.stdout.contains("duplicates x"),
        "{}",
        verdict.stdout
    );
}
