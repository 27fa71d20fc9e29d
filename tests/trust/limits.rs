//! Small certificates that are built to be expensive. The checker must refuse each in 1 GB.

#![cfg(target_os = "linux")]

use popstar_schema::input::{parse_rules, parse_term};
use popstar_schema::proof::*;
use popstar_schema::term::{Rule, Symbol, Term, Var};
use popstar_schema::{Answer, Certificate, LowerBound, Problem, UpperBound};
use popstar_tests::{Finished, Run, capped};

const SMALL_BYTES: usize = 2_000_000;

/// Runs a program on a small file, with 1 GB of address space.
#[track_caller]
pub fn run_capped(program: &str, args: &[&str], xml: &str) -> Finished {
    assert!(xml.len() < SMALL_BYTES, "{} bytes", xml.len());
    capped(program, 1 << 20)
        .args(args)
        .arg("-")
        .run_with_input(xml)
}

#[track_caller]
pub fn assert_refused(xml: &str, cause: &str) {
    let verdict = run_capped("popstar-check", &[], xml).exits(2);
    assert_eq!(verdict.first_line(), "UNSUPPORTED");
    let said = verdict.stdout + &verdict.stderr;
    assert!(said.contains(cause), "{said}");
    // That message also speaks of a limit.
    assert!(!said.contains("out of memory"), "{said}");
}

fn list(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(item)).join(separator)
}

fn variables() -> String {
    list(100, " ", |index| format!("x{index} y{index}")) + " x"
}

fn rules(text: &str) -> Vec<Rule> {
    parse_rules(&variables(), text)
}

pub fn term(text: &str) -> Term {
    parse_term(&variables(), text)
}

pub fn nested(symbol: &str, depth: usize, core: &str) -> String {
    format!("{symbol}(").repeat(depth) + core + &")".repeat(depth)
}

fn unproved(system: &str) -> Certificate {
    Certificate {
        problem: Problem::innermost(rules(system), Vec::new()),
        claim: Answer::default(),
        upper: None,
        lower: None,
        polytime: None,
        functions: Vec::new(),
    }
}

pub fn upper(system: &str, proof: Step) -> String {
    let mut certificate = unproved(system);
    certificate.claim.upper = Some(UpperBound::Degree(2));
    certificate.upper = Some(proof);
    certificate.to_xml()
}

fn lower(system: &str, proof: LowerProof) -> String {
    let mut certificate = unproved(system);
    certificate.claim.lower = Some(LowerBound::Degree(1));
    certificate.lower = Some(proof);
    certificate.to_xml()
}

/// A certificate whose only rule has entry 0 of the table on the left.
fn with_term_table(entries: usize, entry: impl Fn(usize) -> String) -> String {
    let entries = list(entries, "", |index| {
        let index = entries - 1 - index;
        format!(
            "<indexToTerm><index>{index}</index>{}</indexToTerm>",
            entry(index)
        )
    });
    let table = format!("<lookupTables><termIndexTable>{entries}</termIndexTable>");
    let xml = upper("f(x) -> x", Step::Empty).replace("<lookupTables>", &table);
    xml.replacen(
        "<rule><funapp><name>f</name><var>x</var>",
        "<rule><funapp><name>f</name><termIndex>0</termIndex>",
        1,
    )
}

#[test]
fn a_term_table_that_unfolds_exponentially() {
    let xml = with_term_table(80, |index| match index + 1 {
        80 => "<var>x</var>".into(),
        next => format!(
            "<funapp><name>c</name>{}</funapp>",
            format!("<termIndex>{next}</termIndex>").repeat(2)
        ),
    });
    assert_refused(&xml, "limit");
}

#[test]
fn a_term_table_that_refers_to_itself() {
    let entry = |index| {
        format!(
            "<funapp><name>s</name><termIndex>{}</termIndex></funapp>",
            1 - index
        )
    };
    assert_refused(&with_term_table(2, entry), "");
}

fn number(value: u32) -> Expression {
    Expression::Number(value.to_string().parse().unwrap())
}

fn interpreted(system: &str, carrier: Carrier, symbol: Symbol, function: Expression) -> String {
    let interpretation = Interpretation {
        domain: Domain::Naturals,
        carrier,
        functions: vec![(symbol, function)],
    };
    let proof = Step::RuleShifting {
        order: Order::Interpretation(interpretation),
        shifted: rules(system),
        usable: None,
        next: Box::new(Step::Empty),
    };
    upper(system, proof)
}

