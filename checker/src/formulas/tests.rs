use super::expression::{Expression, Unknown};
use super::words::{Glossary, Program, Role};
use super::{notation, outline};
use crate::check_with_formulas;
use crate::testing::contracts::*;
use crate::testing::{problem, rules, symbol, term};
use num_rational::BigRational;
use popstar_schema::proof::contracts::{Contracts, Measure};
use popstar_schema::proof::{Module, Step};
use popstar_schema::{Answer, Certificate, UpperBound};

fn written(text: &str, divisor: i64) -> String {
    let name = |unknown| match unknown {
        Unknown::Size { variable, .. } => notation::letter(variable, 3),
        Unknown::Cost(_) => "cost".to_owned(),
    };
    let divisor = BigRational::from_integer(divisor.into());
    notation::written(
        &Expression::of_written(&polynomial(text)).over(&divisor),
        &name,
    )
}

#[test]
fn formulas_are_written_as_by_hand() {
    for (text, divisor, expected) in [
        ("2 + 5 a0 + a0 a0", 2, "n(n-1)/2 + 3n + 1"),
        ("a0 a0 - a0", 2, "n(n-1)/2"),
        ("3 a0 a0 + 2 a0", 2, "3n^2/2 + n"),
        ("a0 a0 + 1", 2, "n^2/2 + 1/2"),
        ("a1 a0 2 + a0 a0 a2 - a1 + 4", 1, "n^2*k + 2n*m + 4 - m"),
        (
            "2 max(a1 - a0) + a2 max(a0, a1)",
            1,
            "k*max(n, m) + 2*max(0, m - n)",
        ),
        ("max(a0 - 1, a1 - 1)", 3, "max(0, n - 1, m - 1)/3"),
        ("a0 - a0", 1, "0"),
        ("- a0", 1, "-n"),
    ] {
        assert_eq!(written(text, divisor), expected);
    }
}

/// The words for the last measure, of the argument of f.
fn meaning(program: &str, measures: &[&str]) -> String {
    meaning_as(Role::Added, program, measures)
}

fn meaning_as(role: Role, program: &str, measures: &[&str]) -> String {
    let measures: Vec<Measure> = measures.iter().map(|it| measure(1, it)).collect();
    Glossary::new(&measures, &Program::of(rules(program).iter())).of_argument(
        measures.len() - 1,
        symbol("f(x)"),
        0,
        role,
    )
}

const VALUE: &str = "s(x) = a0 + 1";
const LENGTH: &str = "cons(x,y) = a1 + 1";

#[test]
fn numbers_and_lists_have_their_usual_words() {
    let lists = "f(cons(s(x),y)) -> f(cons(x,y))";
    let matrices = "f(cons(cons(s(x),y),z)) -> f(z)";
    let sum = "cons(x,y) = a0 + b1";
    for (program, measures, expected) in [
        ("f(s(x)) -> f(x)", &[VALUE][..], "the value of"),
        (lists, &[LENGTH], "the length of"),
        (matrices, &[LENGTH], "the length of"),
        (
            "f(add(x,y)) -> f(y)",
            &["add(x,y) = a1 + 1"],
            "the length of",
        ),
        (lists, &[VALUE, sum], "the total value of the elements of"),
        (
            matrices,
            &[LENGTH, sum],
            "the total length of the elements of",
        ),
        (
            matrices,
            &[VALUE, sum, "cons(x,y) = b0 + c1"],
            "the total value of the elements of the elements of",
        ),
        (
            lists,
            &[VALUE, "cons(x,y) = max(a0, b1)"],
            "the greatest value among the elements of",
        ),
        (
            lists,
            &[VALUE, "cons(x,y) = a0 + b1 + 1"],
            "the length of argument 1 plus the total value of the elements of",
        ),
    ] {
        assert_eq!(meaning(program, measures), format!("{expected} argument 1"));
    }
}

