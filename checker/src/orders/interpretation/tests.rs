use super::InterpretationViolation::*;
use super::*;
use crate::testing::*;
use crate::violation::Unsupported;

fn validate(interpretation: Interpretation) -> Result {
    Algebra::new(&interpretation, &meter()).map(drop)
}

fn compare(interpretation: &Interpretation, text: &str) -> Result<Decrease> {
    Algebra::new(interpretation, &meter())?.compare(&rule(text))
}

/// How f(x, y) uses x.
fn first_use(interpretation: Interpretation) -> Uses {
    Algebra::new(&interpretation, &meter())
        .unwrap()
        .uses(symbol("f(x,y)"), 0)
}

/// For the start terms f(v), with v built from s, t and a.
fn degree(interpretation: Interpretation) -> Result<u32> {
    let start = Start::of(&problem("f(s(t(a))) -> a", ""));
    Algebra::new(&interpretation, &meter())?.degree(&start)
}

#[test]
fn ill_formed_polynomials_are_rejected() {
    assert_violates!(validate(polynomials("a = 1; a = 1")), InterpretedTwice(_));
    assert_violates!(validate(polynomials("f(x) = y")), NoSuchArgument(_));
    assert_violates!(validate(polynomials("a = 1/2")), Fraction(_));
    assert_violates!(validate(polynomials("a = <1>")), WrongDimension(_));
    assert_violates!(
        validate(over_rationals("0", polynomials(""))),
        DeltaNotPositive
    );
}

#[test]
fn polynomials_must_be_monotone_on_their_domain() {
    for text in [
        "a = -1",
        "f(x) = x + -1",
        "f(x) = -1 x + 5",
        "f(x) = x x + -2 x + 1",
    ] {
        assert_violates!(validate(polynomials(text)), NotWeaklyMonotone(_));
    }
    let dips_below_one = polynomials("f(x) = x x + -1 x");
    validate(dips_below_one.clone()).unwrap();
    assert_violates!(
        validate(over_rationals("1", dips_below_one)),
        NotWeaklyMonotone(_)
    );
}

#[test]
fn polynomials_are_compared_by_coefficients() {
    let order = polynomials("f(x,y) = x y + x; s(x) = x + 1; d(x) = 2 x; k(x) = 0; a = 0");
    for (text, expected) in [
        ("f(s(x),y) -> f(x,y)", Decrease::Strict),
        ("f(x,s(y)) -> f(x,y)", Decrease::Weak),
        ("f(x,y) -> f(y,x)", Decrease::None),
        ("f(x,x) -> k(d(d(x)))", Decrease::Weak),
        ("d(x) -> s(x)", Decrease::UpToConstant),
        ("s(s(x)) -> d(x)", Decrease::None),
        ("unlisted(x,y) -> x", Decrease::Strict),
        ("unlisted(x,x) -> d(x)", Decrease::Strict),
        ("s(d(x)) -> unlisted(x,x)", Decrease::Weak),
    ] {
        assert_eq!(compare(&order, text).unwrap(), expected, "{text}");
    }
}

#[test]
fn a_strict_decrease_over_the_rationals_is_one_by_delta() {
    let order = over_rationals("1/2", polynomials("a = 1/2; b = 1/3; c = 0"));
    assert_eq!(compare(&order, "a -> c").unwrap(), Decrease::Strict);
    assert_eq!(compare(&order, "b -> c").unwrap(), Decrease::Weak);
}

#[test]
fn arithmetic_is_exact_beyond_machine_words() {
    let order =
        polynomials("s(x) = x + 1; q(x) = x x; a = 9223372036854775807; b = 9223372036854775808");
    assert_eq!(compare(&order, "q(s(a)) -> q(b)").unwrap(), Decrease::Weak);
    assert_eq!(compare(&order, "q(b) -> q(a)").unwrap(), Decrease::Strict);
    assert_eq!(
        compare(&order, "q(a) -> q(b)").unwrap(),
        Decrease::UpToConstant
    );
}

