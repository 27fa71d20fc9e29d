//! Polytime computability: finding a simple sorted signature under which the system is an
//! orthogonal, completely defined constructor system.

mod patterns;
mod sorts;

use popstar_schema::proof::Sorting;
use popstar_schema::term::{Printable, Rule, Set, Symbol, Term};
use popstar_schema::{Answer, Problem};

/// Why polytime computability cannot be claimed.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Culprit {
    #[error("no polynomial bound was proved")]
    NoBound,
    #[error("the bound is only for the start symbols, and the claim is about all functions")]
    SomeFunctionsOnly,
    #[error("the bound does not count the steps of the cost-free rule {0}")]
    CostFree(Rule),
    #[error("the rule {0} has a variable as its left side, or one that only its right side holds")]
    IllFormed(Rule),
    #[error(
        "this is no constructor system: the pattern of {rule} holds the defined symbol {symbol}"
    )]
    DefinedInPattern { rule: Rule, symbol: Symbol },
    #[error("the system is not orthogonal: the left side of {0} repeats a variable")]
    NotLeftLinear(Rule),
    #[error("the system is not orthogonal: the rules {0} and {1} overlap")]
    Overlap(Rule, Rule),
    #[error("the rule {0} does not fit the declared sorts")]
    IllSorted(Rule),
    #[error("the signature is not simple: more than one argument of the constructor {constructor} can hold its own sort {}", Printable(.sort))]
    NotSimple { constructor: Symbol, sort: String },
    #[error("the system is not completely defined: no rule matches {0}")]
    MissingPattern(Term),
    #[error("the sort of the constructor {0} has no value: its constructors build no finite term")]
    NoValue(Symbol),
}

pub(crate) fn search(problem: &Problem, proved: Answer) -> Result<Sorting, Culprit> {
    if proved.upper.is_none() {
        return Err(Culprit::NoBound);
    }
    if problem.chosen_start_symbols().is_some() {
        return Err(Culprit::SomeFunctionsOnly);
    }
    if let Some(rule) = problem.weak.first() {
        return Err(Culprit::CostFree(rule.clone()));
    }
    let defined: Set<Symbol> = problem.default_signature().defined;
    for rule in &problem.strict {
        if !rule.is_well_formed() {
            return Err(Culprit::IllFormed(rule.clone()));
        }
        if let Some(symbol) = rule
            .lhs
            .symbols()
            .skip(1)
            .find(|symbol| defined.contains(symbol))
        {
            return Err(Culprit::DefinedInPattern {
                rule: rule.clone(),
                symbol,
            });
        }
        if !rule.lhs.is_linear() {
            return Err(Culprit::NotLeftLinear(rule.clone()));
        }
    }
    let definitions = patterns::without_overlaps(&problem.strict)?;
    let symbols = sorts::of(problem)?;
    let ranks = sorts::ranks(&symbols, &defined)?;
    if let Some(constructor) = sorts::constructor_of_empty_sort(&symbols, &defined) {
        return Err(Culprit::NoValue(constructor));
    }
    match patterns::missing(&definitions, &symbols) {
        Some(pattern) => Err(Culprit::MissingPattern(pattern)),
        None => Ok(Sorting { ranks, symbols }),
    }
}
