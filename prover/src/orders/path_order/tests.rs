//! The encoding against brute force, with the checker as the judge of each instance.

use super::{Blocked, Filtering, Variant, decide, search};
use crate::budget::Budget;
use crate::orders::orientation::{Orientation, Oriented};
use crate::rewriting::{NormalForms, System};
use fastrand::Rng;
use itertools::Itertools;
use popstar_check::{Clause, clauses};
use popstar_schema::input::{parse_rule, parse_rules};
use popstar_schema::proof::{Filter, Order, PathOrder, PathOrderKind, Status};
use popstar_schema::term::{Rule, Set, Symbol, Term, Var};
use popstar_schema::{StartSignature, UpperBound};
use std::sync::Arc;

const ANY_DEGREE: Variant = Variant::SmallPop { max_degree: 9 };

fn signature(rules: &[Rule]) -> StartSignature {
    let defined = rules
        .iter()
        .flat_map(Rule::symbols)
        .filter(|symbol| symbol.marks() > 0)
        .collect();
    StartSignature {
        constructors: Set::default(),
        defined,
    }
}

fn orientation<'a>(
    required: &[Rule],
    weak: &[Rule],
    signature: &'a StartSignature,
) -> Orientation<'a> {
    Orientation {
        required: required.to_vec(),
        candidates: Vec::new(),
        weak: weak.to_vec(),
        if_usable: None,
        compounds: [Symbol::new("c", 2)].into_iter().collect(),
        monotone: Set::default(),
        signature,
    }
}

fn meets(order: &PathOrder, orientation: &Orientation) -> bool {
    clauses(
        order,
        &orientation.rules().collect_vec(),
        &orientation.compounds,
    )
    .is_some_and(|clauses| {
        !clauses.contains(&None)
            && !clauses[..orientation.required.len()].contains(&Some(Clause::Equivalent))
    })
}

fn random_term(rng: &mut Rng, symbols: &[Symbol], vars: &[Var], depth: usize) -> Term {
    if depth == 0 || rng.u8(..4) == 0 {
        return rng
            .choice(vars)
            .map_or_else(|| Term::app(Symbol::new("0", 0), []), |&var| Term::var(var));
    }
    let root = symbols[rng.usize(..symbols.len())];
    random_call(rng, root, symbols, vars, depth - 1)
}

fn random_call(
    rng: &mut Rng,
    root: Symbol,
    symbols: &[Symbol],
    vars: &[Var],
    depth: usize,
) -> Term {
    Term::app(
        root,
        (0..root.arity())
            .map(|_| random_term(rng, symbols, vars, depth))
            .collect_vec(),
    )
}

/// A pair of `f#`, and a second rule that is a pair of `g#` or a usable rule of `g`.
fn random_rules(rng: &mut Rng) -> Vec<Rule> {
    let (f, g) = (Symbol::new("f", 2).marked(), Symbol::new("g", 1));
    let second = if rng.bool() { g.marked() } else { g };
    let constructors = [Symbol::new("s", 1), Symbol::new("p", 2)];
    let ordinary = [&constructors[..], &[g][..usize::from(second == g)]].concat();
    let rule = |root: Symbol| {
        let lhs = random_call(
            rng,
            root,
            &constructors,
            &["x", "y", "z"].map(Var::named),
            2,
        );
        let vars = lhs.vars().collect_vec();
        let count = rng.usize(1..=2);
        let mut call = || {
            let callee = if second == g || rng.bool() { f } else { second };
            let depth = rng.usize(..3);
            random_call(rng, callee, &ordinary, &vars, depth)
        };
        let rhs = match count {
            _ if root == g => random_term(rng, &ordinary, &vars, 2),
            1 => call(),
            _ => Term::app(Symbol::new("c", 2), [call(), call()]),
        };
        Rule::new(lhs, rhs)
    };
    [f, second].map(rule).to_vec()
}

/// Every choice for one symbol: its filter, and its status if it needs one.
fn choices(
    symbol: Symbol,
    is_defined: bool,
    kind: PathOrderKind,
    filtering: Filtering,
) -> Vec<(Filter, Option<Status>)> {
    let is_free = filtering == Filtering::Allowed && symbol.name() != "c";
    let is_small = kind == PathOrderKind::SmallPop;
    let mut all = Vec::new();
    if is_free && !(is_small && symbol.marks() > 0) {
        all.extend((0..symbol.arity()).map(|position| (Filter::Collapse(position), None)));
    }
    for kept in (0..symbol.arity())
        .powerset()
        .filter(|kept| is_free || kept.len() == symbol.arity())
    {
        if !is_defined {
            all.push((Filter::Keep(kept), None));
            continue;
        }
        for (normal, rank, recursive) in itertools::iproduct!(
            kept.iter().copied().powerset(),
            0..2,
            [false, is_small].into_iter().dedup()
        ) {
            all.push((
                Filter::Keep(kept.clone()),
                Some(Status {
                    symbol,
                    rank,
                    normal,
                    recursive,
                }),
            ));
        }
    }
    all
}

