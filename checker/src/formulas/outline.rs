//! The measures and facts of a proof by contracts as text, for the pages that explain it. The proof
//! need not be correct.

use super::expression::{Expression, Factor, Unknown};
use super::notation::{self, Names};
use super::words::{Glossary, Program};
use itertools::Itertools;
use num_rational::BigRational;
use num_traits::{One, Signed};
use popstar_schema::proof::contracts::{Contract, Contracts};
use popstar_schema::term::{Map, Rule, Term, Var, shortened};
use std::collections::BTreeSet;

/// In bytes.
const LONGEST_TERM: usize = 500;
const ARGUMENTS: [&str; 6] = ["x", "y", "z", "u", "v", "w"];

pub struct Outline {
    pub measures: Vec<OutlinedMeasure>,
    pub contracts: Vec<OutlinedContract>,
}

pub struct OutlinedMeasure {
    pub name: String,
    /// What it gives for a term x.
    pub meaning: Option<String>,
    pub equations: Vec<String>,
}

pub struct OutlinedContract {
    /// `append(x, y) => r`.
    pub calls: Vec<String>,
    /// `length(r) = length(x) + length(y)`.
    pub facts: Vec<String>,
}

pub fn outline<'a>(proof: &Contracts, rules: impl Iterator<Item = &'a Rule> + Clone) -> Outline {
    let program = Program::of(rules);
    let glossary = Glossary::new(&proof.measures, &program);
    let names = numbered(
        (0..proof.measures.len())
            .map(|it| glossary.kind(it))
            .collect(),
    );
    let name = |measure: usize| names.get(measure).map_or("?", |it| it).to_owned();
    let measure = |index| OutlinedMeasure {
        name: name(index),
        meaning: glossary.of_any(index),
        equations: notation::equations(index, &glossary.measures[index], &name).collect(),
    };
    Outline {
        measures: (0..names.len()).map(measure).collect(),
        contracts: (proof.contracts.iter().map(|it| contract(it, &name))).collect(),
    }
}

/// The words, with numbers after those that occur several times.
fn numbered(words: Vec<&'static str>) -> Vec<String> {
    let (totals, mut seen) = (words.iter().copied().counts(), Map::default());
    let name = |word: &'static str| {
        let number: &mut usize = seen.entry(word).or_default();
        *number += 1;
        match totals[word] {
            1 => word.to_owned(),
            _ => format!("{word}{number}"),
        }
    };
    words.into_iter().map(name).collect()
}

fn contract(contract: &Contract, measure_name: &dyn Fn(usize) -> String) -> OutlinedContract {
    // Each variable in the contract's numbering, with whether it first occurs in a result.
    let mut variables: Map<Var, bool> = Map::default();
    for call in &contract.calls {
        for (term, is_result) in [(&call.term, false), (&call.result, true)] {
            term.vars()
                .for_each(|var| _ = variables.entry(var).or_insert(is_result));
        }
    }
    let mut arguments = ARGUMENTS.into_iter().cycle();
    let stem = |&is_result: &bool| match is_result {
        true => "r",
        false => arguments.next().expect("a cycle has no end"),
    };
    let names = numbered(variables.values().map(stem).collect());
    let costs = numbered(vec!["cost"; contract.calls.len()]);
    let name = |unknown| match unknown {
        Unknown::Size { variable, measure } => {
            let variable = names.get(variable).map_or("?", |it| it);
            format!("{}({variable})", measure_name(measure))
        }
        Unknown::Cost(call) => costs.get(call).map_or("?", |it| it).to_owned(),
    };
    let is_outcome = |unknown: Unknown| match unknown {
        Unknown::Size { variable, .. } => variables.get_index(variable).is_some_and(|it| *it.1),
        Unknown::Cost(_) => true,
    };
    let named = |term: &Term| {
        if term.size() > LONGEST_TERM {
            return "...".to_owned();
        }
        let index = |var| variables.get_index_of(&var).expect("listed");
        let term = term.map_vars(&mut |var| Term::var(Var::named(&names[index(var)])));
        shortened(term, LONGEST_TERM)
    };
    let calls = contract.calls.iter();
    OutlinedContract {
        calls: (calls.map(|it| format!("{} => {}", named(&it.term), named(&it.result)))).collect(),
        facts: facts(contract, &is_outcome, &name),
    }
}

/// Two facts that are each other's negation make one equation.
fn facts(contract: &Contract, is_outcome: &dyn Fn(Unknown) -> bool, names: Names) -> Vec<String> {
    let facts = contract
        .facts
        .iter()
        .map(Expression::of_written)
        .collect_vec();
    let mut pending: BTreeSet<&Expression> = facts.iter().collect();
    let mut lines = Vec::new();
    for fact in &facts {
        if pending.remove(fact) {
            let is_equation = pending.remove(&negated(fact.clone()));
            lines.push(comparison(fact, is_equation, is_outcome, names));
        }
    }
    lines
}

/// Costs and results stand on the left, or else what the fact subtracts.
fn comparison(
    fact: &Expression,
    is_equation: bool,
    is_outcome: &dyn Fn(Unknown) -> bool,
    names: Names,
) -> String {
    let has_outcome =
        |factors: &[Factor]| factors.iter().flat_map(Factor::unknowns).any(is_outcome);
    let outcomes = || fact.0.iter().filter(|(factors, _)| has_outcome(factors));
    let is_lower_bound = outcomes().next().is_some() && outcomes().all(|(_, it)| it.is_positive());
    let (fact, sign) = match is_lower_bound {
        true => (negated(fact.clone()), ">="),
        false => (fact.clone(), "<="),
    };
    let is_about_arguments = outcomes().next().is_none();
    let (left, right) = (fact.0.into_iter()).partition(|(factors, coefficient)| {
        coefficient.is_negative() && (is_about_arguments || has_outcome(factors))
    });
    let (mut left, mut right) = (negated(Expression(left)), Expression(right));
    if let Some((_, divisor)) = left.0.iter().find(|it| !it.0.is_empty()).cloned() {
        (left, right) = (left.over(&divisor), right.over(&divisor));
    }
    let sign = if is_equation { "=" } else { sign };
    let [left, right] = [left, right].map(|side| notation::written(&side, names));
    format!("{left} {sign} {right}")
}

fn negated(expression: Expression) -> Expression {
    expression.over(&-BigRational::one())
}
