//! Takes the [stages](super::stages) in turn, each on the functions whose bounds are still open.
//!
//! A stage works along the call graph. Parts of the program that share no function are searched
//! apart and side by side, each with its share of the time. A part that is too large for one search
//! is divided further, into its groups of mutually recursive functions.

use super::pass::{Outlet, Passes};
use super::portfolio::Effort;
use super::stages::{CHEAP_STAGES, Lower, STAGES, Stage, next_best};
use super::{Search, workers::Workers};
use crate::Options;
use crate::budget::{Budget, Stopped};
use crate::lower::{self, Gap, Patience, Widening};
use crate::orders::contracts;
use crate::rewriting::call_graph::CallGraph;
use crate::rewriting::goal::RuleGoal;
use crate::strategy::findings::{Findings, finishing_time};
use crate::strategy::ledger::{Ledger, Scope};
use itertools::Itertools;
use popstar_schema::term::{Map, Rule, Set, Symbol};
use popstar_schema::{Answer, LowerBound, Problem, UpperBound};
use std::borrow::Cow;
use std::cmp::Reverse;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// The most rules for one search of orders or of lower bounds, unless they are all needed by one group.
const SMALL: usize = 250;
/// A dispatcher that reaches more rules is bounded by its callees, and gets no formula.
const LIGHT: usize = 60;
/// A proof by contracts takes as long to finish as so many other steps.
const STEPS_OF_CONTRACTS: usize = 8;

pub(crate) fn search(
    problem: &Problem,
    options: &Options,
    budget: &Budget,
    findings: &Findings,
) -> Result<(), Stopped> {
    let mut schedule = Schedule::new(problem, options, budget, findings);
    let mut stages = STAGES;
    if schedule.divides_lower_bounds() {
        // Upper bounds then tell which few functions are worth a search for lower ones.
        stages.swap(0, 1);
    }
    for (place, stage) in stages.into_iter().enumerate() {
        schedule.refines_each = options.each_function && place < CHEAP_STAGES;
        schedule.run(stage)?;
    }
    let was_hurried = schedule.was_hurried.load(Relaxed) && !schedule.open_functions().is_empty();
    if was_hurried { Err(Stopped) } else { Ok(()) }
}

struct Schedule<'a> {
    problem: &'a Problem,
    options: &'a Options,
    budget: &'a Budget,
    findings: &'a Findings,
    workers: Arc<Workers>,
    graph: Arc<CallGraph>,
    /// Whether the proof may be one by modules.
    is_modular: bool,
    /// The functions that need a search of their own, callees first.
    wanted: Set<Symbol>,
    /// Whether a function is open until its own bounds meet, even if another one costs more.
    refines_each: bool,
    /// The best lower bound. Plain CPF cannot state it, but it still tells when to stop.
    floor: Mutex<Option<LowerBound>>,
    widening: Widening<'a>,
    /// Of the last search of orders, for the next one to go on with.
    passes: Map<Task, OnceLock<Passes<'a>>>,
    /// Whether some search ran out of its share of the time.
    was_hurried: AtomicBool,
}

/// What one search is about.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Task {
    Whole,
    Slice(Vec<Symbol>),
}

/// The start symbols, with its callees in the place of each dispatcher that joins much code.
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

impl<'a> Schedule<'a> {
    fn new(
        problem: &'a Problem,
        options: &'a Options,
        budget: &'a Budget,
        findings: &'a Findings,
    ) -> Self {
        let (graph, asked) = (Arc::new(CallGraph::of(problem)), problem.start_symbols());
        let is_free = !options.cpf && options.orders.is_empty();
        let is_modular = !asked.is_empty()
            && (options.each_function || is_free && problem.rules().all(Rule::is_well_formed));
        let wanted = wanted_functions(&graph, &asked);
        if is_modular {
            *findings.ledger() = Ledger::new(Scope {
                graph: graph.clone(),
                asked,
                each_function: options.each_function,
            });
        }
        Self {
            problem,
            options,
            budget,
            findings,
            workers: Arc::new(Workers::new(options.jobs)),
            graph,
            is_modular,
            wanted,
            refines_each: false,
            floor: Mutex::default(),
            widening: Widening::to(problem),
            passes: Map::default(),
            was_hurried: AtomicBool::default(),
        }
    }

    fn divides_lower_bounds(&self) -> bool {
        let is_large = self.problem.rules().nth(SMALL).is_some();
        self.is_modular && (self.options.each_function || is_large)
    }

