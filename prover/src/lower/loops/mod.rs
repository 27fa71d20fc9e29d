//! Searches the narrowing derivations from basic terms for loops, least branching first.

mod assemble;
mod derivation;
mod inspect;
mod pumping;

use super::recursion::Recursion;
use super::rules::Rules;
use crate::budget::{Budget, Found};
use derivation::Derivation;
use popstar_schema::proof::{CallMeasure, Loop};
use popstar_schema::term::{Position, Symbol, Term};
use popstar_schema::{LowerBound, Problem};
use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::rc::Rc;

/// Derivations end at larger terms.
const MAX_TERM_SIZE: usize = 300;
/// Longer derivations come from unrolling a loop that was found long before.
const MAX_EVENTS: usize = 80;
/// The work of one narrowing step, apart from the size of its terms.
const STEP_WORK: usize = 10;
/// Going on after a loop has closed seldom gives a better one.
const UNROLLING_RANK: u32 = 6;

/// Work is counted in the symbols of the terms that are handled.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub until_first_bound: usize,
    pub for_better_bounds: usize,
    /// The last rank that is searched for better bounds.
    pub rank: u32,
}

pub(super) fn search(
    problem: &Problem,
    rules: &Rules,
    recursion: &Recursion,
    limits: Limits,
    budget: &Budget,
) -> Found<(LowerBound, Loop)> {
    let mut search = Search {
        problem,
        rules,
        recursion,
        weak_termination: OnceCell::new(),
        queue: BTreeMap::new(),
        queued: 0,
        work: 0,
        best: None,
    };
    for symbol in rules.start_symbols() {
        if search.recursion.leads_on(symbol, symbol) {
            search.enqueue(0, Derivation::from(symbol));
        }
    }
    while let Some(((rank, _), derivation)) = search.queue.pop_first() {
        budget.check()?;
        let limit = match search.bound() {
            None => limits.until_first_bound,
            Some(bound) if bound == LowerBound::Infinite || rank > limits.rank => 0,
            Some(LowerBound::NonPolynomial) => limits.for_better_bounds / 4,
            Some(_) => limits.for_better_bounds,
        };
        if search.work >= limit {
            break;
        }
        search.expand(rank, &derivation, limit);
    }
    Ok(search.best)
}

struct Search<'a> {
    problem: &'a Problem,
    rules: &'a Rules<'a>,
    recursion: &'a Recursion,
    weak_termination: OnceCell<Option<Vec<CallMeasure>>>,
    /// By rank, which grows with the choices that a derivation has made, and then by age.
    queue: BTreeMap<(u32, usize), Derivation<'a>>,
    queued: usize,
    work: usize,
    best: Option<(LowerBound, Loop)>,
}

impl<'a> Search<'a> {
    fn bound(&self) -> Option<LowerBound> {
        self.best.as_ref().map(|&(bound, _)| bound)
    }

    fn enqueue(&mut self, rank: u32, derivation: Derivation<'a>) {
        self.queued += 1;
        self.queue.insert((rank, self.queued), derivation);
    }

    fn expand(&mut self, rank: u32, derivation: &Derivation<'a>, limit: usize) {
        let mut successors = Vec::new();
        for position in self.positions(derivation) {
            if self.work < limit {
                self.narrow_at(derivation, position, limit, &mut successors);
            }
        }
        let choices = (successors.len().pow(2) + 1).ilog2();
        for next in successors {
            // A step that narrows the start term down is the bolder guess.
            let guess = if next.start == derivation.start {
                choices / 2
            } else {
                choices
            };
            let unrolling = if self.inspect(&next) {
                UNROLLING_RANK
            } else {
                0
            };
            self.enqueue(rank + 1 + guess + unrolling, next);
        }
    }

    fn narrow_at(
        &mut self,
        derivation: &Derivation<'a>,
        mut position: Position,
        limit: usize,
        successors: &mut Vec<Derivation<'a>>,
    ) {
        let rules = self.rules;
        let Some(call) = derivation.current.at(&position) else {
            return;
        };
        let mut ready = derivation.clone();
        let redex = ready.evaluate_args(rules, call, &mut position);
        let position: Rc<[usize]> = position.into();
        self.work += call.size() + ready.events.len();
        for rule in call
            .root()
            .into_iter()
            .flat_map(|root| rules.defining(root))
        {
            self.work += 1;
            // A left side can also match a call that the start term makes stuck.
            let on_stuck_call = || {
                let may_help = redex != *call && !rules.has_constructor_args(&rule.renamed.lhs);
                may_help.then(|| derivation.narrow(rules, &position, call, rule))?
            };
            let Some(next) = ready
                .narrow(rules, &position, &redex, rule)
                .or_else(on_stuck_call)
            else {
                continue;
            };
            let size = next.start.size().saturating_add(next.current.size());
            self.work += STEP_WORK + size.min(MAX_TERM_SIZE) + next.history_size();
            if size <= MAX_TERM_SIZE && next.events.len() <= MAX_EVENTS && self.may_loop(&next) {
                successors.push(next);
            }
            if self.work >= limit {
                break;
            }
        }
    }

    fn leads_on(&self, derivation: &Derivation, symbol: Symbol) -> bool {
        derivation
            .start
            .root()
            .is_some_and(|start| self.recursion.leads_on(start, symbol))
    }

    fn may_loop(&self, derivation: &Derivation) -> bool {
        derivation
            .current
            .symbols()
            .any(|symbol| self.leads_on(derivation, symbol))
    }

    /// The calls that can lead to a loop, and those in their arguments. Steps at parallel
    /// positions commute, so none lies to the left of the last step.
    fn positions(&self, derivation: &Derivation) -> Vec<Position> {
        let last: &[usize] = derivation
            .events
            .last()
            .map_or(&[], |event| &event.position);
        let mut found = Vec::new();
        let mut pending: Vec<(Position, &Term, bool)> =
            vec![(Vec::new(), &derivation.current, false)];
        while let Some((position, term, needed)) = pending.pop() {
            let Some(root) = term.root() else { continue };
            if position[..] < *last && !last.starts_with(&position) {
                continue;
            }
            let needed = needed || self.leads_on(derivation, root);
            for (index, arg) in term.args().iter().enumerate().rev() {
                if !self.rules.is_constructor_term(arg) {
                    pending.push(([&position[..], &[index]].concat(), arg, needed));
                }
            }
            if needed && self.rules.is_defined(root) {
                found.push(position);
            }
        }
        found
    }
}