#[test]
fn a_count_says_where_it_looks_if_it_may_miss_something() {
    let trees = "f(node(x,s(y),z)) -> g(f(x),f(z))";
    let bits = "f(O(x)) -> f(x)  f(I(x)) -> f(x)";
    for (program, measures, expected) in [
        (
            trees,
            &["node(x,y,z) = a0 + a2 + 1"][..],
            "the number of node in argument 1",
        ),
        (
            trees,
            &["node(x,y,z) = a2 + 1"],
            "the number of node in argument 1 (following only part 3 of node)",
        ),
        (
            "f(node(x,y,z)) -> g(f(x),f(y),f(z))",
            &["node(x,y,z) = a0 + a2 + 1"],
            "the number of node in argument 1 (following only parts 1 and 3 of node)",
        ),
        (
            trees,
            &["node(x,y,z) = 1"],
            "the number of node at the root of argument 1",
        ),
        (
            trees,
            &["node(x,y,z) = max(a0, a2) + 1"],
            "the nesting depth of node in argument 1",
        ),
        (
            trees,
            &[VALUE, "node(x,y,z) = b0 + a1 + b2"],
            "the total value of part 2 of each node in argument 1",
        ),
        (
            bits,
            &["O(x) = a0 + 1; I(x) = a0"],
            "the number of O in argument 1",
        ),
        (
            bits,
            &["O(x) = a0 + 1; I(x) = a0 + 1"],
            "the number of O and I in argument 1",
        ),
        (
            "f(s(x)) -> f(x)  f(p(x)) -> f(x)",
            &[VALUE],
            "the number of s in argument 1 (following only part 1 of s)",
        ),
        (
            "f(fork(x,y)) -> g(f(x),f(y))",
            &["fork(x,y) = a1 + 1"],
            "the number of fork in argument 1 (following only part 2 of fork)",
        ),
    ] {
        assert_eq!(meaning(program, measures), expected);
    }
}

#[test]
fn a_part_names_its_constructor_if_there_are_several() {
    let measures = [LENGTH, "pair(x,y) = a1"];
    let pairs = "f(pair(x,cons(y,z))) -> f(pair(x,z))";
    assert_eq!(
        meaning(pairs, &measures),
        "the length of part 2 of argument 1"
    );
    assert_eq!(
        meaning(&format!("{pairs}  f(none) -> 0"), &measures),
        "the length of part 2 of the pair in argument 1"
    );
}

#[test]
fn other_measures_are_given_by_their_equations() {
    let lists = "f(cons(x,y)) -> f(y)";
    assert_eq!(
        meaning(lists, &[VALUE, "cons(x,y) = 2 a0 + b1"]),
        "measure2(argument 1) [measure2(cons(x1, x2)) = 2*measure1(x1) + measure2(x2); \
         measure1(s(x1)) = measure1(x1) + 1; otherwise 0]"
    );
    for measures in [
        // A greatest sum, a sum of maxima, and a count that only some branch adds to.
        &[VALUE, "cons(x,y) = a0 + b1", "cons(x,y) = max(b0, c1)"][..],
        &[VALUE, "cons(x,y) = max(a0, b1)", "cons(x,y) = b0 + c1"],
        &[VALUE, "cons(x,y) = max(a0, b1) + 1"],
        &["s(x) = b0 + 1", "s(x) = a0"],
    ] {
        assert!(meaning(lists, measures).starts_with("measure"));
    }
}

#[test]
fn a_length_or_a_value_is_that_of_the_only_such_constructor_of_the_argument() {
    let links = "f(link(x,y)) -> f(y)  g(cons(s(x),y)) -> g(cons(x,y))";
    for (program, measures) in [
        (links, &[LENGTH][..]),
        (links, &[VALUE, "cons(x,y) = a0 + b1"]),
        ("f(succ(x)) -> f(x)  g(s(x)) -> g(x)", &[VALUE]),
        ("f(dd(x,y)) -> f(y)  f(cons(x,y)) -> f(y)", &[LENGTH]),
    ] {
        let words = meaning(program, measures);
        let is_vague = ["the length", "the value", "the elements"].map(|it| words.contains(it));
        assert_eq!(is_vague, [false; 3], "{words}");
    }
}

