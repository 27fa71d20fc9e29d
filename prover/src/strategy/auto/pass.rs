//! One pass of orders over a problem. It tries every degree that would improve the answer, lowest
//! first.

use super::portfolio::{Effort, MAX_ORDER_DEGREE};
use super::stages::{improves, next_best};
use super::{Aim, Search, simplify};
use crate::budget::{Budget, Found, Stopped};
use crate::rewriting::goal::{RuleGoal, TupleGoal};
use crate::steps::{Proved, Reduction, dependency_tuples, empty, match_bounds};
use crate::strategy::findings::Findings;
use crate::strategy::methods;
use crate::{OrderKind, Strategy};
use itertools::Itertools;
use popstar_schema::{Answer, Problem};
use std::borrow::Cow;
use std::sync::OnceLock;

/// How many of the tuples that could not be bounded are named.
const STUCK_TUPLES_SHOWN: usize = 8;

/// What the passes over one problem share.
pub(super) struct Passes<'a> {
    search: Search<'a>,
    pub problem: Cow<'a, Problem>,
    rules: Reduction<RuleGoal>,
    tuples: OnceLock<Reduction<TupleGoal>>,
}

/// Where a pass leaves its results, as soon as it has them.
pub(super) struct Outlet<'a> {
    pub upper: &'a dyn Fn(Proved),
    pub obstacle: &'a dyn Fn(String),
}

/// The ways from a problem to its proof, in the order in which they are tried.
#[derive(Clone, Copy, Debug)]
enum Route {
    MatchBounds,
    Tuples,
    Rules,
}

impl<'a> Passes<'a> {
    pub(super) fn new(search: Search<'a>, problem: Cow<'a, Problem>) -> Self {
        Self {
            rules: simplify::rules(RuleGoal::of(&problem)),
            search,
            problem,
            tuples: OnceLock::new(),
        }
    }

    pub(super) fn run(
        &self,
        effort: Effort,
        mut known: Answer,
        outlet: &Outlet,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        if self.rules.goal.strict.is_empty() {
            (outlet.upper)(self.rules.close(empty::prove()));
            return Ok(());
        } else if let Some(rule) = self.rules.goal.rules().find(|it| !it.is_well_formed()) {
            (outlet.obstacle)(format!(
                "the rule {rule} has a variable as its left side, or one that only its right side has"
            ));
            return Ok(());
        }
        let offer = |known: &mut Answer, proved: Proved| {
            known.upper = known.upper.into_iter().chain([proved.bound]).min();
            (outlet.upper)(proved);
        };
        let attempt = |known: &mut Answer, degree| {
            let found = self.attempt(degree, effort, budget);
            self.stuck_tuples().into_iter().for_each(outlet.obstacle);
            Ok(found?.map(|proved| offer(known, proved)).is_some())
        };
        let by_method = |known: &mut Answer, method| {
            if effort == 0
                && next_best(*known).is_some()
                && let Some(proved) = self.by_method(method, budget)?
            {
                offer(known, proved);
            }
            Ok(())
        };
        // One order for all rules is the shortest proof, so others must give a better bound.
        by_method(&mut known, Strategy::Direct)?;
        for degree in 0..MAX_ORDER_DEGREE {
            if improves(known, degree) {
                attempt(&mut known, degree)?;
            }
        }
        while let Some(degree) = next_best(known).filter(|&it| it >= MAX_ORDER_DEGREE)
            && attempt(&mut known, degree)?
        {}
        by_method(&mut known, Strategy::Widg)
    }

    fn attempt(&self, degree: u32, effort: Effort, budget: &Budget) -> Found<Proved> {
        let (search, goal) = (&self.search, &self.rules.goal);
        let aim = Aim {
            degree,
            effort,
            refinements: effort,
        };
        let follow = |route: &Route, budget: &Budget| match route {
            Route::MatchBounds if degree == 1 => match_bounds::prove(goal, effort, budget),
            Route::MatchBounds => Ok(None),
            Route::Tuples => {
                let tuples = self.tuples.get_or_init(|| dependency_tuples::apply(goal));
                search.by_tuples(tuples, aim, budget)
            }
            Route::Rules => search.by_shifting_rules(goal, aim, budget),
        };
        let routes = [Route::MatchBounds, Route::Tuples, Route::Rules];
        let found = search.workers.any(&routes, budget, follow)?;
        Ok(found.map(|proved| self.rules.close(proved)))
    }

    fn stuck_tuples(&self) -> Option<String> {
        let stuck = self.search.memory.take_stuck();
        let more = (stuck.len().checked_sub(STUCK_TUPLES_SHOWN + 1))
            .map_or(String::new(), |rest| format!("; and {} more", rest + 1));
        let shown = stuck.iter().take(STUCK_TUPLES_SHOWN).join("; ");
        (!stuck.is_empty())
            .then(|| format!("no technique bounds the dependency tuples {shown}{more}"))
    }

    /// The path orders on rules or on weak innermost pairs, where tuples may need more.
    fn by_method(&self, method: Strategy, budget: &Budget) -> Found<Proved> {
        let (options, own) = (self.search.options, Findings::default());
        let mut orders = vec![OrderKind::SmallPop, OrderKind::Pop];
        orders.retain(|kind| options.orders.is_empty() || options.orders.contains(kind));
        if !options.cpf && !orders.is_empty() {
            methods::search(&self.problem, method, &orders, budget, &own)?;
        }
        Ok(own.take().upper)
    }
}
