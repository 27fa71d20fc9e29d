//! The order of the attempts on a whole problem, and when to stop.
//!
//! Each pass tries every degree that would improve the answer, lowest first, with more effort than
//! the pass before. The search ends when the bounds meet or the last pass does.

use super::portfolio::{Effort, MAX_EFFORT, MAX_ORDER_DEGREE};
use super::{Aim, Search, simplify};
use crate::budget::{Budget, Found, Stopped};
use crate::lower::{Gap, Patience};
use crate::orders::contracts::EFFORTS;
use crate::rewriting::goal::{RuleGoal, TupleGoal};
use crate::steps::{Proved, Reduction, contracts, dependency_tuples, empty, match_bounds};
use crate::strategy::findings::Findings;
use crate::strategy::methods;
use crate::{Options, OrderKind, Strategy, lower};
use itertools::Itertools;
use popstar_schema::proof::LowerProof;
use popstar_schema::{LowerBound, Problem, UpperBound};

const MAX_DEGREE: u32 = 32;
/// How many of the tuples that could not be bounded are named.
const STUCK_TUPLES_SHOWN: usize = 8;

pub(crate) fn search(
    problem: &Problem,
    options: &Options,
    budget: &Budget,
    findings: &Findings,
) -> Result<(), Stopped> {
    let mut schedule = Schedule {
        search: Search::new(options),
        problem,
        budget,
        findings,
        floor: None,
        thorough: false,
        patience: None,
    };
    schedule.raise_floor(lower::Effort::Quick)?;
    let rules = simplify::rules(RuleGoal::of(problem));
    if rules.goal.strict.is_empty() {
        findings.offer_upper(rules.close(empty::prove()));
    } else if let Some(rule) = rules.goal.rules().find(|rule| !rule.is_well_formed()) {
        findings.set_obstacle(format!(
            "the rule {rule} has a variable as its left side, or one that only its right side has"
        ));
    } else if schedule.is_open() {
        schedule.run_passes(&rules)?;
    }
    schedule.raise_floor(lower::Effort::Thorough)?;
    schedule.raise_floor_by_shapes(Patience::Much)
}

struct Schedule<'a> {
    search: Search<'a>,
    problem: &'a Problem,
    budget: &'a Budget,
    findings: &'a Findings,
    /// The best lower bound. Plain CPF cannot state it, but it still tells when to stop.
    floor: Option<LowerBound>,
    /// Whether the thorough search for a lower bound has run.
    thorough: bool,
    /// The longest search for lemmas on shapes that has run.
    patience: Option<Patience>,
}

/// The ways from a problem to its proof, in the order in which they are tried.
#[derive(Clone, Copy, Debug)]
enum Route {
    MatchBounds,
    Tuples,
    Rules,
}

