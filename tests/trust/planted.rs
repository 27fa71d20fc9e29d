//! False bounds, planted to show that the comparison with measurements can fail.

use crate::campaign::{for_seeds, prove, system_count};
use crate::generate::{self, rules};
use crate::growth::Growth;
use crate::totals::Totals;
use crate::witness::{Support, support};
use fastrand::Rng;
use popstar::Options;
use popstar_schema::UpperBound::{Degree, Polynomial};
use popstar_schema::proof::{Loop, LowerProof, Pump};
use popstar_schema::term::Var;
use popstar_schema::{LowerBound, Problem, UpperBound};
use std::time::Duration;

const LINEAR: &str = "f(s(x)) -> f(x)";
const QUADRATIC: &str = "f(s(x)) -> c(f(x), g(x))  g(s(x)) -> g(x)";
const EXPONENTIAL: &str = "f(s(x)) -> c(f(x), f(x))";

fn system(text: &str) -> Problem {
    Problem::innermost(rules(text), Vec::new())
}

fn assert_tells_apart(text: &str, false_bound: UpperBound, true_bound: Option<UpperBound>) {
    let problem = system(text);
    let growth = Growth::of(&problem);
    assert!(growth.refutation(false_bound).is_some());
    assert_eq!(true_bound.and_then(|bound| growth.refutation(bound)), None);
}

#[test]
fn a_degree_too_low_is_caught() {
    assert_tells_apart(QUADRATIC, Degree(1), Some(Degree(2)));
}

#[test]
fn a_false_constant_bound_is_caught() {
    assert_tells_apart(LINEAR, Degree(0), Some(Degree(1)));
}

#[test]
fn a_polynomial_bound_on_an_exponential_is_caught() {
    assert_tells_apart(EXPONENTIAL, Polynomial, None);
}

/// The guard `gt` is never true, so few start terms are costly, and measuring finds them late.
#[test]
fn a_costly_family_that_is_found_late_is_not_taken_for_growth() {
    let linear = "
        f(x, y) -> f1(gt(x, y), x, y)
        f1(true, x, y) -> f(minus(x, s(y)), y)
        f1(false, x, y) -> s(x)
        g(x, y) -> g1(gt(x, 0), x, true)
        g1(true, x, y) -> g(minus(x, s(y)), y)
        g1(false, x, y) -> f(double(x), plus(x, y))
        gt(0, y) -> false
        gt(s(x), s(y)) -> gt(x, y)
        minus(x, 0) -> x
        minus(0, s(y)) -> 0
        minus(s(x), s(y)) -> minus(x, y)
        plus(0, y) -> y
        plus(s(x), y) -> s(plus(x, y))
        double(0) -> 0
        double(s(x)) -> s(s(double(x)))";
    assert_eq!(Growth::of(&system(linear)).refutation(Degree(1)), None);
}

#[test]
fn a_bound_on_an_endless_derivation_is_caught() {
    assert_tells_apart("f(x) -> f(x)", Polynomial, None);
    assert_tells_apart("f(x) -> f(s(x))", Polynomial, None);
}

/// Names the family of terms f(s(…s(x)…)), and proves nothing.
fn towers_in(pattern: &str) -> LowerProof {
    let rule = rules(&format!("{pattern} -> s(x)")).remove(0);
    LowerProof::Loop(Loop {
        pattern: rule.lhs,
        pumps: vec![Pump {
            var: Var::named("x"),
            context: rule.rhs,
            layers: 1,
        }],
        round: Vec::new(),
        entry: None,
        weak_termination: None,
    })
}

#[test]
fn a_lower_bound_too_high_is_caught() {
    use LowerBound::{Degree, Infinite, NonPolynomial};
    let cases = [
        (LINEAR, Degree(1), Degree(2)),
        (QUADRATIC, Degree(2), NonPolynomial),
        (EXPONENTIAL, NonPolynomial, Infinite),
    ];
    for (text, true_bound, false_bound) in cases {
        let of = |bound| support(&system(text), &towers_in("f(x)"), bound);
        assert!(matches!(of(true_bound), Support::Confirmed), "{text}");
        assert!(!matches!(of(false_bound), Support::Confirmed), "{text}");
    }
    for (text, pattern) in [("f(s(x)) -> x", "f(x)"), (LINEAR, "f(f(x))")] {
        let found = support(&system(text), &towers_in(pattern), Degree(1));
        assert!(matches!(found, Support::Refuted(_)), "{text}");
    }
}

/// Measures how keen the comparison is. Each planted bound is the weakest one that a certified
/// lower bound shows to be false.
#[test]
#[ignore = "a long form; see docs/trust.md"]
fn most_false_bounds_on_generated_systems_are_caught() {
    let plant = |seed, totals: &mut Totals| {
        let (_, problem) = generate::system(&mut Rng::with_seed(seed));
        let mut options = Options::default();
        options.timeout = Duration::from_millis(50);
        let certificate = prove(&problem, &options, totals);
        let planted = match certificate.and_then(|certificate| certificate.claim.lower) {
            Some(LowerBound::Degree(degree)) => Degree(degree.saturating_sub(1)),
            Some(_) => Polynomial,
            None => return,
        };
        let outcome = Growth::of(&problem)
            .refutation(planted)
            .map_or("missed", |_| "caught");
        totals.count("planted false bounds", outcome);
        totals.count(
            "planted false bounds, by kind",
            format!("{planted} {outcome}"),
        );
    };
    let totals = for_seeds(system_count().div_ceil(100), plant);
    totals.conclude();
    let [caught, missed] =
        ["caught", "missed"].map(|item| totals.get("planted false bounds", item));
    assert!(9 * missed <= caught, "{missed} were missed");
}