#[test]
fn repeated_squaring_is_refused() {
    let order = polynomials("q(x) = x x; a = 2");
    for inner in ["a", "x"] {
        let text = format!("{}{inner}{} -> a", "q(".repeat(40), ")".repeat(40));
        assert_violates!(
            compare(&order, &text),
            Unsupported(Unsupported::TooLarge(_))
        );
    }
}

#[test]
fn strict_monotonicity_needs_a_monomial_in_the_argument_alone() {
    for (body, expected) in [
        ("y + 0 x", Uses::Not),
        ("x + -1 x", Uses::Not),
        ("x y", Uses::Weakly),
        ("x y + x x y", Uses::Weakly),
        ("x x + -1 x", Uses::Weakly),
        ("2 x x + -1 x", Uses::Strictly),
        ("x x", Uses::Strictly),
        ("2 x", Uses::Strictly),
        ("x + x y", Uses::Strictly),
        ("x + y y + -1 y", Uses::Additively),
        ("x + 3 y + 1", Uses::Additively),
    ] {
        assert_eq!(
            first_use(polynomials(&format!("f(x,y) = {body}"))),
            expected,
            "{body}"
        );
    }
    let rational = |delta, text| first_use(over_rationals(delta, polynomials(text)));
    assert_eq!(rational("1", "f(x,y) = 1/2 x"), Uses::Weakly);
    assert_eq!(rational("1/2", "f(x,y) = x x"), Uses::Weakly);
    assert_eq!(rational("1/2", "f(x,y) = 3/2 x"), Uses::Strictly);
    assert_eq!(first_use(polynomials("")), Uses::Additively);
}

#[test]
fn the_degree_of_polynomials_is_that_of_start_symbols() {
    assert_eq!(degree(polynomials("f(x) = 7; g(x) = x x")).unwrap(), 0);
    assert_eq!(degree(polynomials("")).unwrap(), 1);
    assert_eq!(
        degree(polynomials("f(x) = x x x + x; s(x) = x + 9")).unwrap(),
        3
    );
    for text in ["s(x) = 2 x", "s(x) = x x"] {
        assert_violates!(degree(polynomials(text)), ConstructorTooSteep(_));
    }
}

#[test]
fn ill_formed_matrices_are_rejected() {
    let invalid = |text| validate(matrices(2, 1, text));
    for strict in [0, 3] {
        assert_violates!(validate(matrices(2, strict, "")), StrictDimension);
    }
    for text in ["a = <1>", "a = [1,0]", "a = [1,0|1]"] {
        assert_violates!(invalid(text), WrongDimension(_));
    }
    assert_violates!(invalid("f(x) = y"), NoSuchArgument(_));
    assert_violates!(invalid("f(x) = x x"), NotLinear(_));
    assert_violates!(invalid("a = <1/2,0>"), Fraction(_));
    assert_violates!(invalid("f(x) = [1,0|-1,1] x"), NotWeaklyMonotone(_));
    assert_violates!(invalid("a = <0,-1>"), Unsupported(Unsupported::Feature(_)));
    assert_violates!(
        validate(matrices(33, 1, "")),
        Unsupported(Unsupported::TooLarge(_))
    );
}

#[test]
fn matrices_are_compared_entry_by_entry() {
    let text = "u(x) = [1,1|0,1] x; l(x) = x [1,0|1,1]; o = 0; a = <1,0>; b = <0,1>; c = [0,1|0,0]";
    let order = matrices(2, 1, text);
    for (text, expected) in [
        ("u(b) -> b", Decrease::Strict),
        ("l(a) -> a", Decrease::Weak),
        ("a -> b", Decrease::UpToConstant),
        ("u(x) -> x", Decrease::Weak),
        ("u(x) -> l(x)", Decrease::None),
        ("u(l(x)) -> l(u(x))", Decrease::None),
        ("a -> x", Decrease::None),
        ("c -> o", Decrease::Weak),
        ("unlisted(x,y) -> y", Decrease::Strict),
    ] {
        assert_eq!(compare(&order, text).unwrap(), expected, "{text}");
    }
    for text in ["b -> o", "c -> o"] {
        let mut order = order.clone();
        order.carrier = matrices(2, 2, "").carrier;
        assert_eq!(compare(&order, text).unwrap(), Decrease::Strict);
    }
}