/// Interprets a tower of sixty squarings over `core`.
fn squarings(core: &str) -> String {
    let system = format!("f(x) -> {}  g(x) -> x", nested("g", 60, core));
    let x = || Expression::Argument(0);
    let square = Expression::Sum(vec![Expression::Product(vec![x(), x()]), x(), number(1)]);
    interpreted(&system, Carrier::Scalars, Symbol::new("g", 1), square)
}

#[test]
fn a_polynomial_that_is_squared_again_and_again() {
    assert_refused(&squarings("x"), "limit");
}

#[test]
fn a_number_that_is_squared_again_and_again() {
    assert_refused(&squarings("a"), "limit");
}

#[test]
fn a_product_with_exponentially_many_monomials() {
    let system = format!("f({}) -> a", list(60, ", ", |index| format!("x{index}")));
    let factor = |index| Expression::Sum(vec![Expression::Argument(index), number(1)]);
    let product = Expression::Product((0..60).map(factor).collect());
    assert_refused(
        &interpreted(&system, Carrier::Scalars, Symbol::new("f", 60), product),
        "limit",
    );
}

#[test]
fn high_powers_of_a_large_matrix() {
    let system = format!("f(x) -> {}  g(x) -> x", nested("g", 1500, "x"));
    let matrix = Expression::Matrix(vec![vec!["9".repeat(100).parse().unwrap(); 32]; 32]);
    let function = Expression::Product(vec![matrix, Expression::Argument(0)]);
    let carrier = Carrier::Matrices {
        dimension: 32,
        strict_dimension: 1,
    };
    assert_refused(
        &interpreted(&system, carrier, Symbol::new("g", 1), function),
        "limit",
    );
}

#[test]
fn a_unifier_of_exponential_size() {
    let pairs = list(60, ", ", |index| format!("c(x{index}, x{index})"));
    let next = list(60, ", ", |index| format!("x{}", index + 1));
    let ys = list(60, ", ", |index| format!("y{index}"));
    let system = format!("f(x0, {next}) -> g({next}, {pairs})  g({ys}, {ys}) -> g({ys}, {ys})");
    assert_refused(&upper(&system, Step::Acyclic), "limit");
}

#[test]
fn exponentially_many_paths_that_differ_in_their_cover() {
    let choice = |at| format!("f{at}(a(x)) -> f{0}(x)  f{at}(b(x)) -> f{0}(x)", at + 1);
    let system = list(40, "  ", choice) + "  f40(a(x)) -> f40(x)";
    let tuples = rules(&system);
    // Each branch lacks one of the first two tuples, so none settles a path before its start.
    let without = |left_out: [usize; 2]| {
        let kept = tuples
            .iter()
            .enumerate()
            .filter(|(at, _)| !left_out.contains(at));
        (
            kept.map(|(_, tuple)| tuple.clone()).collect(),
            Step::Acyclic,
        )
    };
    let pairs = (2..tuples.len()).flat_map(|later| [[0, later], [1, later]]);
    let branches = pairs.map(without).collect();
    assert_refused(&upper(&system, Step::Paths { branches }), "limit");
}

