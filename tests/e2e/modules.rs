//! Programs of many parts.

use popstar_tests::{Run, popstar, popstar_check};

/// So many copies of naive reverse, under a chain of functions that call them all.
fn program(modules: usize) -> String {
    let module = |n: usize| {
        format!(
            "rev{n}(nil) -> nil  rev{n}(cons(x, xs)) -> app{n}(rev{n}(xs), cons(x, nil))
             app{n}(nil, ys) -> ys  app{n}(cons(x, xs), ys) -> cons(x, app{n}(xs, ys))
             le{n}(0, y) ->= true  le{n}(s(x), s(y)) ->= le{n}(x, y)
             main{n}(x) -> both(rev{n}(x), le{n}(x, x), main{}(x))\n",
            n + 1
        )
    };
    let rules: String = (0..modules).map(module).collect();
    format!("(VAR x y xs ys) (RULES {rules})")
}

fn certificate(problem: &str, answer: &str) -> String {
    let prove = ["prove", "-", "-o", "-", "--timeout", "600", "--jobs", "2"];
    let certificate = popstar()
        .args(prove)
        .run_with_input(problem)
        .exits(0)
        .stdout;
    let check = ["-", "--answer", answer];
    popstar_check()
        .args(check)
        .run_with_input(&certificate)
        .exits(0);
    certificate
}

#[test]
fn the_certificate_grows_with_the_program_and_not_with_its_square() {
    let tight = "WORST_CASE(Omega(n^2),O(n^2))";
    let [small, large] = [40, 160].map(|modules| certificate(&program(modules), tight).len());
    assert!(large < 5 * small, "{small} and {large} bytes");
}

#[test]
fn each_part_gets_the_technique_that_suits_it() {
    // Only contracts bound the first part, and no contract bounds the second.
    let problem = "(VAR x y xs) (RULES
        sort(cons(x, xs)) -> node(sort(low(x, xs)), x, sort(high(x, xs)))
        low(x, nil) -> nil  low(x, cons(y, xs)) -> iflow(le(x, y), x, y, xs)
        iflow(true, x, y, xs) -> low(x, xs)  iflow(false, x, y, xs) -> cons(y, low(x, xs))
        high(x, nil) -> nil  high(x, cons(y, xs)) -> ifhigh(le(y, x), x, y, xs)
        ifhigh(true, x, y, xs) -> high(x, xs)  ifhigh(false, x, y, xs) -> cons(y, high(x, xs))
        le(0, y) -> true  le(s(x), 0) -> false  le(s(x), s(y)) -> le(x, y)
        swap(s(x), y) -> swap(x, s(x))  swap(x, s(y)) -> swap(y, x))";
    let certificate = certificate(problem, "WORST_CASE(?,O(n^2))");
    for step in ["<p:modules>", "<p:contracts>", "<dtTransformation>"] {
        assert!(certificate.contains(step), "no {step} in {certificate}");
    }
}
