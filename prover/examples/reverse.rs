//! Builds naive list reversal from terms, and asks how its cost grows.

use popstar::{Options, Problem, Rule, Term, UpperBound};
use std::time::Duration;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [x, xs, ys] = ["x", "xs", "ys"].map(|name| move || Term::variable(name));
    let nil = || Term::constant("nil");
    let cons = |head, tail| Term::function("cons", [head, tail]);
    let append = |front, back| Term::function("append", [front, back]);
    let reverse = |list| Term::function("reverse", [list]);
    let problem = Problem::builder()
        .rules([
            Rule::new(append(nil(), ys()), ys()),
            Rule::new(append(cons(x(), xs()), ys()), cons(x(), append(xs(), ys()))),
            Rule::new(reverse(nil()), nil()),
            Rule::new(
                reverse(cons(x(), xs())),
                append(reverse(xs()), cons(x(), nil())),
            ),
        ])
        .build()?;

    let mut options = Options::default();
    options.timeout = Duration::from_secs(60);
    let outcome = popstar::prove(&problem, &options)?;

    println!("{}", outcome.answer());
    for warning in outcome.warnings() {
        eprintln!("warning: {warning}");
    }
    for step in outcome.steps() {
        println!("{} {}", step.path, step.title);
    }
    assert_eq!(outcome.answer().upper, Some(UpperBound::Degree(2)));
    Ok(())
}
