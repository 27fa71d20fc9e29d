use super::read;
use crate::certificate_xml::NAMESPACE;
use crate::input::{parse_rule, parse_rules};
use crate::proof::*;
use crate::term::{Rule, Set, Symbol, Term, Var};
use crate::{Certificate, Problem, StartSignature, StartTerms, Strategy, limits};
use num_rational::BigRational;

fn rules() -> Vec<Rule> {
    parse_rules("x y", "f(s(x), y) -> f(x, s(y))  f(0, y) -> y")
}

fn f() -> Symbol {
    Symbol::new("f", 2)
}

fn proving(step: Step) -> Certificate {
    Certificate {
        problem: Problem::innermost(rules(), Vec::new()),
        claim: "WORST_CASE(?,O(n^2))".parse().unwrap(),
        upper: Some(step),
        lower: None,
        polytime: None,
        functions: Vec::new(),
    }
}

#[track_caller]
fn round_trip(certificate: &Certificate) -> String {
    let xml = certificate.to_xml();
    assert!(read(&xml).unwrap() == *certificate, "{xml}");
    xml
}

fn done() -> Box<Step> {
    Box::new(Step::Empty)
}

fn number(text: &str) -> BigRational {
    text.parse().unwrap()
}

fn polynomial() -> Interpretation {
    let product = Expression::Product(vec![Expression::Argument(0), Expression::Argument(1)]);
    let constant = Expression::Number(number("123456789012345678901234567890/11"));
    let delta = number("1/2");
    Interpretation {
        domain: Domain::Rationals { delta },
        carrier: Carrier::Scalars,
        functions: vec![(f().marked(), Expression::Sum(vec![product, constant]))],
    }
}

fn matrices() -> Interpretation {
    let row = |entries: [&str; 2]| entries.map(number).to_vec();
    let matrix = Expression::Matrix(vec![row(["1", "2"]), row(["0", "1"])]);
    let product = Expression::Product(vec![matrix, Expression::Argument(1)]);
    let constant = Expression::Vector(row(["-3", "4"]));
    Interpretation {
        domain: Domain::Naturals,
        carrier: Carrier::Matrices {
            dimension: 2,
            strict_dimension: 1,
        },
        functions: vec![(f(), Expression::Sum(vec![product, constant]))],
    }
}

fn path_order(kind: PathOrderKind) -> PathOrder {
    let status = |symbol, recursive| Status {
        symbol,
        rank: 3,
        normal: vec![1],
        recursive,
    };
    PathOrder {
        kind,
        precedence: vec![status(f(), true), status(f().marked(), false)],
        filtering: vec![
            (f(), Filter::Collapse(1)),
            (f().marked(), Filter::Keep(vec![0, 1])),
        ],
    }
}

fn pairs() -> Pairs {
    let paired = |rule: Rule| PairedRule {
        pair: Rule::new(rule.lhs.marked(), rule.rhs.marked()),
        rule,
    };
    let mut strict: Vec<_> = rules().into_iter().map(paired).collect();
    Pairs {
        innermost_lhss: vec![strict[0].pair.lhs.clone()],
        weak: strict.split_off(1),
        strict,
    }
}

fn ranking() -> Ranking {
    let linear = |constant| Linear {
        constant,
        coefficients: vec![i64::MIN, 2],
    };
    Ranking {
        sizes: vec![(f(), linear(1))],
        summaries: vec![Summary {
            symbol: f(),
            cases: vec![vec![linear(2), linear(3)], Vec::new()],
        }],
        locations: vec![Location {
            tuple: rules().remove(0),
            invariant: vec![linear(-4)],
            rank: linear(5),
        }],
    }
}

fn bounds(criterion: Closure) -> MatchBounds {
    MatchBounds {
        bound: 2,
        start_states: vec![0],
        final_states: vec![0, 1],
        transitions: vec![Transition {
            symbol: f(),
            height: 1,
            args: vec![0, 1],
            target: 2,
        }],
        epsilon: vec![(2, 1)],
        criterion,
    }
}

