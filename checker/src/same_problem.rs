//! Whether what a certificate proves about its own problem holds for a given one.

use crate::state::Start;
use crate::verdict::Failure;
use crate::violation::{Condition, Result, require};
use popstar_schema::limits::on_large_stack;
use popstar_schema::term::{Map, Rule, Symbol, Variant};
use popstar_schema::{Certificate, Problem, Strategy};
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum Mismatch {
    #[error("the certificate lacks the rule {0}")]
    MissingRule(Rule),
    #[error("the problem lacks the certificate's rule {0}")]
    SurplusRule(Rule),
    #[error("{0} is cost-free in only one of the problem and the certificate")]
    Cost(Rule),
    #[error("the certificate and the problem have different strategies")]
    Strategy,
    #[error("one of the certificate and the problem is about derivational complexity")]
    Measure,
    #[error("the certificate leaves out start terms with {0}")]
    MissingStartSymbol(Symbol),
    #[error("the certificate adds start terms with {0}, which only an upper bound may do")]
    SurplusStartSymbol(Symbol),
    #[error("the certificate does not keep to the sorts that the problem declares for {0}")]
    Sorts(Symbol),
}

impl Condition for Mismatch {}

/// Checks that the certificate is about `problem`, the order of rules and the names of variables
/// aside. A certificate with only an upper bound may allow more start terms, or full rewriting
/// where the problem is innermost. One with only a lower bound may have fewer start symbols. This
/// does not check the proof: [`check`](crate::check) does.
///
/// # Errors
/// With the first difference that matters.
pub fn check_problem(certificate: &Certificate, problem: &Problem) -> Result<(), Failure> {
    on_large_stack(|| compare(certificate, problem))
        .map_err(|violation| Failure::of("problem", violation))
}

fn compare(certificate: &Certificate, given: &Problem) -> Result {
    let stated = &certificate.problem;
    compare_rules(stated, given)?;

    // An upper bound holds for fewer derivations too, and a lower bound for more start symbols.
    // Polytime computability needs the very problem.
    let has_lower_bound = certificate.lower.is_some() || certificate.claim.lower.is_some();
    let may_add_roots = !has_lower_bound && certificate.polytime.is_none();
    // The lower bound of one function rests on its arguments, and on no other start symbol.
    let mut functions = certificate.functions.iter();
    let has_witness =
        has_lower_bound || functions.any(|it| it.lower.is_some() || it.claim.lower.is_some());
    let may_widen = may_add_roots && !has_witness;
    let has_upper_bound = certificate.upper.is_some() || certificate.claim.upper.is_some();
    let may_narrow = has_lower_bound && !has_upper_bound && certificate.polytime.is_none();
    require!(
        stated.strategy == given.strategy || (may_widen && stated.strategy == Strategy::Full),
        Mismatch::Strategy
    );
    let starts = [stated, given].map(Start::of);
    require!(
        matches!(
            starts,
            [Start::Basic(_), Start::Basic(_)] | [Start::All(_), Start::All(_)]
        ),
        Mismatch::Measure
    );
    let roots = starts.each_ref().map(Start::roots);
    let below = starts.each_ref().map(Start::below_root);
    for ([stated, given], may_narrow, may_widen) in [
        (roots, may_narrow, may_add_roots),
        (below, false, may_widen),
    ] {
        if let Some(&symbol) = given.difference(stated).next() {
            require!(may_narrow, Mismatch::MissingStartSymbol(symbol));
        }
        if let Some(&symbol) = stated.difference(given).next() {
            require!(may_widen, Mismatch::SurplusStartSymbol(symbol));
        }
    }

    // Sorts take start terms away, and they say which values the functions are defined on.
    let lower_sorts = has_witness.then_some(&stated.declared_sorts);
    let polytime_sorts = certificate
        .polytime
        .as_ref()
        .map(|sorting| &sorting.symbols);
    for sorts in lower_sorts.into_iter().chain(polytime_sorts) {
        let sorts: Map<_, _> = sorts.iter().map(|sort| (sort.symbol, sort)).collect();
        for declared in &given.declared_sorts {
            let is_kept = sorts.get(&declared.symbol) == Some(&declared);
            require!(is_kept, Mismatch::Sorts(declared.symbol));
        }
    }
    Ok(())
}

fn compare_rules(stated: &Problem, given: &Problem) -> Result {
    let [stated, given] = [stated, given].map(rules_up_to_renaming);
    for (variant, &(rule, is_strict)) in &given {
        let Some(&(_, is_stated_strict)) = stated.get(variant) else {
            return Err(Mismatch::MissingRule(rule.clone()).into());
        };
        require!(is_strict == is_stated_strict, Mismatch::Cost(rule.clone()));
    }
    for (variant, &(rule, _)) in &stated {
        let is_given = given.contains_key(variant);
        require!(is_given, Mismatch::SurplusRule(rule.clone()));
    }
    Ok(())
}

/// Each rule as written and whether it is strict, which it is if any variant of it is.
fn rules_up_to_renaming(problem: &Problem) -> Map<Variant<'_, 2>, (&Rule, bool)> {
    let weak = problem.weak.iter().map(|rule| (rule, false));
    let strict = problem.strict.iter().map(|rule| (rule, true));
    let rules = weak.chain(strict);
    rules.map(|entry| (entry.0.variant(), entry)).collect()
}