impl Schedule<'_> {
    /// Whether this degree would improve the answer, and is not known to be false.
    fn wants(&self, degree: u32) -> bool {
        let bound = UpperBound::Degree(degree);
        self.findings
            .answer()
            .upper
            .is_none_or(|upper| bound < upper)
            && !self.floor.is_some_and(|floor| floor.refutes(bound))
    }

    /// The greatest degree that would improve the answer.
    fn next_best(&self) -> Option<u32> {
        let degree = match self.findings.answer().upper {
            Some(UpperBound::Degree(degree)) => degree.checked_sub(1)?.min(MAX_DEGREE),
            _ => MAX_DEGREE,
        };
        self.wants(degree).then_some(degree)
    }

    fn is_open(&self) -> bool {
        self.next_best().is_some()
    }

    fn raise_floor(&mut self, effort: lower::Effort) -> Result<(), Stopped> {
        if self.thorough || !self.is_open() {
            return Ok(());
        }
        self.thorough = effort == lower::Effort::Thorough;
        self.findings.announce("lower bounds");
        self.offer_floor(lower::search(self.problem, effort, self.budget)?);
        Ok(())
    }

    fn raise_floor_by_shapes(&mut self, patience: Patience) -> Result<(), Stopped> {
        let is_wasted = self.search.options.cpf && patience > Patience::Little;
        if self.patience >= Some(patience) || !self.is_open() || is_wasted {
            return Ok(());
        }
        self.patience = Some(patience);
        self.findings.announce("lower bounds");
        let gap = Gap {
            lower: self.floor,
            upper: self.findings.answer().upper,
        };
        self.offer_floor(lower::by_shapes(self.problem, gap, patience, self.budget)?);
        Ok(())
    }

    fn offer_floor(&mut self, found: Option<(LowerBound, LowerProof)>) {
        if let Some((bound, proof)) = found {
            self.floor = self.floor.max(Some(bound));
            if !self.search.options.cpf {
                self.findings.offer_lower(bound, proof);
            }
        }
    }

    fn run_passes(&mut self, rules: &Reduction<RuleGoal>) -> Result<(), Stopped> {
        let tuples = std::sync::OnceLock::new();
        for effort in 0..=MAX_EFFORT {
            self.findings.announce("upper bounds");
            self.by_contracts(effort)?;
            for degree in (0..MAX_ORDER_DEGREE).filter(|&degree| self.wants(degree)) {
                self.attempt(rules, &tuples, degree, effort)?;
            }
            while let Some(degree) = self
                .next_best()
                .filter(|&degree| degree >= MAX_ORDER_DEGREE)
                && self.attempt(rules, &tuples, degree, effort)?
            {}
            if effort == 0 {
                self.fixed_methods()?;
            }
            // A thorough search costs about as much as the second pass, and may save all others.
            if effort >= 1 || self.findings.answer().upper.is_none() {
                self.raise_floor(lower::Effort::Thorough)?;
            }
            self.raise_floor_by_shapes(match effort {
                0 => Patience::Little,
                1 => Patience::Some,
                _ => Patience::Much,
            })?;
            if !self.is_open() {
                break;
            }
        }
        Ok(())
    }

    /// Contracts work on the problem as it was given, so that their formulas count its own steps.
    fn by_contracts(&self, effort: Effort) -> Result<(), Stopped> {
        let options = self.search.options;
        if options.cpf || !options.orders.is_empty() {
            return Ok(());
        }
        let goal = RuleGoal::of(self.problem);
        if let Some((effort, degree)) = EFFORTS.get(effort as usize).zip(self.next_best())
            && goal.rules().all(|rule| rule.is_well_formed())
            && let Some(proved) = contracts::prove(&goal, effort, degree, self.budget)?
        {
            self.findings.offer_upper(proved);
        }
        Ok(())
    }

    /// Tells whether a proof within `degree` was found.
    fn attempt(
        &self,
        rules: &Reduction<RuleGoal>,
        tuples: &std::sync::OnceLock<Reduction<TupleGoal>>,
        degree: u32,
        effort: Effort,
    ) -> Result<bool, Stopped> {
        let (search, aim) = (
            &self.search,
            Aim {
                degree,
                effort,
                refinements: effort,
            },
        );
        let follow = |route: &Route, budget: &Budget| -> Found<Proved> {
            let found = match route {
                Route::MatchBounds if degree == 1 => {
                    match_bounds::prove(&rules.goal, effort, budget)?
                }
                Route::MatchBounds => None,
                Route::Tuples => {
                    let found = search.by_tuples(
                        tuples.get_or_init(|| dependency_tuples::apply(&rules.goal)),
                        aim,
                        budget,
                    )?;
                    self.note_stuck_tuples();
                    found
                }
                Route::Rules => search.by_shifting_rules(&rules.goal, aim, budget)?,
            };
            Ok(found)
        };
        let found = search.workers.any(
            &[Route::MatchBounds, Route::Tuples, Route::Rules],
            self.budget,
            follow,
        )?;
        Ok(found
            .map(|proved| self.findings.offer_upper(rules.close(proved)))
            .is_some())
    }

    fn note_stuck_tuples(&self) {
        let stuck = self.search.memory.take_stuck();
        if !stuck.is_empty() {
            let more = stuck
                .len()
                .checked_sub(STUCK_TUPLES_SHOWN + 1)
                .map_or(String::new(), |rest| format!("; and {} more", rest + 1));
            self.findings.set_obstacle(format!(
                "no technique bounds the dependency tuples {}{more}",
                stuck.iter().take(STUCK_TUPLES_SHOWN).join("; ")
            ));
        }
    }

    /// The path orders on rules and on weak innermost pairs, where tuples may need more.
    fn fixed_methods(&self) -> Result<(), Stopped> {
        let options = self.search.options;
        let mut orders = vec![OrderKind::SmallPop, OrderKind::Pop];
        orders.retain(|kind| options.orders.is_empty() || options.orders.contains(kind));
        for method in [Strategy::Direct, Strategy::Widg] {
            if !options.cpf && !orders.is_empty() && self.is_open() {
                let own = Findings::default();
                methods::search(self.problem, method, &orders, self.budget, &own)?;
                own.take()
                    .upper
                    .into_iter()
                    .for_each(|proved| self.findings.offer_upper(proved));
            }
        }
        Ok(())
    }
}