#[rustfmt::skip]
#[test]
fn steps_of_cpf_come_back_and_leave_no_trace_of_our_namespace() {
    let shifting = |order, usable| Step::RuleShifting {
        order: Order::Interpretation(order), shifted: rules(), usable, next: done(),
    };
    let related = Closure::StateCompatibility(vec![(0, 2)]);
    let second = Step::MatchBounds(bounds(Closure::Compatibility)).into();
    for step in [
        Step::Empty,
        shifting(polynomial(), None),
        shifting(matrices(), Some(Vec::new())),
        Step::UsableRules { removed: rules(), next: done() },
        Step::NonApplicableRules { removed: rules(), next: done() },
        Step::Split { rules: rules(), first: done(), second },
        Step::DependencyTuples { inner: Vec::new(), pairs: pairs(), next: done() },
        Step::WeakDependencyPairs { compounds: vec![f()], pairs: pairs(), next: done() },
        Step::MatchBounds(bounds(Closure::DecisionProcedure)),
        Step::RelativeMatchBounds { bounds: bounds(related), shifted: rules(), next: done() },
    ] {
        let xml = round_trip(&proving(step));
        assert!(!xml.contains("popstar") && !xml.contains("p:"), "{xml}");
        assert_eq!(xml.matches("<signature>").count(), 2);
    }
}

#[rustfmt::skip]
#[test]
fn our_own_steps_come_back() {
    let small = || Order::Path(path_order(PathOrderKind::SmallPop));
    let obligation = |order, usable_cost| PathObligation {
        strict: vec![1], weak: vec![0, 2], order, usable_cost,
    };
    let obligations = vec![
        obligation(small(), UsableCost::Weights(vec![(f(), u128::MAX.into())])),
        obligation(Order::Interpretation(matrices()), UsableCost::Order),
    ];
    let transforming = |kind| Step::Transformation {
        kind, tuple: rules().remove(1), replacements: rules(), next: done(),
    };
    let inlining = |stuck| Transformation::Inlining { call: 0, position: vec![1, 0], stuck };
    let simplified = vec![(rules().remove(0), rules().remove(1))];
    for step in [
        Step::DependencyTuples { inner: vec![Symbol::new("g", 1)], pairs: pairs(), next: done() },
        Step::RuleShifting { order: small(), shifted: rules(), usable: None, next: done() },
        Step::Direct(path_order(PathOrderKind::Pop)),
        Step::WeakInnermostPairs(WeakInnermostPairs { pairs: pairs().strict, obligations }),
        Step::Unreachable { removed: rules(), next: done() },
        Step::WeakSuffix { removed: rules(), next: done() },
        Step::Heads { removed: rules(), next: done() },
        Step::SimplifyRightSides { simplified, next: done() },
        Step::PredecessorEstimation { estimated: rules(), next: done() },
        Step::KnowledgePropagation { propagated: rules(), next: done() },
        Step::Acyclic,
        Step::Paths { branches: vec![(rules(), Step::Acyclic), (Vec::new(), Step::Empty)] },
        Step::Decomposition { lower_tuples: rules(), upper: Step::Acyclic.into(), lower: done() },
        Step::WeightGap { interpretation: matrices(), shifted: rules(), next: done() },
        Step::Ranking { ranking: ranking(), shifted: rules(), next: done() },
        Step::Phases { cut: rules(), upper: Step::Acyclic.into(), lower: done() },
        transforming(Transformation::Narrowing { call: 2 }),
        transforming(inlining(None)),
        transforming(inlining(Some(Symbol::new("stuck", 0)))),
        transforming(Transformation::Instantiation { start_symbol: None }),
        transforming(Transformation::Instantiation { start_symbol: Some(f()) }),
    ] {
        assert!(round_trip(&proving(step)).contains(NAMESPACE));
    }
}

