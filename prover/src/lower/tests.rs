use super::{Effort, search};
use crate::budget::{Budget, Stop, Stopped};
use LowerBound::{Degree, Infinite, NonPolynomial};
use popstar_schema::input::parse_rules;
use popstar_schema::proof::LowerProof;
use popstar_schema::term::{Rule, Symbol, Term, Var};
use popstar_schema::{Answer, Certificate, LowerBound, Problem};

fn problem(strict: &str, weak: &str) -> Problem {
    Problem::innermost(parse_rules("x y z", strict), parse_rules("x y z", weak))
}

/// The bound that is found. Its proof must survive XML, and convince the checker.
fn certified(problem: &Problem, effort: Effort) -> Option<LowerBound> {
    let (bound, proof) = search(problem, effort, &Budget::default()).unwrap()?;
    Some(checked(problem, bound, proof))
}

pub(super) fn checked(problem: &Problem, bound: LowerBound, proof: LowerProof) -> LowerBound {
    let certificate = Certificate {
        problem: problem.clone(),
        claim: Answer {
            lower: Some(bound),
            upper: None,
        },
        upper: None,
        lower: Some(proof),
        polytime: None,
        functions: Vec::new(),
    };
    let read = Certificate::read("certificate", certificate.to_xml().as_bytes()).unwrap();
    assert_eq!(read, certificate);
    if let Err(failure) = popstar_check::check(&read) {
        panic!("{failure}\n{certificate:?}");
    }
    bound
}

#[track_caller]
fn assert_quick(rules: &str, expected: Option<LowerBound>) {
    assert_eq!(
        certified(&problem(rules, ""), Effort::Quick),
        expected,
        "{rules}"
    );
}

#[test]
fn finds_loops_by_narrowing() {
    assert_quick("f(s(x), y) -> f(y, x)", Some(Degree(1)));
    assert_quick(
        "f(x) -> g(p(x))  p(s(x)) -> x  g(s(x)) -> f(x)",
        Some(Degree(1)),
    );
    assert_quick("f(cons(x, y), x) -> f(y, x)", Some(Degree(1)));
    assert_quick("f(node(x, y)) -> pair(f(x), f(y))", Some(Degree(1)));
    assert_quick("f(s(s(x))) -> c(f(s(x)), f(x))", Some(NonPolynomial));
    assert_quick(
        "f(s(x), s(y)) -> c(f(x, y), f(x, s(y)))",
        Some(NonPolynomial),
    );
    assert_quick("f(s(x), y) -> f(x, f(x, y))", Some(NonPolynomial));
    assert_quick("f(x) -> c(x, f(s(x)))", Some(Infinite));
}

#[test]
fn a_loop_counts_only_if_a_basic_term_reaches_it() {
    let rules = "f(g(b)) -> f(g(b))  g(a) -> b";
    assert_quick(rules, None);
    assert_quick(&format!("{rules}  main(x) -> f(g(x))"), Some(Infinite));
    assert_quick(
        "f(g(b), s(x)) -> f(g(b), x)  g(a) -> b  main(x) -> f(g(b), x)",
        Some(Degree(1)),
    );
}

#[test]
fn rules_with_extra_variables_are_not_applied_but_block() {
    assert_quick("f(s(x)) -> f(y)", None);
    assert_quick("f(s(x)) -> h(g(x))  h(g(x)) -> f(x)  g(x) -> y", None);
}

#[test]
fn results_are_used_only_if_cost_free_rules_terminate() {
    let with = |weak| certified(&problem("f(s(x), y) -> f(x, g(y, y))", weak), Effort::Quick);
    assert_eq!(with("g(x, y) -> g(y, x)"), None);
    let terminating = problem("f(s(x), y) -> f(x, g(y, y))", "g(s(x), y) -> s(g(y, x))");
    assert_eq!(certified(&terminating, Effort::Quick), Some(Degree(1)));
}