    fn floor(&self) -> Option<LowerBound> {
        *self.floor.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The bounds that a search for the function has to improve on.
    fn known_of(&self, function: Symbol, upper: Option<UpperBound>) -> Answer {
        let upper = upper
            .into_iter()
            .chain(self.findings.undivided_upper())
            .min();
        let is_alone = self.refines_each || (self.options.each_function && upper.is_none());
        let lower = match is_alone {
            true => self.findings.ledger().lower(function),
            false => self.floor(),
        };
        Answer { lower, upper }
    }

    /// The widest gap between the bounds of the task's functions, unless there is none.
    fn gap(&self, task: &Task) -> Option<Answer> {
        let known = match task {
            Task::Whole => Answer {
                lower: self.floor(),
                upper: self.findings.answer().upper,
            },
            Task::Slice(functions) => {
                let known = functions.iter().map(|&function| {
                    let upper = self.findings.ledger().own_upper(function);
                    self.known_of(function, upper)
                });
                known.max_by_key(|&it| next_best(it))?
            }
        };
        next_best(known).map(|_| known)
    }

    /// Each with its upper bound, callees first.
    fn open_functions(&self) -> Map<Symbol, Option<UpperBound>> {
        let upper = self.findings.ledger().upper_bounds();
        let known = |&it: &Symbol| (it, self.known_of(it, upper.get(&it).copied()));
        let open = self
            .wanted
            .iter()
            .map(known)
            .filter(|it| next_best(it.1).is_some());
        open.map(|(function, known)| (function, known.upper))
            .collect()
    }

    fn run(&mut self, stage: Stage) -> Result<(), Stopped> {
        let open = self.open_functions();
        if self.is_modular && open.is_empty() {
            return Ok(());
        }
        self.findings.announce(match stage {
            Stage::Lower(_) => "lower bounds",
            Stage::Contracts(_) | Stage::Orders(_) => "upper bounds",
        });
        match stage {
            // Plain CPF has no use for a lower bound but to end the search.
            Stage::Lower(Lower::Shapes(patience))
                if self.options.cpf && patience > Patience::Little =>
            {
                Ok(())
            }
            Stage::Lower(search) => {
                let tasks = self.tasks_for_lower_bounds(search, &open);
                self.share(&tasks, |task, known, budget| {
                    self.raise_floor(task, search, known, budget)
                })
            }
            Stage::Contracts(_) if !self.is_modular || !self.options.orders.is_empty() => Ok(()),
            Stage::Contracts(effort) => {
                let parts = self.parts(&open).into_iter();
                let tasks = parts
                    .map(|part| Task::Slice(self.wanted_among(&part)))
                    .collect_vec();
                self.share(&tasks, |task, known, budget| {
                    self.by_contracts(task, effort, known, budget)
                })
            }
            Stage::Orders(effort) => {
                let (tasks, mut last) = (
                    self.tasks_for_orders(&open),
                    std::mem::take(&mut self.passes),
                );
                let resumed =
                    |task: &Task| (task.clone(), last.swap_remove(task).unwrap_or_default());
                self.passes = tasks.iter().map(resumed).collect();
                self.share(&tasks, |task, known, budget| {
                    self.by_orders(task, effort, known, budget)
                })
            }
        }
    }

    /// Runs each task that is still open at its turn. Most tasks end early, so each may take twice
    /// an equal share of the time.
    fn share(
        &self,
        tasks: &[Task],
        run: impl Fn(&Task, Answer, &Budget) -> Result<(), Stopped> + Sync,
    ) -> Result<(), Stopped> {
        let waiting = AtomicUsize::new(tasks.len());
        self.workers.each(tasks, self.budget, |task, budget| {
            let rounds = waiting
                .fetch_sub(1, Relaxed)
                .div_ceil(self.options.jobs.get());
            let share = budget.share(if tasks.len() > 1 { 1 + rounds / 2 } else { 1 });
            if self
                .gap(task)
                .is_some_and(|known| run(task, known, &share).is_err())
            {
                self.was_hurried.store(true, Relaxed);
            }
        })
    }

    /// What the open functions reach, in independent parts. No upper bound holds for a function
    /// that reaches an ill-formed rule.
    fn parts(&self, open: &Map<Symbol, Option<UpperBound>>) -> Vec<Vec<Symbol>> {
        let is_well_formed = |&it: &Symbol| self.graph.group(it).is_well_formed;
        let (functions, ill_formed): (Vec<Symbol>, Vec<_>) =
            open.keys().copied().partition(is_well_formed);
        for function in ill_formed {
            let obstacle =
                format!("{function} reaches a rule with a variable that only its right side has");
            self.findings.ledger().record_obstacle(function, obstacle);
        }
        self.graph.independent_parts(&functions)
    }

    fn wanted_among(&self, functions: &[Symbol]) -> Vec<Symbol> {
        functions
            .iter()
            .copied()
            .filter(|it| self.wanted.contains(it))
            .collect()
    }

    /// One task for each function or each group, callees first.
    fn single_tasks<'f>(&self, functions: impl Iterator<Item = &'f Symbol>) -> Vec<Task> {
        let task = |&function: &Symbol| match self.options.each_function {
            true => vec![function],
            false => self.wanted_among(&self.graph.group(function).functions),
        };
        functions.map(task).unique().map(Task::Slice).collect()
    }