#[test]
fn every_claim_comes_back_also_without_a_proof() {
    for claim in [
        "MAYBE",
        "WORST_CASE(?,O(1))",
        "WORST_CASE(Omega(n^1),POLY)",
        "WORST_CASE(NON_POLY,?)",
        "WORST_CASE(INF,?)",
    ] {
        round_trip(&Certificate {
            claim: claim.parse().unwrap(),
            upper: None,
            ..proving(Step::Empty)
        });
    }
}

#[test]
fn strategies_start_terms_and_weak_rules_come_back() {
    let signature = StartSignature {
        constructors: Set::default(),
        defined: Set::from_iter([f()]),
    };
    for start_terms in [
        StartTerms::All(None),
        StartTerms::All(Some(signature.defined.clone())),
        StartTerms::Basic(Some(signature)),
    ] {
        let mut certificate = proving(Step::Empty);
        certificate.problem.weak = certificate.problem.strict.split_off(1);
        certificate.problem.strategy = Strategy::Full;
        certificate.problem.start_terms = start_terms;
        round_trip(&certificate);
    }
}

#[test]
fn sorts_come_back_but_stay_out_of_plain_cpf() {
    let symbols = vec![SymbolSort {
        symbol: f(),
        args: vec!["<a>".into(), " b".into()],
        result: "<a>".into(),
    }];
    let mut certificate = proving(Step::Empty);
    certificate.problem.declared_sorts = symbols.clone();
    assert!(!certificate.to_xml().contains(NAMESPACE));
    let ranks = vec![("<a>".into(), 1), (" b".into(), 0)];
    certificate.polytime = Some(Sorting { ranks, symbols });
    round_trip(&certificate);
}

#[test]
fn awkward_names_come_back() {
    let names = "<,&,#,f#,a|b,]]>,&amp;,\"', , a  b ,\u{a0}é\u{2028},\u{feff},<!--,😀";
    for name in names.split(',') {
        let lhs = Term::app(Symbol::new(name, 1), [Term::var(Var::named(name))]);
        let mut certificate = proving(Step::Empty);
        certificate.problem.strict = vec![Rule::new(lhs.clone(), lhs.marked().marked())];
        round_trip(&certificate);
    }
}

#[test]
fn fresh_variables_stay_apart_from_named_ones() {
    let vars = [Var::Fresh(0), Var::named("_0"), Var::named("__0")];
    let lhs = Term::app(Symbol::new("g", 3), vars.map(Term::var));
    let mut certificate = proving(Step::Empty);
    certificate.problem.strict = vec![Rule::new(lhs, Term::var(vars[0]))];
    let back = read(&certificate.to_xml()).unwrap().problem.strict;
    assert_eq!(back[0].to_string(), "g(___0, _0, __0) -> ___0");
}

#[test]
fn a_repeated_term_is_written_once_except_in_plain_cpf() {
    let mut certificate = proving(Step::Acyclic);
    let rule = parse_rule("x", "f(big(s(s(s(x)))), x) -> g(big(s(s(s(x)))))");
    certificate.problem.strict = vec![rule];
    let copies = |xml: String| xml.matches("<funapp><name>big").count();
    assert_eq!(copies(round_trip(&certificate)), 1);
    certificate.upper = Some(Step::Empty);
    assert_eq!(copies(round_trip(&certificate)), 2);
}

#[test]
fn the_deepest_term_in_the_deepest_proof_comes_back() {
    let wrap = |term, _| Term::app(Symbol::new("s", 1), [term]);
    let deep = (1..limits::TERM_DEPTH).fold(Term::var(Var::named("x")), wrap);
    let branch = |step, _| Step::Paths {
        branches: vec![(vec![Rule::new(deep.clone(), deep.clone())], step)],
    };
    limits::on_large_stack(|| {
        let step = (1..limits::PROOF_DEPTH).fold(Step::Empty, branch);
        let xml = proving(step.clone()).to_xml();
        assert_eq!(read(&xml).unwrap().to_xml(), xml);
        let error = read(&proving(branch(step, 0)).to_xml()).unwrap_err();
        assert!(error.cause().contains("the depth of the proof"), "{error}");
    });
}