fn automaton(
    transitions: impl IntoIterator<Item = (&'static str, Vec<State>, State)>,
    criterion: Closure,
) -> Step {
    let transition = |(name, args, target): (_, Vec<_>, _)| Transition {
        symbol: Symbol::new(name, args.len()),
        height: 0,
        args,
        target,
    };
    Step::MatchBounds(MatchBounds {
        bound: 1,
        start_states: vec![0],
        final_states: vec![0, 1],
        transitions: transitions.into_iter().map(transition).collect(),
        epsilon: Vec::new(),
        criterion,
    })
}

#[test]
fn a_left_side_with_exponentially_many_runs() {
    let patterns = list(60, ", ", |index| format!("s(x{index})"));
    let system = format!(
        "f({patterns}) -> f({})",
        list(60, ", ", |index| format!("x{index}"))
    );
    let transitions = [("s", vec![0], 0), ("s", vec![1], 0), ("f", vec![0; 60], 1)];
    assert_refused(
        &upper(&system, automaton(transitions, Closure::Compatibility)),
        "limit",
    );
}

#[test]
fn an_automaton_with_exponentially_many_subsets() {
    let start = [
        ("a", vec![0], 0),
        ("b", vec![0], 0),
        ("f", vec![0], 1),
        ("a", vec![0], 2),
    ];
    let counting = (2..60).flat_map(|state| ["a", "b"].map(|name| (name, vec![state], state + 1)));
    let proof = automaton(
        start.into_iter().chain(counting),
        Closure::DecisionProcedure,
    );
    assert_refused(&upper("f(a(x)) -> b(x)", proof), "limit");
}

fn looping(context: &str, layers: u32, round: Vec<Move>) -> LowerProof {
    LowerProof::Loop(Loop {
        pattern: term("f(x)"),
        pumps: vec![Pump {
            var: Var::named("x"),
            context: term(context),
            layers,
        }],
        round,
        entry: None,
        weak_termination: None,
    })
}

#[test]
fn a_pump_with_billions_of_layers() {
    assert_refused(
        &lower("f(s(x)) -> f(x)", looping("s(x)", u32::MAX, Vec::new())),
        "limit",
    );
}

#[test]
fn a_derivation_that_doubles_its_term_at_each_step() {
    let doubling = "f(x) -> f(c(x, x))";
    let step = Move {
        position: Vec::new(),
        action: Action::Rewrite(rules(doubling).remove(0)),
    };
    assert_refused(
        &lower(doubling, looping("c(x, x0)", 1, vec![step; 100])),
        "limit",
    );
}

/// Each level would keep a copy of Q alive until the proof below it is checked.
#[test]
fn a_large_strategy_that_is_copied_at_each_split() {
    let tuples = |innermost_lhss, next| Step::DependencyTuples {
        inner: Vec::new(),
        pairs: Pairs {
            strict: Vec::new(),
            weak: Vec::new(),
            innermost_lhss,
        },
        next: Box::new(next),
    };
    let level = |rest, _| Step::Split {
        rules: Vec::new(),
        first: Box::new(tuples(Vec::new(), rest)),
        second: Box::new(Step::Empty),
    };
    let constants = (0..20_000).map(|index| Term::app(Symbol::new(&format!("k{index}"), 0), []));
    let proof = tuples(constants.collect(), (0..400).fold(Step::Empty, level));
    assert_refused(&upper("", proof), "open sub-problems");
}

/// A context of 500,000 symbols around `core`, in terms that share nearly all of them.
fn huge(core: &str) -> Term {
    let layer = |inner, _| Term::app(Symbol::new("s", 1), [inner]);
    let chain = (0..499).fold(term(core), layer);
    Term::app(Symbol::new("wide", 1_000), vec![chain; 1_000])
}

fn with_rules(rules: Vec<Rule>, proof: Step) -> String {
    let mut certificate = unproved("");
    certificate.problem.strict = rules;
    certificate.claim.upper = Some(UpperBound::Degree(2));
    certificate.upper = Some(proof);
    certificate.to_xml()
}

#[test]
fn a_pattern_that_would_be_unfolded_to_unify_it() {
    let pattern = Term::app(Symbol::new("c", 19), vec![huge("x"); 19]);
    let rule = Rule::new(Term::app(Symbol::new("f", 1), [pattern]), term("f(x)"));
    assert_refused(&with_rules(vec![rule], Step::Acyclic), "limit");
}

#[test]
fn calls_that_would_be_listed_at_every_position() {
    let rule = |at| Rule::new(term(&format!("f(k{at}(x))")), huge("g(x)"));
    let rules = (0..19).map(rule).chain(rules("g(x) -> x"));
    let interpretation = Interpretation {
        domain: Domain::Naturals,
        carrier: Carrier::Scalars,
        functions: Vec::new(),
    };
    let proof = Step::RuleShifting {
        order: Order::Interpretation(interpretation),
        shifted: Vec::new(),
        usable: None,
        next: Box::new(Step::Empty),
    };
    assert_refused(&with_rules(rules.collect(), proof), "a list of calls");
}

#[test]
fn a_reason_that_would_fill_gigabytes() {
    let rule = Rule::new(term("f(x)"), huge(&nested(&"n".repeat(9_000), 1, "x")));
    let verdict = run_capped("popstar-check", &[], &with_rules(vec![rule], Step::Empty));
    assert!(verdict.exits(1).stdout.len() < SMALL_BYTES);
}

#[test]
fn a_problem_too_large_to_search_under_the_cap() {
    let problem = format!("(RULES {})", "a->b ".repeat(390_000));
    let refusal = run_capped("popstar", &["prove"], &problem).exits(2);
    assert!(
        refusal.stderr.contains("above the limit of 1024 MiB"),
        "{}",
        refusal.stderr
    );
}

#[test]
fn a_reason_that_lists_huge_calls() {
    let call = Term::app(
        Symbol::new("f", 1),
        [huge(&nested(&"n".repeat(9_000), 1, "x"))],
    );
    let tuple = Rule::new(term("f(x)"), call);
    let proof = Step::Paths {
        branches: Vec::new(),
    };
    let verdict = run_capped("popstar-check", &[], &with_rules(vec![tuple], proof));
    assert!(verdict.exits(1).stdout.contains("no branch holds"));
}