    /// Where the bound may be highest first, and small slices before large ones.
    fn tasks_for_lower_bounds(
        &self,
        search: Lower,
        open: &Map<Symbol, Option<UpperBound>>,
    ) -> Vec<Task> {
        if !self.divides_lower_bounds() {
            return vec![Task::Whole];
        }
        let rank = |it: &&Symbol| (open[*it].map(Reverse), self.graph.group(**it).weight);
        // Most functions without an upper bound get one in the next stages, and then need no search.
        let is_early = matches!(search, Lower::Shapes(Patience::Little));
        let functions = open.keys().filter(|it| !is_early || open[*it].is_some());
        self.single_tasks(functions.sorted_by_key(rank))
    }

    fn tasks_for_orders(&self, open: &Map<Symbol, Option<UpperBound>>) -> Vec<Task> {
        if !self.is_modular {
            return vec![Task::Whole];
        }
        let (mut tasks, asked) = (Vec::new(), self.problem.start_symbols());
        for part in self.parts(open) {
            let functions = self.wanted_among(&part);
            if self.options.each_function || self.graph.rule_count(&part) > SMALL {
                tasks.extend(self.single_tasks(part.iter().filter(|it| open.contains_key(*it))));
            } else if functions.len() == asked.len()
                && functions.iter().all(|it| asked.contains(it))
            {
                tasks.push(Task::Whole);
            } else {
                tasks.push(Task::Slice(functions));
            }
        }
        tasks
    }

    fn problem_of(&self, task: &Task) -> Cow<'a, Problem> {
        match task {
            Task::Whole => Cow::Borrowed(self.problem),
            Task::Slice(functions) => Cow::Owned(self.graph.slice(functions)),
        }
    }

    fn raise_floor(
        &self,
        task: &Task,
        search: Lower,
        known: Answer,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let (problem, Answer { lower, upper }) = (self.problem_of(task), known);
        let found = match search {
            Lower::Loops(effort) => lower::search(&problem, effort, budget)?,
            Lower::Shapes(patience) => {
                lower::by_shapes(&problem, Gap { lower, upper }, patience, budget)?
            }
        };
        let Some((bound, proof)) = found else {
            return Ok(());
        };
        let for_all = match task {
            Task::Whole => Some(proof),
            Task::Slice(functions) => {
                if self.options.each_function {
                    self.findings
                        .ledger()
                        .record_lower(functions[0], bound, proof.clone());
                }
                (Some(bound) > self.floor())
                    .then(|| self.widening.of(proof, &problem))
                    .flatten()
            }
        };
        if let Some(proof) = for_all {
            let mut floor = self.floor.lock().unwrap_or_else(PoisonError::into_inner);
            *floor = floor.max(Some(bound));
            if !self.options.cpf {
                self.findings.offer_lower(bound, proof);
            }
        }
        Ok(())
    }

    fn by_contracts(
        &self,
        task: &Task,
        effort: &contracts::Effort,
        known: Answer,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let (slice, Some(most_degree)) = (self.problem_of(task), next_best(known)) else {
            return Ok(());
        };
        let is_news = |function, degree| {
            let held = self.findings.ledger().own_upper(function);
            held.is_none_or(|held| UpperBound::Degree(degree) < held)
        };
        let found =
            contracts::search(&RuleGoal::of(&slice), effort, most_degree, &is_news, budget)?;
        let mut ledger = self.findings.ledger();
        for (function, obstacle) in found.obstacles {
            ledger.record_obstacle(function, obstacle);
        }
        if let Some(bounded) = found.bounded {
            ledger.record_contracts(bounded, finishing_time(STEPS_OF_CONTRACTS, symbols(&slice)));
        }
        Ok(())
    }

    fn by_orders(
        &self,
        task: &Task,
        effort: Effort,
        known: Answer,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        if self.waits_for_a_callee(task) {
            return Ok(());
        }
        let search = || Search::sharing(self.options, self.workers.clone());
        let passes = self.passes[task].get_or_init(|| Passes::new(search(), self.problem_of(task)));
        let upper = |proved: crate::steps::Proved| match task {
            Task::Whole => self.findings.offer_upper(proved),
            Task::Slice(functions) => {
                let finishing = finishing_time(proved.step.count(), symbols(&passes.problem));
                self.findings
                    .ledger()
                    .record_slice(functions, proved, finishing);
            }
        };
        let outlet = Outlet {
            upper: &upper,
            obstacle: &|obstacle| self.findings.set_obstacle(obstacle),
        };
        passes.run(effort, known, &outlet, budget)
    }

    /// The proof for a slice has to bound its callees again, so it is not tried before they have
    /// a bound.
    fn waits_for_a_callee(&self, task: &Task) -> bool {
        let Task::Slice(functions) = task else {
            return false;
        };
        let ledger = self.findings.ledger();
        let mut callees = functions.iter().flat_map(|&it| self.graph.callees(it));
        callees.any(|it| {
            self.wanted.contains(&it) && !functions.contains(&it) && ledger.own_upper(it).is_none()
        })
    }
}

fn symbols(problem: &Problem) -> usize {
    problem.rules().map(Rule::size).sum()
}