#[test]
fn a_monotone_matrix_keeps_each_strict_row_in_a_strict_row() {
    for (strict, matrix, expected) in [
        (1, "[0,0|0,0]", Uses::Not),
        (1, "[0,1|1,1]", Uses::Weakly),
        (1, "[1,1|0,0]", Uses::Strictly),
        (1, "[1,0|5,0]", Uses::Additively),
        (2, "[1,0|1,0]", Uses::Weakly),
        (2, "[0,1|1,0]", Uses::Strictly),
    ] {
        assert_eq!(
            first_use(matrices(2, strict, &format!("f(x,y) = {matrix} x"))),
            expected,
            "{matrix}"
        );
    }
}

#[test]
fn the_degree_of_matrices_follows_the_growth_of_their_powers() {
    let of = |dimension, matrix| {
        degree(over_rationals(
            "1",
            matrices(
                dimension,
                1,
                &format!("s(x) = {matrix} x; t(x) = 1; f(x) = 9 x"),
            ),
        ))
    };
    for (dimension, matrix, expected) in [
        (2, "0", 0),
        (2, "1", 1),
        (2, "[0,5|0,0]", 1),
        (2, "[0,1|1,0]", 1),
        (2, "[1,1|0,1]", 2),
        (2, "[1,0|3,1]", 2),
        (2, "[1,1|0,1/2]", 1),
        (2, "[0,2|1/2,0]", 1),
        (3, "[1,1,0|0,1,1|0,0,1]", 3),
        (3, "[1,1,1|0,1,0|0,0,1]", 2),
        (3, "[1,1,0|0,0,1|0,0,1]", 2),
        (3, "[1/2,1/2,1|1/2,1/2,0|0,0,1]", 2),
        (3, "[1/2,1/2,1|1/3,1/2,0|0,0,1]", 1),
        (4, "[0,1,0,0|0,0,1,0|1,0,0,1|0,0,0,1]", 2),
    ] {
        assert_eq!(of(dimension, matrix).unwrap(), expected, "{matrix}");
    }
    for matrix in [
        "2",
        "[1,1|1,0]",
        "[0,1|1,1]",
        "[0,2|1,0]",
        "[1/2,1/2|2/3,1/2]",
    ] {
        assert_violates!(of(2, matrix), ExponentialGrowth);
    }
    assert_eq!(degree(matrices(2, 1, "s(x) = 1")).unwrap(), 1);
}

#[test]
fn constructors_are_judged_together() {
    let each_polynomial = matrices(2, 1, "s(x) = [1,1|0,1] x; t(x) = [1,0|1,1] x");
    assert_violates!(degree(each_polynomial), ExponentialGrowth);
    assert_eq!(
        degree(matrices(2, 1, "s(x) = [1,1|0,0] x; t(x) = x")).unwrap(),
        1
    );
}

#[test]
fn values_list_the_summands_of_both_sides() {
    let shown = |order, text| {
        let summand = |(vars, rows): &(Vec<_>, Vec<Vec<BigRational>>)| {
            format!(
                "{}{vars:?}",
                rows.iter().map(|row| row.iter().join(",")).join("|")
            )
        };
        let sides = values(&order, &rules(text)).into_iter().flatten();
        sides
            .map(|value| value.iter().map(summand).join(" + "))
            .join(" > ")
    };
    assert_eq!(
        shown(polynomials("f(x,y) = 2 x y + 3"), "f(x,y) -> y"),
        "2[x, y] + 3[] > 1[y]"
    );
    assert_eq!(
        shown(matrices(2, 1, "s(x) = [1,2|0,1] x + <3,4>"), "s(x) -> x"),
        "1,2|0,1[x] + 3,0|4,0[] > 1,0|0,1[x]"
    );
    assert_eq!(shown(polynomials("a = -1"), "a -> a"), "");
}
