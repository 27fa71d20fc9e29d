//! Computability in polynomial time.
//!
//! **Theorem** (5.14 of Avanzini and Moser, *Dependency Pairs and Polynomial Path Orders*). Let an
//! orthogonal constructor system be sorted by a simple signature and completely defined. If its
//! innermost runtime is polynomial, its functions are computable in polynomial time. The paper
//! states this for one method, but the argument needs only the bound: a step adds a constant to the
//! depth of a term, and the size of a value is polynomial in its depth.
//!
//! The claim is about well-sorted values, of the sorts that the certificate chooses. Other basic
//! terms may get stuck in normal forms of exponential size. If a sort has no value, the claim may
//! be about no input at all, and is not made.

mod patterns;
mod sorts;
#[cfg(test)]
mod tests;
mod values;

pub(crate) use values::sort_without_value;

use crate::meter::{Meter, size_of};
use crate::state::{Start, require_well_formed};
use crate::violation::{Condition, Result, require};
use popstar_schema::Problem;
use popstar_schema::proof::Sorting;
use popstar_schema::term::{Printable, Rule, Symbol, Term};
use sorts::Signature;
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum PolytimeViolation {
    #[error("the bound does not count the steps with the cost-free rule {0}")]
    CostFreeRule(Rule),
    #[error("the bound does not hold for the basic terms with {0}")]
    StartTermsLack(Symbol),
    #[error("the pattern of {rule} holds the defined symbol {symbol}")]
    DefinedInPattern { rule: Rule, symbol: Symbol },
    #[error("the left side of {0} repeats a variable")]
    NotLeftLinear(Rule),
    #[error("the rules {0} and {1} overlap")]
    Overlap(Rule, Rule),
    #[error("the sort {} needs exactly one rank", Printable(.0))]
    Rank(String),
    #[error("{0} needs exactly one type, with a sort for each argument")]
    Type(Symbol),
    #[error("the type of {0} is not the declared one")]
    NotAsDeclared(Symbol),
    #[error("{term} has the wrong sort in {rule}")]
    IllSorted { rule: Rule, term: Term },
    #[error(
        "the constructor {0} is not simple: all its arguments must have a lower rank than its result, but for one that may have the same"
    )]
    NotSimple(Symbol),
    #[error("the rules of {0} do not match all values")]
    NotCompletelyDefined(Symbol),
}

impl Condition for PolytimeViolation {}

/// The problem's upper bound has been checked. Its strategy does not matter, since a bound on all
/// derivations holds for the innermost ones.
pub(crate) fn check(problem: &Problem, sorting: &Sorting, meter: &Meter) -> Result {
    meter.spend(size_of(problem.rules()))?;
    if let Some(rule) = problem.weak.first() {
        return Err(PolytimeViolation::CostFreeRule(rule.clone()).into());
    }
    require_well_formed(problem.rules())?;
    let (basic, start) = (problem.default_signature(), Start::of(problem));
    let mut lacking = basic
        .defined
        .difference(start.roots())
        .chain(basic.constructors.difference(start.below_root()));
    if let Some(&symbol) = lacking.next() {
        return Err(PolytimeViolation::StartTermsLack(symbol).into());
    }
    for rule in problem.rules() {
        if let Some(symbol) = rule
            .lhs
            .symbols()
            .skip(1)
            .find(|symbol| basic.defined.contains(symbol))
        {
            return Err(PolytimeViolation::DefinedInPattern {
                rule: rule.clone(),
                symbol,
            }
            .into());
        }
        require!(
            rule.lhs.is_linear(),
            PolytimeViolation::NotLeftLinear(rule.clone())
        );
    }
    let definitions = patterns::Definitions::without_overlaps(&problem.strict, meter)?;
    let signature = Signature::new(sorting, &problem.declared_sorts)?;
    problem
        .rules()
        .try_for_each(|rule| signature.require_well_sorted(rule))?;
    let constructors: Vec<_> = sorting
        .symbols
        .iter()
        .filter(|typing| !basic.defined.contains(&typing.symbol))
        .collect();
    constructors
        .iter()
        .try_for_each(|constructor| signature.require_simple(constructor))?;
    definitions.require_complete(&constructors, meter)
}