#[test]
fn a_subtracted_quantity_says_where_it_looks() {
    for (program, measures, expected) in [
        ("f(s(x)) -> f(x)", &[VALUE][..], "the value of argument 1"),
        (
            "f(cons(x,y)) -> f(y)",
            &[LENGTH],
            "the length of argument 1",
        ),
        (
            "f(cons(x,y)) -> f(y)  f(link(x,y)) -> f(y)",
            &[LENGTH],
            "the number of cons in argument 1 (following only part 2 of cons)",
        ),
        (
            "f(pair(x,s(y))) -> f(pair(x,y))",
            &[VALUE, "pair(x,y) = a1"],
            "the value of part 2 of the pair at the root of argument 1",
        ),
    ] {
        assert_eq!(meaning_as(Role::Subtracted, program, measures), expected);
    }
}

/// The sentence for f, which takes at most one step, from a fact whose other part is a maximum.
fn sentence(program: &str, measures: &[&str], maximum: &str) -> String {
    let fact = format!("1 + {maximum} - $0");
    let proof = Contracts {
        measures: measures.iter().map(|it| measure(1, it)).collect(),
        contracts: vec![contract(
            "f(x,y) => z",
            &fact,
            unfold(0, [evident(), evident()]),
        )],
        bounds: vec![first_fact(0)],
    };
    let certificate = Certificate {
        problem: problem(program, ""),
        claim: Answer::default(),
        upper: Some(Step::Contracts(proof)),
        lower: None,
        polytime: None,
        functions: Vec::new(),
    };
    check_with_formulas(&certificate).unwrap().1[0].to_string()
}

/// The rules never look at a left subtree, so by their sorts it has no nodes.
#[test]
fn a_formula_subtracts_no_nodes_that_it_does_not_count() {
    let program = "f(node(x,y,z),node(w,x0,x1)) -> 0";
    assert_eq!(
        sentence(program, &["node(x,y,z) = a2 + 1"], "max(a0 - a1)"),
        "f: at most max(0, n - m) + 1 steps, where n is the number of node in argument 1, and m is \
         the number of node in argument 2 (following only part 3 of node)"
    );
}

#[test]
fn symbols_that_a_certificate_makes_up_stay_out_of_the_words() {
    let made_up = ["link(x,y) = a1 + 1; f(x,y) = 1", "cons(x,y) = b1 + 1"];
    assert_eq!(
        sentence("f(link(x,y),z) -> 0", &made_up, "max(a0 - b0)"),
        "f: at most max(0, n - m) + 1 steps, where n is the number of link in argument 1, and m is \
         measure2(argument 1) [otherwise 0]"
    );
}

#[test]
fn the_words_of_all_modules_share_one_budget() {
    let symbol = "long".repeat(500);
    let module = |index| Module {
        functions: vec![self::symbol(&format!("f{index}(x)"))],
        proof: Step::Contracts(Contracts {
            measures: vec![measure(1, &format!("{symbol}(x) = a0 + 2"))],
            contracts: vec![contract(
                &format!("f{index}(x) => y"),
                "a0 + 1 - $0",
                unfold(0, [evident()]),
            )],
            bounds: vec![first_fact(0)],
        }),
    };
    let program = (0..20).map(|index| format!("f{index}(x) -> {symbol}(x)  "));
    let certificate = Certificate {
        problem: problem(&String::from_iter(program), ""),
        upper: Some(Step::Modules {
            modules: (0..20).map(module).collect(),
            dispatchers: Vec::new(),
        }),
        ..triangle()
    };
    let (_, formulas) = check_with_formulas(&certificate).unwrap();
    assert!(formulas[0].to_string().contains(&symbol));
    let last = formulas[19].to_string();
    assert!(last.ends_with("n is measure 1 of argument 1"), "{last}");
}

