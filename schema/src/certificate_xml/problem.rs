//! CPF's `input` and `property`: the rules, the strategy and the start terms.

use super::element::{Element, Result};
use super::node::{self, Node, block, empty, line, rules};
use super::reader::{Reader, signature};
use super::sorting;
use crate::term::{Rule, Set, Symbol, Variant};
use crate::{Problem, StartSignature, StartTerms, Strategy, limits};

/// CPF has no sorts, so they are written only if `with_sorts`.
pub(super) fn write_input(problem: &Problem, with_sorts: bool) -> Node {
    let mut parts = vec![rules("trs", &problem.strict)];
    if problem.strategy == Strategy::Innermost {
        parts.push(line("strategy", [empty("innermost")]));
    }
    if !problem.weak.is_empty() {
        parts.push(rules("relativeRules", &problem.weak));
    }
    if with_sorts && !problem.declared_sorts.is_empty() {
        parts.push(sorting::write_types(&problem.declared_sorts));
    }
    line("input", [block("trsInput", parts)])
}

pub(super) fn write_property(problem: &Problem) -> Node {
    let measure = match &problem.start_terms {
        StartTerms::Basic(stated) => {
            let start = (stated.clone()).unwrap_or_else(|| problem.default_signature());
            let signatures = [&start.constructors, &start.defined];
            let signatures = signatures.map(|symbols| node::signature("signature", symbols));
            block("runtimeComplexity", signatures)
        }
        StartTerms::All(stated) => {
            let symbols = stated.clone().unwrap_or_else(|| all_symbols(problem));
            let signature = node::signature("signature", &symbols);
            block("derivationalComplexity", [signature])
        }
    };
    line("property", [line("complexity", [measure])])
}

fn all_symbols(problem: &Problem) -> Set<Symbol> {
    problem.rules().flat_map(Rule::symbols).collect()
}

/// The problem in a `trsInput`, with the default start terms.
pub(super) fn read_input(reader: &mut Reader, element: Element) -> Result<Problem> {
    if !element.is("trsInput") {
        return Err(element.unsupported("kind of input"));
    }
    element.parse(|parts| {
        let strict = reader.rules(parts.next("trs")?)?;
        let strategy = parts.optional("strategy");
        let weak = parts
            .optional("relativeRules")
            .map(|weak| reader.rules(weak));
        let mut problem = Problem::innermost(strict, weak.transpose()?.unwrap_or_default());
        if problem.rules().map(Rule::size).sum::<usize>() > limits::TOTAL_TERM_SIZE {
            let what = "the size of the problem, written out,";
            return Err(element.too_large(what, limits::TOTAL_TERM_SIZE));
        }
        match strategy {
            Some(strategy) => require_innermost(reader, strategy.only_child()?, &problem)?,
            None => problem.strategy = Strategy::Full,
        }
        if let Some(types) = parts.optional("p:symbolTypes") {
            problem.declared_sorts = sorting::read_types(types)?;
        }
        Ok(problem)
    })
}

fn require_innermost(reader: &mut Reader, strategy: Element, problem: &Problem) -> Result<()> {
    match &*strategy.name() {
        "innermost" => strategy.parse(|parts| match parts.optional("nfs") {
            Some(nfs) if !matches!(nfs.text()?, "false" | "0") => Err(nfs.unsupported("option")),
            _ => Ok(()),
        }),
        // A list of exactly the left-hand sides is another way to say innermost.
        "innermostLhss" => {
            let listed = strategy.list(|lhs| reader.term(lhs))?;
            let listed: Set<_> = listed.iter().map(|lhs| Variant([lhs])).collect();
            let actual: Set<_> = problem.rules().map(|rule| Variant([&rule.lhs])).collect();
            (listed == actual)
                .then_some(())
                .ok_or_else(|| strategy.unsupported("strategy"))
        }
        _ => Err(strategy.unsupported("strategy")),
    }
}

/// The start terms in a `complexity`.
pub(super) fn read_property(element: Element) -> Result<StartTerms> {
    if !element.is("complexity") {
        return Err(element.unsupported("property"));
    }
    read_measure(element.only_child()?)
}

pub(super) fn read_measure(element: Element) -> Result<StartTerms> {
    element.parse(|parts| match (&*element.name(), parts.is_empty()) {
        ("runtimeComplexity", true) => Ok(StartTerms::Basic(None)),
        ("runtimeComplexity", false) => Ok(StartTerms::Basic(Some(StartSignature {
            constructors: signature(parts.next("signature")?)?,
            defined: signature(parts.next("signature")?)?,
        }))),
        ("derivationalComplexity", true) => Ok(StartTerms::All(None)),
        ("derivationalComplexity", false) => {
            Ok(StartTerms::All(Some(signature(parts.next("signature")?)?)))
        }
        _ => Err(element.unsupported("complexity measure")),
    })
}

/// A signature that only spells out the default is the default.
pub(super) fn with_start_terms(mut problem: Problem, start_terms: StartTerms) -> Problem {
    problem.start_terms = match start_terms {
        StartTerms::Basic(stated) => {
            StartTerms::Basic(stated.filter(|stated| *stated != problem.default_signature()))
        }
        StartTerms::All(stated) => {
            StartTerms::All(stated.filter(|stated| *stated != all_symbols(&problem)))
        }
    };
    problem
}
