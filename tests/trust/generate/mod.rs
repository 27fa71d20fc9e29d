//! Small rewrite systems, drawn from a seed.

mod loops;
mod mutate;
mod programs;
mod unstructured;

pub use mutate::mutate;

use fastrand::Rng;
use popstar_schema::Problem;
use popstar_schema::input::parse_rules;
use popstar_schema::term::{Rule, Symbol, Term, Var};
use popstar_tests::{files_under, fixture};
use std::fs;
use std::sync::LazyLock;

/// The problems of `fixtures/cases`.
pub static CASES: LazyLock<Vec<Problem>> = LazyLock::new(|| {
    let files = files_under(fixture("cases"), "ari").into_iter();
    let read = |path| Problem::read("case", &fs::read(path).unwrap()).unwrap();
    files.map(read).collect()
});

/// A system, and the name of its family.
pub fn system(rng: &mut Rng) -> (&'static str, Problem) {
    let strict = |rules| Problem::innermost(rules, Vec::new());
    let (family, mut problem, mutations) = match rng.u32(..20) {
        0..6 => ("recursive programs", strict(programs::program(rng)), 0..2),
        6..11 => ("loops with guards", loops::program(rng), 0..2),
        11..13 => ("words", strict(unstructured::words(rng)), 0..1),
        13..15 => ("arbitrary rules", strict(unstructured::rules(rng)), 0..1),
        _ => ("mutated cases", pick(rng, &CASES), 1..4),
    };
    for _ in 0..rng.u32(mutations) {
        problem = mutate(&problem, rng);
    }
    if rng.u32(..6) == 0 {
        let (weak, strict): (Vec<_>, _) =
            problem.strict.into_iter().partition(|_| rng.u32(..3) == 0);
        problem = Problem::innermost(strict, [problem.weak, weak].concat());
    }
    (family, problem)
}

/// The system as a file that `popstar` reads.
pub fn as_wst(problem: &Problem) -> String {
    let vars = problem
        .rules()
        .flat_map(|rule| rule.lhs.vars().chain(rule.rhs.vars()));
    let vars: popstar_schema::term::Set<String> = vars.map(|var| var.to_string()).collect();
    let strict = problem.strict.iter().map(|rule| format!("  {rule}\n"));
    let weak = problem
        .weak
        .iter()
        .map(|rule| format!("  {} ->= {}\n", rule.lhs, rule.rhs));
    let rules: String = strict.chain(weak).collect();
    format!("(VAR {})\n(RULES\n{rules})", Vec::from_iter(vars).join(" "))
}

/// Rules over the variables x, y, z, u and v.
pub fn rules(text: &str) -> Vec<Rule> {
    parse_rules("x y z u v", text)
}

pub fn pick<T: Clone>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())].clone()
}

fn var(name: &str) -> Term {
    Term::var(Var::named(name))
}

fn app<const N: usize>(name: &str, args: [Term; N]) -> Term {
    Term::app(Symbol::new(name, N), args)
}

/// A term over `symbols`, with at most `depth` of them above any of its `leaves`.
pub fn random_term(rng: &mut Rng, symbols: &[Symbol], leaves: &[Term], depth: usize) -> Term {
    if depth == 0 || rng.u32(..4) == 0 {
        return pick(rng, leaves);
    }
    let root = pick(rng, symbols);
    let args = (0..root.arity()).map(|_| random_term(rng, symbols, leaves, depth - 1));
    Term::app(root, args)
}
