//! The rules read as a program: its functions, and which of them call each other.

use crate::rewriting::components::{Algorithm, components};
use crate::rewriting::goal::RuleGoal;
use itertools::Itertools;
use popstar_schema::proof::contracts::Call;
use popstar_schema::term::{Map, Rule, Set, Symbol, Term, Var, View};

/// A rule whose right side is taken apart: `f(s(x)) -> s(g(f(x)))` has the calls f(x) ⇒ a and
/// g(a) ⇒ b, and the value s(b). Its variables are numbered from 0.
pub(super) struct Clause {
    /// As the user wrote it.
    pub rule: Rule,
    pub lhs: Term,
    pub calls: Vec<Call>,
    pub value: Term,
    pub cost: u32,
}

#[derive(Default)]
pub(super) struct Function {
    pub clauses: Vec<Clause>,
    /// Its strongly connected component of the call graph. Callees have lower numbers.
    pub group: usize,
    pub is_recursive: bool,
}

pub(super) struct Program {
    pub functions: Map<Symbol, Function>,
    pub groups: Vec<Vec<Symbol>>,
    /// The functions that a start term may call.
    pub starts: Set<Symbol>,
}

pub(super) fn variable(number: usize) -> Term {
    Term::var(Var::Fresh(number as u32))
}

/// The number of a variable of a clause, a contract or a case.
pub(super) fn number(var: Var) -> usize {
    match var {
        Var::Fresh(number) => number as usize,
        Var::Named(_) => unreachable!("clauses number their variables"),
    }
}

pub(super) fn root(call: &Call) -> Symbol {
    call.term.root().expect("a call has a function")
}

impl Program {
    /// The rules must be well-formed.
    pub(super) fn new(goal: &RuleGoal) -> Self {
        let defined: Set<Symbol> = goal.rules().filter_map(|rule| rule.lhs.root()).collect();
        let mut functions: Map<Symbol, Function> = Map::default();
        for (index, rule) in goal.rules().enumerate() {
            let clause = Clause::new(rule, (index < goal.strict.len()).into(), &defined);
            let function = rule.lhs.root().expect("a well-formed rule");
            functions.entry(function).or_default().clauses.push(clause);
        }
        let groups = components(&defined, |f| functions[&f].callees(), Algorithm::Kosaraju);
        for (index, group) in groups.iter().enumerate() {
            for symbol in group {
                let function = &mut functions[symbol];
                function.group = index;
                function.is_recursive = group.len() > 1 || function.callees().any(|f| f == *symbol);
            }
        }
        Self {
            functions,
            groups,
            starts: goal.signature.defined.clone(),
        }
    }

    pub(super) fn callee(&self, call: &Call) -> &Function {
        &self.functions[&root(call)]
    }

    pub(super) fn is_defined(&self, symbol: Symbol) -> bool {
        self.functions.contains_key(&symbol)
    }
}

impl Function {
    fn calls(&self) -> impl Iterator<Item = &Call> {
        self.clauses.iter().flat_map(|clause| &clause.calls)
    }

    pub(super) fn callees(&self) -> impl Iterator<Item = Symbol> {
        self.calls().map(root)
    }

    /// The constructor that this argument keeps along a recursive call, as in
    /// `p(s(s(x))) -> s(p(s(x)))`. Such a function shortens only arguments with that root, which no
    /// linear fact about all arguments can say.
    pub(super) fn kept_root(&self, position: usize) -> Option<Symbol> {
        self.clauses.iter().find_map(|clause| {
            let pattern = &clause.lhs.args()[position];
            let is_tail = |call: &Call| {
                call.term.root() == clause.lhs.root()
                    && call.term.args()[position].root() == pattern.root()
                    && pattern.args().contains(&call.term.args()[position])
            };
            pattern.root().filter(|_| clause.calls.iter().any(is_tail))
        })
    }

    /// Whether it calls itself, and always with this argument unchanged.
    pub(super) fn passes_on(&self, position: usize) -> bool {
        let mut passed = self.clauses.iter().flat_map(|clause| {
            let own = clause
                .calls
                .iter()
                .filter(|it| it.term.root() == clause.lhs.root());
            own.map(|call| call.term.args()[position] == clause.lhs.args()[position])
        });
        passed.all_equal_value() == Ok(true)
    }

    /// The symbols that left sides expect at this argument.
    pub(super) fn expected_at(&self, position: usize) -> impl Iterator<Item = Symbol> {
        let clauses = self.clauses.iter();
        clauses.filter_map(move |clause| clause.lhs.args()[position].root())
    }
}

impl Clause {
    fn new(rule: &Rule, cost: u32, defined: &Set<Symbol>) -> Self {
        fn flatten(term: &Term, defined: &Set<Symbol>, first: usize, to: &mut Vec<Call>) -> Term {
            let View::App(symbol, args) = term.view() else {
                return term.clone();
            };
            let args = args.iter().map(|arg| flatten(arg, defined, first, to));
            let term = Term::app(symbol, args);
            if !defined.contains(&symbol) {
                return term;
            }
            let result = variable(first + to.len());
            to.push(Call {
                term,
                result: result.clone(),
            });
            result
        }
        let Rule { lhs, rhs } = rule.canonical();
        let variables = lhs.vars().map(|var| number(var) + 1).max().unwrap_or(0);
        let mut calls = Vec::new();
        let value = flatten(&rhs, defined, variables, &mut calls);
        Self {
            rule: rule.clone(),
            lhs,
            calls,
            value,
            cost,
        }
    }
}
