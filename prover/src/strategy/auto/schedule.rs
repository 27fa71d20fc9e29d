//! Takes the [stages](super::stages) in turn, each on the functions whose bounds are still open.
//! Its [tasks](super::division) run side by side, each with its share of the time.

use super::division::{Division, Open, Task};
use super::pass::{Outlet, Passes};
use super::portfolio::Effort;
use super::stages::{CHEAP_STAGES, Lower, STAGES, Stage, next_best};
use super::{Search, workers::Workers};
use crate::Options;
use crate::budget::{Budget, Stopped};
use crate::lower::{self, Gap, Patience, Widening};
use crate::orders::contracts;
use crate::rewriting::goal::RuleGoal;
use crate::steps::Proved;
use crate::strategy::findings::{Findings, finishing_time};
use crate::strategy::ledger::{Ledger, Scope};
use popstar_schema::term::{Map, Rule, Symbol};
use popstar_schema::{Answer, LowerBound, Problem, UpperBound};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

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
    if schedule.division.divides_lower_bounds() {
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
    options: &'a Options,
    budget: &'a Budget,
    findings: &'a Findings,
    workers: Arc<Workers>,
    division: Division<'a>,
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

impl<'a> Schedule<'a> {
    fn new(
        problem: &'a Problem,
        options: &'a Options,
        budget: &'a Budget,
        findings: &'a Findings,
    ) -> Self {
        let division = Division::of(problem, options);
        if division.is_modular {
            let mut ledger = Ledger::new(Scope {
                graph: division.graph.clone(),
                asked: division.asked.clone(),
                each_function: options.each_function,
            });
            for function in division.ill_formed() {
                let cause = "reaches a rule with a variable that only its right side has";
                ledger.record_obstacle(function, format!("{function} {cause}"));
            }
            *findings.ledger() = ledger;
        }
        Self {
            options,
            budget,
            findings,
            workers: Arc::new(Workers::new(options.jobs)),
            division,
            refines_each: false,
            floor: Mutex::default(),
            widening: Widening::to(problem),
            passes: Map::default(),
            was_hurried: AtomicBool::default(),
        }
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
    fn open_functions(&self) -> Open {
        let upper = self.findings.ledger().upper_bounds();
        let known = |&it: &Symbol| (it, self.known_of(it, upper.get(&it).copied()));
        let open = self
            .division
            .wanted
            .iter()
            .map(known)
            .filter(|it| next_best(it.1).is_some());
        open.map(|(function, known)| (function, known.upper))
            .collect()
    }

    fn run(&mut self, stage: Stage) -> Result<(), Stopped> {
        let open = self.open_functions();
        if self.division.is_modular && open.is_empty() {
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
                let tasks = self.division.tasks_for_lower_bounds(search, &open);
                self.share(&tasks, |task, known, budget| {
                    self.raise_floor(task, search, known, budget)
                })
            }
            Stage::Contracts(_) if !self.division.is_modular || !self.options.orders.is_empty() => {
                Ok(())
            }
            Stage::Contracts(effort) => {
                let tasks = self.division.tasks_for_contracts(&open);
                self.share(&tasks, |task, known, budget| {
                    self.by_contracts(task, effort, known, budget)
                })
            }
            Stage::Orders(effort) => {
                let (tasks, mut last) = (
                    self.division.tasks_for_orders(&open),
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

    fn raise_floor(
        &self,
        task: &Task,
        search: Lower,
        known: Answer,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let (problem, Answer { lower, upper }) = (self.division.problem_of(task), known);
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
        let (slice, Some(most_degree)) = (self.division.problem_of(task), next_best(known)) else {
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
        let passes =
            self.passes[task].get_or_init(|| Passes::new(search(), self.division.problem_of(task)));
        let upper = |proved: Proved| match task {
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
        let mut callees = functions
            .iter()
            .flat_map(|&it| self.division.graph.callees(it));
        callees.any(|it| {
            self.division.wanted.contains(&it)
                && !functions.contains(&it)
                && ledger.own_upper(it).is_none()
        })
    }
}

fn symbols(problem: &Problem) -> usize {
    problem.rules().map(Rule::size).sum()
}