/// The sum of the numbers below x, at one step for each.
fn triangle() -> Certificate {
    let again = |contract| by(&[using(contract, &[0])]);
    let both = witness(1, &[(0, "1"), (1, "2")]);
    let round = conclude(&[using(0, &[0]), using(1, &[1])], &[both]);
    let proof = Contracts {
        measures: vec![measure(1, VALUE)],
        contracts: vec![
            contract(
                "f(x) => y",
                "a0 a0 + a0 - 2 $0",
                unfold(0, [round, evident()]),
            ),
            contract("g(x) => y", "a0 - $0", unfold(0, [again(1), evident()])),
        ],
        bounds: vec![first_fact(1), first_fact(0)],
    };
    Certificate {
        problem: problem("f(s(x)) -> c(f(x),g(x))  g(s(x)) -> g(x)", ""),
        claim: Answer {
            lower: None,
            upper: Some(UpperBound::Degree(2)),
        },
        upper: Some(Step::Contracts(proof)),
        lower: None,
        polytime: None,
        functions: Vec::new(),
    }
}

#[test]
fn each_function_gets_its_formula() {
    let (_, formulas) = check_with_formulas(&triangle()).unwrap();
    let [f, g] = &formulas[..] else {
        panic!("{formulas:?}")
    };
    assert_eq!(
        f.to_string(),
        "f: at most n(n-1)/2 + n steps, where n is the value of argument 1"
    );
    assert_eq!([f.bound(), g.bound()], [2, 1].map(UpperBound::Degree));
    let start = term("f(s(s(s(s(c(s(x),x))))))");
    assert_eq!(f.at(&start), Some(BigRational::from_integer(10.into())));
    assert_eq!(g.at(&start), None);
}

#[test]
fn only_contracts_about_the_problem_itself_give_formulas() {
    let mut certificate = triangle();
    let (removed, next) = (Vec::new(), certificate.upper.take().unwrap().into());
    certificate.upper = Some(Step::UsableRules { removed, next });
    assert!(check_with_formulas(&certificate).unwrap().1.is_empty());
}

#[test]
fn a_rejected_certificate_has_no_formulas() {
    let mut certificate = triangle();
    certificate.claim.upper = Some(UpperBound::Degree(1));
    assert!(check_with_formulas(&certificate).is_err());
    assert!(crate::trace(&certificate).formulas.is_empty());
}

#[test]
fn an_outline_solves_each_fact_for_the_cost_or_the_result() {
    let facts = "a2 - a0 - a1; a0 + a1 - a2; a2 - a0; 4 a0 + 2 - 2 $0 - 2 a2; a1 - a0 - 1; d9 - $7";
    let proof = Contracts {
        measures: vec![measure(1, VALUE)],
        contracts: vec![contract("plus(z,w) => x", facts, evident())],
        bounds: Vec::new(),
    };
    let outline = outline(&proof, rules("plus(s(x),y) -> s(plus(x,y))").iter());
    assert_eq!(outline.contracts[0].calls, ["plus(x, y) => r"]);
    assert_eq!(
        outline.contracts[0].facts,
        [
            "value(r) = value(x) + value(y)",
            "value(r) >= value(x)",
            "cost + value(r) <= 2*value(x) + 1",
            "value(x) + 1 <= value(y)",
            "? <= ?(?)",
        ]
    );
}

/// s(s(p(0))) has two successors to count, and the value 1.
#[test]
fn the_words_of_a_module_heed_constructors_that_its_slice_lacks() {
    let words = |argument: &str| {
        let mut certificate = triangle();
        let caller = rules(&format!("main(x) -> f({argument})"));
        certificate.problem.strict.extend(caller);
        let module = Module {
            functions: vec![symbol("f(x)"), symbol("g(x)")],
            proof: certificate.upper.take().unwrap(),
        };
        certificate.upper = Some(Step::Modules {
            modules: vec![module],
            dispatchers: vec![symbol("main(x)")],
        });
        check_with_formulas(&certificate).unwrap().1[0].to_string()
    };
    assert!(words("s(x)").ends_with("the value of argument 1"));
    let signed = words("s(s(p(x)))");
    assert!(signed.contains("the number of s in argument 1"), "{signed}");
}