#[test]
fn finds_lemmas() {
    let plus = "plus(0, y) -> y  plus(s(x), y) -> s(plus(x, y))";
    let less = "lt(x, 0) -> no  lt(0, s(y)) -> yes  lt(s(x), s(y)) -> lt(x, y)";
    let append = "app(nil, y) -> y  app(cons(z, x), y) -> cons(z, app(x, y))";
    for (library, rules, expected) in [
        (
            plus,
            "times(0, y) -> 0  times(s(x), y) -> plus(y, times(x, y))",
            Degree(2),
        ),
        (
            plus,
            "times(0, y) -> 0  times(s(x), y) -> plus(times(x, y), y)",
            Degree(3),
        ),
        (
            append,
            "rev(nil) -> nil  rev(cons(z, x)) -> app(rev(x), cons(z, nil))",
            Degree(2),
        ),
        (
            less,
            "up(x, y) -> if(lt(x, y), x, y)  if(yes, x, y) -> up(s(x), y)",
            Degree(2),
        ),
        (
            plus,
            "exp(0) -> s(0)  exp(s(x)) -> twice(exp(x))  twice(x) -> plus(x, x)",
            NonPolynomial,
        ),
        ("", "f(0) -> 0  f(s(x)) -> s(f(f(x)))", NonPolynomial),
    ] {
        let problem = problem(&format!("{library}  {rules}"), "");
        assert_eq!(
            certified(&problem, Effort::Thorough),
            Some(expected),
            "{rules}"
        );
    }
}

#[test]
fn a_stopped_search_says_so() {
    let stop = Stop::default();
    stop.request();
    let found = search(
        &problem("f(s(x)) -> f(x)", ""),
        Effort::Quick,
        &Budget::default().or_until(&stop),
    );
    assert_eq!(found, Err(Stopped));
}

const CONSTRUCTORS: [(&str, usize); 4] = [("0", 0), ("s", 1), ("s", 1), ("c", 2)];
const DEFINED: [(&str, usize); 3] = [("f", 1), ("g", 2), ("h", 2)];

fn random_call(
    random: &mut fastrand::Rng,
    symbols: &[(&str, usize)],
    mut arg: impl FnMut(&mut fastrand::Rng) -> Term,
) -> Term {
    let (name, arity) = symbols[random.usize(..symbols.len())];
    Term::app(Symbol::new(name, arity), (0..arity).map(|_| arg(random)))
}

/// `calls` is the percentage of defined symbols.
fn random_term(random: &mut fastrand::Rng, depth: u32, calls: u32, vars: &[Var]) -> Term {
    if depth == 0 || random.u32(..3) == 0 {
        return random
            .choice(vars)
            .map_or_else(|| Term::app(Symbol::new("0", 0), []), |&var| Term::var(var));
    }
    let symbols: &[_] = if random.u32(..100) < calls {
        &DEFINED
    } else {
        &CONSTRUCTORS
    };
    random_call(random, symbols, |random| {
        random_term(random, depth - 1, calls, vars)
    })
}

#[test]
fn the_checker_accepts_every_proof_for_random_systems() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut bounds = Vec::new();
    for _ in 0..300 {
        let mut rule = || {
            let vars = ["x", "y", "z"].map(Var::named);
            let lhs = random_call(&mut random, &DEFINED, |random| {
                random_term(random, 2, 5, &vars)
            });
            let bound: Vec<Var> = lhs.vars().collect();
            Rule::new(lhs, random_term(&mut random, 3, 50, &bound))
        };
        let strict = (0..4).map(|_| rule()).collect();
        let weak = [rule()].into_iter().filter(|_| random.bool()).collect();
        bounds.extend(certified(&Problem::innermost(strict, weak), Effort::Quick));
    }
    assert!(
        [Degree(1), NonPolynomial, Infinite]
            .iter()
            .all(|bound| bounds.contains(bound))
    );
}
