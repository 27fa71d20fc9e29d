//! Weak innermost dependency pairs and their usable rules.

mod words;

pub(super) use words::words;

use crate::rewriting::System;
use popstar_schema::proof::PairedRule;
use popstar_schema::term::{Rule, Set, Symbol, Term};
use popstar_schema::{Problem, StartSignature};

pub(crate) struct Pairs {
    /// The rules of the problem, without repetitions. The pairs have the same indices.
    pub system: System,
    pub pairs: Vec<Rule>,
    pub compounds: Set<Symbol>,
    /// The start terms, with their roots marked.
    pub signature: StartSignature,
}

impl Pairs {
    pub(crate) fn of(problem: &Problem) -> Self {
        let StartSignature {
            constructors,
            defined,
        } = problem.default_signature();
        let in_start_terms = problem.start_signature().constructors;
        let taken: Set<&str> = in_start_terms
            .iter()
            .chain(&defined)
            .map(|symbol| symbol.name())
            .collect();
        let mut names = (1..)
            .map(|number: u64| format!("c{number}"))
            .filter(|name| !taken.contains(name.as_str()));
        let rules: Set<Rule> = problem.rules().cloned().collect();
        let mut compounds = Set::default();
        let mut pair = |rule: &Rule| {
            let mut calls = Vec::new();
            collect_outermost_calls(&rule.rhs, &defined, &mut calls);
            let rhs = <[Term; 1]>::try_from(calls).map_or_else(
                |calls| {
                    let compound = Symbol::new(&names.next().unwrap_or_default(), calls.len());
                    compounds.insert(compound);
                    Term::app(compound, calls)
                },
                |[call]| call,
            );
            Rule::new(rule.lhs.marked(), rhs)
        };
        let pairs = rules.iter().map(&mut pair).collect();
        let system = System::of(&rules);
        let signature = StartSignature {
            constructors,
            defined: defined.iter().map(|symbol| symbol.marked()).collect(),
        };
        Self {
            system,
            pairs,
            compounds,
            signature,
        }
    }

    /// The indices, in order, of the rules of all symbols that the right sides of these pairs reach.
    pub(crate) fn usable(&self, pairs: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut reached: Set<Symbol> = pairs
            .into_iter()
            .flat_map(|index| self.pairs[index].rhs.symbols())
            .collect();
        let (mut usable, mut next) = (Vec::new(), 0);
        while let Some(&symbol) = reached.get_index(next) {
            next += 1;
            usable.extend(self.system.defining(symbol));
            reached.extend(self.system.callees(symbol));
        }
        usable.sort_unstable();
        usable
    }

    pub(crate) fn with_rules(&self) -> Vec<PairedRule> {
        let both = self
            .system
            .rules()
            .iter()
            .cloned()
            .zip(self.pairs.iter().cloned());
        both.map(|(rule, pair)| PairedRule { rule, pair }).collect()
    }
}

fn collect_outermost_calls(term: &Term, defined: &Set<Symbol>, calls: &mut Vec<Term>) {
    if term.root().is_some_and(|root| defined.contains(&root)) {
        calls.push(term.marked());
    } else {
        term.args()
            .iter()
            .for_each(|arg| collect_outermost_calls(arg, defined, calls));
    }
}
