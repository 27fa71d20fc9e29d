//! The rules as a functional program: its sorts, the arguments that it looks at, and the ways to
//! choose between overlapping rules.

use super::sorts::Sorts;
use crate::lower::rules::{IndexedRule, Rules};
use crate::rewriting::unify;
use fastrand::Rng;
use itertools::Itertools;
use popstar_schema::Problem;
use popstar_schema::term::{Map, Rule, Set, Symbol, Term, Var, View};
use std::cmp::Reverse;

/// How many orders of the rules are tried, if some overlap.
const POLICIES: u64 = 8;

/// For each defined symbol, its rules in the order in which they are tried.
pub(super) type Policy<'a> = Map<Symbol, Vec<IndexedRule<'a>>>;

pub(super) struct Program<'a> {
    pub rules: &'a Rules<'a>,
    pub symbols: Set<Symbol>,
    pub sorts: Sorts,
    pub policies: Vec<Policy<'a>>,
    /// The arguments of constructors whose values may contain the constructor again.
    recursive: Set<(Symbol, usize)>,
    /// A symbol, whether its result is looked at, and an argument that is then looked at.
    inspected: Set<(Symbol, bool, usize)>,
}

impl<'a> Program<'a> {
    pub fn of(problem: &Problem, rules: &'a Rules<'a>) -> Self {
        let mut program = Self {
            rules,
            symbols: problem.rules().flat_map(Rule::symbols).collect(),
            sorts: Sorts::default(),
            policies: policies(rules),
            recursive: Set::default(),
            inspected: Set::default(),
        };
        program.find_inspected_arguments();
        program.sorts = Sorts::of(problem, rules, |symbol, at| {
            program.inspects(symbol, true, at)
        });
        program.find_recursive_arguments();
        program
    }

    /// Whether evaluation may depend on this argument, given whether it may depend on the result.
    pub fn inspects(&self, symbol: Symbol, is_inspected: bool, argument: usize) -> bool {
        self.inspected.contains(&(symbol, is_inspected, argument))
    }

    pub fn is_recursive(&self, constructor: Symbol, argument: usize) -> bool {
        self.recursive.contains(&(constructor, argument))
    }

    /// Symbols such that every cycle of calls from `root` passes through one of them.
    pub fn loop_heads(&self, root: Symbol) -> Set<Symbol> {
        let callees = |symbol| {
            let rules = self.rules.defining(symbol);
            let symbols = rules.flat_map(|rule| rule.original.rhs.symbols());
            symbols
                .filter(|&it| self.rules.is_defined(it))
                .collect_vec()
        };
        let (mut heads, mut seen) = (Set::default(), Set::from_iter([root]));
        let mut path: Map<Symbol, Vec<Symbol>> = Map::from_iter([(root, callees(root))]);
        while let Some((_, pending)) = path.last_mut() {
            match pending.pop() {
                None => drop(path.pop()),
                Some(callee) if path.contains_key(&callee) => drop(heads.insert(callee)),
                Some(callee) if seen.insert(callee) => drop(path.insert(callee, callees(callee))),
                Some(_) => {}
            }
        }
        heads
    }

    fn find_inspected_arguments(&mut self) {
        let mut calls: Set<(Symbol, bool)> = self.rules.defined().map(|it| (it, false)).collect();
        loop {
            let before = calls.len() + self.inspected.len();
            let mut done = 0;
            while let Some(&(symbol, is_inspected)) = calls.get_index(done) {
                done += 1;
                for rule in self.rules.defining(symbol) {
                    let (lhs, rhs) = (&rule.original.lhs, &rule.original.rhs);
                    let mut vars: Set<Var> = lhs.vars().duplicates().collect();
                    self.visit_right_side(rhs, is_inspected, &mut vars, &mut calls);
                    self.visit_pattern(lhs, is_inspected, &vars);
                }
            }
            if before == calls.len() + self.inspected.len() {
                return;
            }
        }
    }

    fn visit_right_side(
        &self,
        term: &Term,
        is_inspected: bool,
        vars: &mut Set<Var>,
        calls: &mut Set<(Symbol, bool)>,
    ) {
        match term.view() {
            View::Var(var) => vars.extend(is_inspected.then_some(var)),
            View::App(symbol, args) => {
                calls.extend((self.rules.is_defined(symbol)).then_some((symbol, is_inspected)));
                for (index, arg) in args.iter().enumerate() {
                    let below = self.inspects(symbol, is_inspected, index);
                    self.visit_right_side(arg, below, vars, calls);
                }
            }
        }
    }

    fn visit_pattern(&mut self, pattern: &Term, is_inspected: bool, vars: &Set<Var>) {
        let View::App(symbol, args) = pattern.view() else {
            return;
        };
        for (index, arg) in args.iter().enumerate() {
            if arg.as_var().is_none_or(|var| vars.contains(&var)) {
                self.inspected.insert((symbol, is_inspected, index));
                self.visit_pattern(arg, true, vars);
            }
        }
    }

    fn find_recursive_arguments(&mut self) {
        for (&sort, variants) in &self.sorts.variants {
            for (&symbol, variant) in variants {
                for (index, &inner) in variant.arguments.iter().enumerate() {
                    if self.inspects(symbol, true, index) && self.sorts.is_recursive(sort, inner) {
                        self.recursive.insert((symbol, index));
                    }
                }
            }
        }
    }
}

/// The first prefers rules that go on calling, and the second rules with specific patterns. The
/// others mix the first with chance.
fn policies<'a>(rules: &'a Rules<'a>) -> Vec<Policy<'a>> {
    let overlap = |symbol: &Symbol| {
        let mut pairs = rules.defining(*symbol).tuple_combinations();
        pairs.any(|(one, other)| unify(&one.original.lhs, &other.renamed.lhs).is_some())
    };
    let ambiguous: Set<Symbol> = rules.defined().filter(overlap).collect();
    let calls = |rule: &IndexedRule| {
        let symbols = rule.original.rhs.symbols();
        symbols.filter(|&it| rules.is_defined(it)).count()
    };
    let policy = |seed: u64| {
        let mut rng = Rng::with_seed(seed);
        let ordered = |symbol| {
            let mut own = rules.defining(symbol).collect_vec();
            if ambiguous.contains(&symbol) {
                let specificity = |rule: &IndexedRule| rule.original.lhs.symbols().count();
                own.sort_by_key(|rule| Reverse((calls(rule), specificity(rule))));
                match seed {
                    0 => {}
                    1 => own.sort_by_key(|rule| Reverse(specificity(rule))),
                    _ if rng.bool() => rng.shuffle(&mut own),
                    _ => {}
                }
            }
            (symbol, own)
        };
        rules.defined().map(ordered).collect::<Policy>()
    };
    let count = if ambiguous.is_empty() { 1 } else { POLICIES };
    (0..count).map(policy).collect()
}
