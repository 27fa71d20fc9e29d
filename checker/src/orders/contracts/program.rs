//! The rules as functions: what each calls, in which order, and what it returns.

use super::algebra::variable;
use crate::memory::MOST_COPIED;
use crate::meter::{Meter, size_of};
use crate::rewriting::graph::components;
use crate::rewriting::match_term;
use crate::state::State;
use crate::violation::{Result, Unsupported, require};
use popstar_schema::proof::contracts::Call;
use popstar_schema::term::{Map, Rule, Symbol, Term, View};

pub(crate) struct Program(Map<Symbol, Function>);

#[derive(Default)]
pub(super) struct Function {
    pub rules: Vec<FlatRule>,
    /// Whether it lies on a cycle of the call graph.
    is_recursive: bool,
}

/// `f(s(x)) → s(g(f(x)))` is the head `f(s(x)) ⇒ s(z)` with the calls `f(x) ⇒ y` and `g(y) ⇒ z`.
/// Its variables are numbered.
pub(super) struct FlatRule {
    pub head: Call,
    pub calls: Vec<Call>,
    pub is_strict: bool,
}

impl Program {
    /// The rules must be well-formed.
    pub(crate) fn of(state: &State) -> Result<Self> {
        let is_small = size_of(state.rules()) <= MOST_COPIED;
        require!(is_small, Unsupported::TooLarge("a copy of the rules"));
        let root = |term: &Term| term.root().expect("no left side or call is a variable");
        let roots = state.rules().map(|rule| root(&rule.lhs));
        let mut program = Self(roots.map(|root| (root, Function::default())).collect());
        let mut edges = Vec::new();
        for (index, rule) in state.rules().enumerate() {
            let flat = program.flatten(rule, index < state.strict.len());
            let node = |term| program.0.get_index_of(&root(term)).expect("it is defined");
            let caller = node(&rule.lhs);
            edges.extend(flat.calls.iter().map(|call| (caller, node(&call.term))));
            program.0[caller].rules.push(flat);
        }
        let cycles = components(program.0.len(), edges.iter().copied());
        let on_cycles = cycles.into_iter().filter(|nodes| nodes.len() > 1).flatten();
        let on_loops = edges.iter().filter(|(from, to)| from == to);
        for node in on_cycles.chain(on_loops.map(|&(node, _)| node)) {
            program.0[node].is_recursive = true;
        }
        Ok(program)
    }

    pub(crate) fn defines(&self, symbol: Symbol) -> bool {
        self.0.contains_key(&symbol)
    }

    /// The function that the term calls.
    pub(super) fn function(&self, term: &Term) -> Option<&Function> {
        self.0.get(&term.root()?)
    }

    fn flatten(&self, rule: &Rule, is_strict: bool) -> FlatRule {
        let Rule { lhs, rhs } = rule.canonical();
        let mut calls = Vec::new();
        // The left side has fewer variables than symbols.
        let result = self.value(&rhs, lhs.size(), &mut calls);
        FlatRule {
            head: Call { term: lhs, result },
            calls,
            is_strict,
        }
    }

    /// The term with a variable for the result of each call, numbered from `first_result`.
    fn value(&self, term: &Term, first_result: usize, calls: &mut Vec<Call>) -> Term {
        let View::App(root, args) = term.view() else {
            return term.clone();
        };
        let args = args.iter().map(|arg| self.value(arg, first_result, calls));
        let term = Term::app(root, args);
        if !self.defines(root) {
            return term;
        }
        let result = variable(first_result + calls.len());
        calls.push(Call {
            term,
            result: result.clone(),
        });
        result
    }
}

impl Function {
    /// Whether some instance of the call may be its own result.
    pub(super) fn may_stop(&self, call: &Term, meter: &Meter) -> Result<bool> {
        if !self.is_recursive {
            for rule in &self.rules {
                if match_term(&rule.head.term, call, meter)?.is_some() {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
