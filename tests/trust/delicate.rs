//! Random systems with the features that make proofs about results delicate, such as rival rules.

use crate::campaign::has_defined_pattern;
use crate::generate::{self, mutate, pick};
use crate::totals::Totals;
use fastrand::Rng;
use popstar_schema::Problem;
use popstar_schema::term::{Rule, Set, Term};

pub fn system(rng: &mut Rng) -> Problem {
    let mut problem = generate::system(rng).1;
    if rng.u32(..3) == 0 {
        let rival = rival(&problem, rng);
        problem.strict.push(rival);
    }
    if rng.u32(..4) == 0 {
        let weak = problem.strict.extract_if(.., |_| rng.bool());
        problem.weak.extend(weak);
    }
    if rng.u32(..8) == 0 {
        let call = any_rule(&problem, rng).lhs;
        problem.weak.push(Rule::new(call.clone(), call));
    }
    problem
}

fn any_rule(problem: &Problem, rng: &mut Rng) -> Rule {
    pick(rng, &Vec::from_iter(problem.rules().cloned()))
}

/// A variation of some rule, which mostly has the same left side.
fn rival(problem: &Problem, rng: &mut Rng) -> Rule {
    let rule = any_rule(problem, rng);
    if rng.bool() {
        return any_rule(
            &mutate(&Problem::innermost(vec![rule], Vec::new()), rng),
            rng,
        );
    }
    let parts = rule.lhs.subterms().skip(1).chain(rule.rhs.subterms());
    let result = pick(rng, &Vec::from_iter(parts)).clone();
    Rule::new(rule.lhs, result)
}

pub fn count_features(heading: &'static str, problem: &Problem, totals: &mut Totals) {
    let canonical = Vec::from_iter(problem.rules().map(Rule::canonical));
    let sides: Set<&Term> = canonical.iter().map(|rule| &rule.lhs).collect();
    let is_loop = |rule: &Rule| rule.lhs == rule.rhs;
    for (feature, is_present) in [
        ("in all", true),
        (
            "with two rules for one left side",
            sides.len() < Set::from_iter(&canonical).len(),
        ),
        ("with cost-free rules", !problem.weak.is_empty()),
        ("with a cost-free loop", problem.weak.iter().any(is_loop)),
        (
            "with a defined symbol in a pattern",
            has_defined_pattern(problem),
        ),
        (
            "with a repeated variable in a pattern",
            sides.iter().any(|it| !it.is_linear()),
        ),
    ] {
        if is_present {
            totals.count(heading, feature);
        }
    }
}
