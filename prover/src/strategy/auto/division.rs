//! Divides a stage into tasks, along the call graph.
//!
//! Parts of the program that share no function are searched apart. A part that is too large for one
//! search is divided further, into its groups of mutually recursive functions.

use super::stages::Lower;
use crate::Options;
use crate::lower::Patience;
use crate::rewriting::call_graph::CallGraph;
use itertools::Itertools;
use popstar_schema::term::{Map, Rule, Set, Symbol};
use popstar_schema::{Problem, UpperBound};
use std::borrow::Cow;
use std::cmp::Reverse;
use std::sync::Arc;

/// The most rules for one search of orders or of lower bounds, unless they are all needed by one group.
const SMALL: usize = 250;
/// A dispatcher that reaches more rules is bounded by its callees, and gets no formula.
const LIGHT: usize = 60;

/// The functions whose bounds are open, each with its upper bound, callees first.
pub(super) type Open = Map<Symbol, Option<UpperBound>>;

/// What one search is about.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Task {
    Whole,
    Slice(Vec<Symbol>),
}

pub(super) struct Division<'a> {
    problem: &'a Problem,
    each_function: bool,
    pub graph: Arc<CallGraph>,
    /// Whether the proof may be one by modules.
    pub is_modular: bool,
    /// The start symbols.
    pub asked: Set<Symbol>,
    /// The functions that need a search of their own, callees first.
    pub wanted: Set<Symbol>,
}

/// The start symbols, but a dispatcher that joins much code gives way to its callees.
fn wanted_functions(graph: &CallGraph, asked: &Set<Symbol>) -> Set<Symbol> {
    let mut by_callees = Set::default();
    for function in graph.functions().filter(|&it| graph.group(it).dispatches) {
        let callees = graph.callees(function).collect_vec();
        let joins = callees.len() > 1 && graph.group(function).weight > LIGHT;
        if joins || callees.iter().any(|it| by_callees.contains(it)) {
            by_callees.insert(function);
        }
    }
    let mut needed = asked.clone();
    for &function in by_callees.iter().rev() {
        if needed.contains(&function) {
            needed.extend(graph.callees(function));
        }
    }
    let is_wanted = |it: &Symbol| needed.contains(it) && !by_callees.contains(it);
    graph.functions().filter(is_wanted).collect()
}

impl<'a> Division<'a> {
    pub(super) fn of(problem: &'a Problem, options: &Options) -> Self {
        let (graph, asked) = (Arc::new(CallGraph::of(problem)), problem.start_symbols());
        let may_use_any_step = !options.cpf && options.orders.is_empty();
        let divides = may_use_any_step && problem.rules().all(Rule::is_well_formed);
        Self {
            problem,
            each_function: options.each_function,
            is_modular: !asked.is_empty() && (options.each_function || divides),
            wanted: wanted_functions(&graph, &asked),
            graph,
            asked,
        }
    }

    pub(super) fn divides_lower_bounds(&self) -> bool {
        let is_large = self.problem.rules().nth(SMALL).is_some();
        self.is_modular && (self.each_function || is_large)
    }

    /// The functions that reach an ill-formed rule, and so can have no upper bound.
    pub(super) fn ill_formed(&self) -> impl Iterator<Item = Symbol> {
        (self.graph.functions()).filter(|&it| !self.graph.group(it).is_well_formed)
    }

    /// What the open functions reach, in independent parts.
    fn parts(&self, open: &Open) -> Vec<Vec<Symbol>> {
        let is_well_formed = |&it: &Symbol| self.graph.group(it).is_well_formed;
        let functions = open.keys().copied().filter(is_well_formed).collect_vec();
        self.graph.independent_parts(&functions)
    }

    fn wanted_among(&self, functions: &[Symbol]) -> Vec<Symbol> {
        functions
            .iter()
            .copied()
            .filter(|it| self.wanted.contains(it))
            .collect()
    }

    /// One task for each function or each group.
    fn single_tasks<'f>(&self, functions: impl Iterator<Item = &'f Symbol>) -> Vec<Task> {
        let task = |&function: &Symbol| match self.each_function {
            true => vec![function],
            false => self.wanted_among(&self.graph.group(function).functions),
        };
        functions.map(task).unique().map(Task::Slice).collect()
    }

    /// Where the bound may be highest first, and small slices before large ones.
    pub(super) fn tasks_for_lower_bounds(&self, search: Lower, open: &Open) -> Vec<Task> {
        if !self.divides_lower_bounds() {
            return vec![Task::Whole];
        }
        let rank = |it: &&Symbol| (open[*it].map(Reverse), self.graph.group(**it).weight);
        // Most functions without an upper bound get one in the next stages, and then need no search.
        let is_early = matches!(search, Lower::Shapes(Patience::Little));
        let functions = open.keys().filter(|it| !is_early || open[*it].is_some());
        self.single_tasks(functions.sorted_by_key(rank))
    }

    /// Contracts take a part of any size in one pass.
    pub(super) fn tasks_for_contracts(&self, open: &Open) -> Vec<Task> {
        let parts = self.parts(open).into_iter();
        parts
            .map(|part| Task::Slice(self.wanted_among(&part)))
            .collect()
    }

    pub(super) fn tasks_for_orders(&self, open: &Open) -> Vec<Task> {
        if !self.is_modular {
            return vec![Task::Whole];
        }
        let mut tasks = Vec::new();
        for part in self.parts(open) {
            let functions = self.wanted_among(&part);
            let is_asked = |it| self.asked.contains(it);
            if self.each_function || self.graph.rule_count(&part) > SMALL {
                tasks.extend(self.single_tasks(part.iter().filter(|it| open.contains_key(*it))));
            } else if functions.len() == self.asked.len() && functions.iter().all(is_asked) {
                tasks.push(Task::Whole);
            } else {
                tasks.push(Task::Slice(functions));
            }
        }
        tasks
    }

    pub(super) fn problem_of(&self, task: &Task) -> Cow<'a, Problem> {
        match task {
            Task::Whole => Cow::Borrowed(self.problem),
            Task::Slice(functions) => Cow::Owned(self.graph.slice(functions)),
        }
    }
}
