//! Which functions call which, and the part of a problem that some of them reach.

use super::components::{Algorithm, components};
use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use popstar_schema::proof::SymbolSort;
use popstar_schema::term::{Map, Rule, Set, Symbol, Term};
use popstar_schema::{Problem, StartSignature, StartTerms};

pub(crate) struct CallGraph {
    rules: Vec<Rule>,
    strict: usize,
    sorts: Map<Symbol, SymbolSort>,
    /// The places of each function's rules. A rule with a variable as its left side is nobody's.
    functions: Map<Symbol, Vec<usize>>,
    /// Callees come before their callers.
    groups: Vec<Group>,
    group_of: Map<Symbol, usize>,
}

/// Functions that call each other. A function in a left side counts as called too.
pub(crate) struct Group {
    pub functions: Vec<Symbol>,
    callees: Vec<usize>,
    /// About the number of rules that it reaches. Those of a shared callee count several times.
    pub weight: usize,
    /// Whether all rules that it reaches are.
    pub is_well_formed: bool,
    /// Whether it is one function that calls only others, and only on constructor terms.
    pub dispatches: bool,
}

impl CallGraph {
    pub(crate) fn of(problem: &Problem) -> Self {
        let mut graph = Self {
            rules: problem.rules().cloned().collect(),
            strict: problem.strict.len(),
            sorts: (problem
                .declared_sorts
                .iter()
                .map(|it| (it.symbol, it.clone())))
            .collect(),
            functions: Map::default(),
            groups: Vec::new(),
            group_of: Map::default(),
        };
        for (place, rule) in graph.rules.iter().enumerate() {
            if let Some(function) = rule.lhs.root() {
                graph.functions.entry(function).or_default().push(place);
            }
        }
        let functions = graph.functions.keys().copied().collect();
        let mentioned = |function| graph.rules_of(function).flat_map(Rule::symbols);
        for functions in components(&functions, mentioned, Algorithm::Kosaraju) {
            let group = graph.new_group(functions);
            let members = group.functions.iter().map(|&it| (it, graph.groups.len()));
            graph.group_of.extend(members);
            graph.groups.push(group);
        }
        graph
    }

    fn new_group(&self, functions: Vec<Symbol>) -> Group {
        let rules = || functions.iter().flat_map(|&it| self.rules_of(it));
        let callees = rules()
            .flat_map(Rule::symbols)
            .filter_map(|it| self.group_of.get(&it));
        let callees: Vec<usize> = callees.copied().unique().collect();
        let below = || callees.iter().map(|&it| &self.groups[it]);
        let is_function = |symbol: Symbol| self.functions.contains_key(&symbol);
        let is_basic = |call: &Term| !call.symbols().skip(1).any(is_function);
        let only_dispatches = |rule: &Rule| {
            let mut calls = rule
                .rhs
                .subterms()
                .filter(|it| it.root().is_some_and(is_function));
            is_basic(&rule.lhs) && calls.all(|it| it.root() != rule.lhs.root() && is_basic(it))
        };
        let weight = rules().count() + below().map(|it| it.weight).sum::<usize>();
        let is_well_formed =
            rules().all(Rule::is_well_formed) && below().all(|it| it.is_well_formed);
        Group {
            weight: weight.min(self.rules.len()),
            dispatches: is_well_formed && functions.len() == 1 && rules().all(only_dispatches),
            is_well_formed,
            callees,
            functions,
        }
    }

    fn rules_of(&self, function: Symbol) -> impl Iterator<Item = &Rule> {
        self.functions[&function].iter().map(|&it| &self.rules[it])
    }

    /// Callees before their callers.
    pub(crate) fn functions(&self) -> impl DoubleEndedIterator<Item = Symbol> {
        self.group_of.keys().copied()
    }

    pub(crate) fn group(&self, function: Symbol) -> &Group {
        &self.groups[self.group_of[&function]]
    }

    /// The functions of the other groups that the function's group calls.
    pub(crate) fn callees(&self, function: Symbol) -> impl Iterator<Item = Symbol> {
        let rules = self
            .group(function)
            .functions
            .iter()
            .flat_map(|&it| self.rules_of(it));
        let own = self.group_of[&function];
        let is_other = move |it: &Symbol| self.group_of.get(it).is_some_and(|&it| it != own);
        rules.flat_map(Rule::symbols).filter(is_other).unique()
    }

    fn reached(&self, functions: &[Symbol]) -> Set<usize> {
        let mut reached: Set<usize> = functions.iter().map(|it| self.group_of[it]).collect();
        let mut done = 0;
        while let Some(&group) = reached.get_index(done) {
            reached.extend(&self.groups[group].callees);
            done += 1;
        }
        reached.sort_unstable();
        reached
    }

    /// The functions that these reach, in parts that share no function.
    pub(crate) fn independent_parts(&self, functions: &[Symbol]) -> Vec<Vec<Symbol>> {
        let reached = self.reached(functions);
        let mut joined = UnionFind::new(self.groups.len());
        for &group in &reached {
            for &callee in &self.groups[group].callees {
                joined.union(group, callee);
            }
        }
        let mut parts: Map<usize, Vec<Symbol>> = Map::default();
        for &group in &reached {
            let part = parts.entry(joined.find_mut(group)).or_default();
            part.extend(&self.groups[group].functions);
        }
        parts.into_values().collect()
    }

    pub(crate) fn rule_count(&self, functions: &[Symbol]) -> usize {
        functions.iter().map(|it| self.functions[it].len()).sum()
    }

    /// The rules that the functions reach, with the question what their calls cost.
    pub(crate) fn slice(&self, functions: &[Symbol]) -> Problem {
        let reached = self.reached(functions).into_iter();
        let reached = reached.flat_map(|it| &self.groups[it].functions);
        let places = reached.flat_map(|it| &self.functions[it]).sorted();
        let (strict, weak): (Vec<usize>, _) = places.partition(|&&place| place < self.strict);
        let rules = |places: Vec<usize>| places.iter().map(|&it| self.rules[it].clone()).collect();
        let mut slice = Problem::innermost(rules(strict), rules(weak));
        let StartSignature {
            constructors,
            defined,
        } = slice.default_signature();
        let declared = constructors.iter().chain(&defined);
        slice.declared_sorts = declared
            .filter_map(|it| self.sorts.get(it))
            .cloned()
            .collect();
        if functions.len() < defined.len() {
            let defined = functions.iter().copied().collect();
            slice.start_terms = StartTerms::Basic(Some(StartSignature {
                constructors,
                defined,
            }));
        }
        slice
    }
}