/// The best bound of any instance.
fn brute_force(
    orientation: &Orientation,
    kind: PathOrderKind,
    filtering: Filtering,
) -> Option<UpperBound> {
    let symbols = orientation
        .rules()
        .flat_map(Rule::symbols)
        .unique()
        .collect_vec();
    let is_defined = |symbol| {
        orientation
            .rules()
            .any(|rule| rule.lhs.root() == Some(symbol))
    };
    let instances = symbols
        .iter()
        .map(|&symbol| choices(symbol, is_defined(symbol), kind, filtering))
        .multi_cartesian_product();
    let bound = |instance: Vec<(Filter, Option<Status>)>| {
        let (filters, statuses): (Vec<_>, Vec<_>) = instance.into_iter().unzip();
        let order = PathOrder {
            kind,
            precedence: statuses.into_iter().flatten().collect(),
            filtering: symbols.iter().copied().zip(filters).collect(),
        };
        meets(&order, orientation).then(|| match kind {
            PathOrderKind::Pop => UpperBound::Polynomial,
            PathOrderKind::SmallPop => {
                super::degree::of_small_pop(&order, &orientation.signature.defined)
            }
        })
    };
    instances.filter_map(bound).min()
}

#[test]
fn the_encoding_finds_an_instance_of_the_least_degree_whenever_there_is_one() {
    let scale = if std::env::var_os("POPSTAR_LONG").is_some() {
        100
    } else {
        1
    };
    let mut rng = Rng::with_seed(1);
    for (filtering, systems) in [(Filtering::Forbidden, 150), (Filtering::Allowed, 6)] {
        let mut outcomes = Set::default();
        for _ in 0..systems * scale {
            let rules = random_rules(&mut rng);
            let signature = signature(&rules);
            let (required, weak) = rules.split_at(rng.usize(1..=2));
            let orientation = orientation(required, weak, &signature);
            for (variant, kind) in [
                (Variant::Pop, PathOrderKind::Pop),
                (ANY_DEGREE, PathOrderKind::SmallPop),
            ] {
                let found = decide(&orientation, variant, filtering, &Budget::default())
                    .unwrap()
                    .ok();
                let bound = found.as_ref().map(|found| found.bound);
                assert_eq!(
                    bound,
                    brute_force(&orientation, kind, filtering),
                    "{kind:?} for {required:?} and {weak:?}"
                );
                if let Some(Oriented {
                    order: Order::Path(order),
                    ..
                }) = found
                {
                    assert!(
                        meets(&order, &orientation),
                        "{order:?} for {required:?} and {weak:?}"
                    );
                }
                outcomes.insert(bound.is_some());
            }
        }
        assert_eq!(outcomes.len(), 2, "both outcomes occur");
    }
}

#[test]
fn as_many_candidates_as_possible_decrease() {
    let tuples = parse_rules(
        "x y",
        "f#(s(x), y) -> f#(h(x), e(y))  f#(x, y) -> f#(x, y)  g#(s(x)) -> g#(x)",
    );
    let ordinary = parse_rules("x", "h(s(x)) -> s(h(x))  e(x) -> s(s(e(x)))");
    let system = System::new(ordinary.clone(), Arc::new(NormalForms::of(&ordinary)));
    let signature = signature(&tuples);
    let orientation = Orientation {
        candidates: tuples.clone(),
        if_usable: Some(&system),
        ..orientation(&[], &[], &signature)
    };
    let found = |max_degree| {
        search(
            &orientation,
            Variant::SmallPop { max_degree },
            u32::MAX,
            &Budget::default(),
        )
        .unwrap()
    };
    assert!(found(0).is_none());
    let found = found(1).unwrap();
    assert_eq!(found.decreasing, [tuples[0].clone(), tuples[2].clone()]);
    assert!(found.usable.contains(&ordinary[0]));
}

#[test]
fn the_culprit_is_the_first_rule_that_cannot_join() {
    let culprit = |text| {
        let rules = parse_rules("x y", text);
        decide(
            &orientation(&rules, &[], &signature(&rules)),
            Variant::Pop,
            Filtering::Forbidden,
            &Budget::default(),
        )
        .unwrap()
        .unwrap_err()
    };
    assert_eq!(
        culprit("f(x) -> x  g(x) -> g(x)  h(x) -> x"),
        Blocked::Alone(parse_rule("x", "g(x) -> g(x)"))
    );
    assert_eq!(
        culprit("f(x) -> g(x)  g(x) -> f(x)  h(x) -> x"),
        Blocked::Together(parse_rule("x", "g(x) -> f(x)"))
    );
}
