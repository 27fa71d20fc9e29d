//! How far to unfold the calls of a contract before arithmetic takes over.
//!
//! Unfolding makes the outcome of each test known in the branch that it selects, and brings out the
//! constructors that a call is sure to consume. It also multiplies the cases, so a plan that grows
//! too large is made again with less of it.

use super::Effort;
use super::case::Case;
use super::measures::Measures;
use super::program::{Program, root};
use super::subjects::{Advisor, Subject};
use super::types::Types;
use crate::rewriting::matches;
use popstar_schema::proof::contracts::Call;
use popstar_schema::term::{Set, Symbol, Term, Var, View};

const DEEPEST_INLINING: u32 = 8;
const MOST_EAGER_STEPS: u32 = 6;
const MOST_SPLITS: u32 = 3;
const LARGEST_CASE: usize = 2_000;
const MOST_CALLS: usize = 48;

pub(super) enum Plan {
    Unfold {
        call: usize,
        branches: Vec<Plan>,
    },
    Split {
        var: Var,
        symbol: Symbol,
        with: Box<Plan>,
        without: Box<Plan>,
    },
    Leaf(usize),
}

/// What may be unfolded beyond the contract's own calls. Each includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Nothing,
    Helpers,
    NonRecursive,
    /// Also a recursive function, where the arguments decide its next step.
    Decided,
}

enum Move {
    Unfold(usize),
    Eager(usize),
    Split(Var, Symbol),
}

/// One bit for each group of functions. Groups that share a bit only get less unfolding.
type LoopSet = u64;

#[derive(Clone, Copy, Default)]
struct Spent {
    eager_steps: u32,
    splits: u32,
    /// The loops with tests of which a round was unfolded. Each such round multiplies the cases.
    unrolled: LoopSet,
}

struct Planner<'a> {
    program: &'a Program,
    types: &'a Types,
    helpers: &'a Set<Symbol>,
    measures: &'a Measures,
    subject: &'a Subject,
    /// The contract's variables that have a measure and are part of a result.
    measured_results: &'a [usize],
    effort: &'a Effort,
    reach: Reach,
    leaves: Vec<Case>,
    nodes_left: usize,
}

/// The plan and its leaves, unless even the contract's own calls have too many cases.
pub(super) fn make(
    subject: &Subject,
    measured_results: &[usize],
    advisor: &Advisor,
    helpers: &Set<Symbol>,
    measures: &Measures,
) -> Option<(Plan, Vec<Case>)> {
    let Advisor {
        program,
        types,
        effort,
    } = *advisor;
    let rules = |call| program.callee(call).clauses.len();
    let own_cases = 1 + subject.calls.iter().map(rules).sum::<usize>();
    let attempt = |reach| {
        let mut planner = Planner {
            program,
            types,
            helpers,
            measures,
            subject,
            measured_results,
            effort,
            reach,
            leaves: Vec::new(),
            nodes_left: 2 * own_cases + effort.most_cases,
        };
        let start = Case::new(&subject.calls, subject.variables);
        let plan = planner.plan(start, Spent::default())?;
        Some((plan, planner.leaves))
    };
    use Reach::*;
    [Decided, NonRecursive, Helpers, Nothing]
        .into_iter()
        .find_map(attempt)
}

impl Planner<'_> {
    fn plan(&mut self, case: Case, mut spent: Spent) -> Option<Plan> {
        self.nodes_left = self.nodes_left.checked_sub(1)?;
        if case.size() > LARGEST_CASE || case.calls.len() > MOST_CALLS {
            return None;
        }
        let call = match self.next_move(&case, spent) {
            None => {
                self.leaves.push(case);
                return Some(Plan::Leaf(self.leaves.len() - 1));
            }
            Some(Move::Split(var, symbol)) => {
                let (with, without) = case.split(var, symbol);
                let without = Box::new(self.plan(without, spent)?);
                spent.splits += 1;
                let with = Box::new(self.plan(with, spent)?);
                return Some(Plan::Split {
                    var,
                    symbol,
                    with,
                    without,
                });
            }
            Some(Move::Unfold(call)) => call,
            Some(Move::Eager(call)) => {
                spent.eager_steps += 1;
                spent.unrolled |= self.loop_with_tests(case.call(call));
                call
            }
        };
        let cases = case.unfold(call, self.program);
        // A step without a choice adds no case.
        self.nodes_left += usize::from(cases.len() == 1);
        let branches = cases.into_iter().map(|case| self.plan(case, spent));
        let branches = branches.collect::<Option<_>>()?;
        Some(Plan::Unfold { call, branches })
    }

    fn next_move(&self, case: &Case, spent: Spent) -> Option<Move> {
        let mut calls = 0..case.calls.len();
        let is_stuck =
            |&it: &usize| (case.candidates(case.call(it), self.program).next()).is_none();
        let leads =
            |&it: &usize| case.calls[it].depth == 0 && self.subject.leading[case.calls[it].owner];
        if let Some(call) = calls.clone().find(is_stuck).or_else(|| calls.find(leads)) {
            return Some(Move::Unfold(call));
        }
        if self.reach == Reach::Nothing {
            return None;
        }
        if let Some(call) = self.inlined(case) {
            return Some(Move::Unfold(call));
        }
        if let Some(call) =
            (0..case.calls.len()).find(|&it| self.is_at_its_end(case, case.call(it)))
        {
            return Some(Move::Unfold(call));
        }
        let recurs = |it: usize| self.subject.is_in_group_of(case.call(it), self.program);
        // A guard such as le(mul(k, k), n) ends a loop only if the product is known to be large.
        let is_guard = |it: usize| self.effort.both_sides && case.call(it).result.is_ground();
        let feeds_recursion = case.feeding(|it| recurs(it) || is_guard(it));
        let before_recursion = (0..case.calls.len())
            .filter(|&it| feeds_recursion[it] && !recurs(it) && !is_guard(it))
            .filter(|_| self.reach == Reach::Decided && self.subject.calls.len() == 1);
        let consumes = |&it: &usize| {
            self.consumes_a_constructor(case, case.call(it))
                && spent.unrolled & self.loop_with_tests(case.call(it)) == 0
        };
        if spent.eager_steps < MOST_EAGER_STEPS
            && let Some(call) = before_recursion.clone().find(consumes)
        {
            return Some(Move::Eager(call));
        }
        if let Some((var, function)) = self.sized_call(case) {
            return Some(Move::Split(var, function));
        } else if spent.splits >= MOST_SPLITS {
            return None;
        }
        let mut recursive = (0..case.calls.len()).filter(|&it| recurs(it));
        let is_positive = |call: &Call| call.result.root().is_some_and(|it| it.arity() == 1);
        let flag = recursive.find_map(|it| {
            let again = self.subject.calls.iter().all(is_positive);
            let positive = || self.difference(case, case.call(it)).filter(|_| again);
            self.computed_flag(case, case.call(it)).or_else(positive)
        });
        let partial = |call| self.difference(case, call).or(self.shortened(case, call));
        flag.or_else(|| before_recursion.map(|it| case.call(it)).find_map(partial))
            .filter(|(var, symbol)| !case.excluded.contains(&(*var, *symbol)))
            .map(|(var, symbol)| Move::Split(var, symbol))
    }

    /// A call of a helper or of a non-recursive function. Those with one rule to use go first, then
    /// tests whose outcome is known, and then consumers before producers.
    fn inlined(&self, case: &Case) -> Option<usize> {
        let mut measured = Set::default();
        for &variable in self.measured_results {
            self.collect_measured(&case.values[variable], &mut measured);
        }
        let is_outcome_known = |it: usize| case.call(it).result.root().is_some();
        let callee = |it: usize| self.program.callee(case.call(it));
        let matters = case.feeding(|it| {
            let mut results = case.call(it).result.vars();
            callee(it).is_recursive
                || is_outcome_known(it)
                || results.any(|var| measured.contains(&var))
        });
        let is_decided = |it: usize| self.only_rule(case, case.call(it)).is_some();
        let may_inline = |&it: &usize| {
            self.helpers.contains(&root(case.call(it)))
                || (self.reach >= Reach::NonRecursive
                    && !callee(it).is_recursive
                    && case.calls[it].depth < DEEPEST_INLINING
                    && (matters[it] || is_decided(it)))
        };
        let order = case.in_evaluation_order().into_iter().rev();
        let candidates = order.filter(may_inline);
        candidates.min_by_key(|&it| (!is_decided(it), !is_outcome_known(it)))
    }

    /// No measure looks below a call that stayed as it is.
    fn collect_measured(&self, term: &Term, vars: &mut Set<Var>) {
        match term.view() {
            View::Var(var) => _ = vars.insert(var),
            View::App(symbol, _) if self.program.is_defined(symbol) => {}
            View::App(_, args) => args.iter().for_each(|arg| self.collect_measured(arg, vars)),
        }
    }

    fn only_rule<'a>(&'a self, case: &'a Case, call: &'a Call) -> Option<&'a Term> {
        let mut candidates = case.candidates(call, self.program);
        let lhs = &candidates.next()?.lhs;
        (candidates.next().is_none() && matches(lhs, &call.term)).then_some(lhs)
    }

    fn consumes_a_constructor(&self, case: &Case, call: &Call) -> bool {
        let has_pattern = |lhs: &Term| lhs.args().iter().any(|arg| arg.root().is_some());
        self.program.callee(call).is_recursive
            && self.only_rule(case, call).is_some_and(has_pattern)
    }

    fn loop_with_tests(&self, call: &Call) -> LoopSet {
        let group = self.program.callee(call).group;
        LoopSet::from(self.program.groups[group].len() > 1).rotate_left(group as u32)
    }

    /// In `loop(true, x) -> loop(positive(x), p(x))`, the outcome of the test.
    fn computed_flag(&self, case: &Case, call: &Call) -> Option<(Var, Symbol)> {
        let flag = |(position, arg): (usize, &Term)| {
            let var = arg.as_var()?;
            let is_computed = case.calls.iter().any(|it| it.call.result == *arg);
            let is_flag = self.types.nesting(root(call), position).next().is_none();
            let mut expected = self.program.callee(call).expected_at(position);
            let is_open = |&it: &Symbol| it.arity() == 0 && !case.excluded.contains(&(var, it));
            Some((
                var,
                expected.find(is_open).filter(|_| is_computed && is_flag)?,
            ))
        };
        call.term.args().iter().enumerate().find_map(flag)
    }

    /// Whether a split has left the call only rules that call nothing.
    fn is_at_its_end(&self, case: &Case, call: &Call) -> bool {
        let is_split = |arg: &Term| case.excluded.iter().any(|it| arg.as_var() == Some(it.0));
        self.effort.joint
            && self.subject.is_in_group_of(call, self.program)
            && call.term.args().iter().any(is_split)
            && case
                .candidates(call, self.program)
                .all(|it| it.calls.is_empty())
    }

    /// A number that is no successor has the size 0 only if it is no call with a size either.
    fn sized_call(&self, case: &Case) -> Option<(Var, Symbol)> {
        case.excluded.iter().find_map(|&(var, symbol)| {
            let calls = self.measures.calls_counted_with(symbol);
            calls
                .map(|it| (var, it))
                .find(|it| !case.excluded.contains(it))
        })
    }

    /// The argument of a function like `dropLast`, which gets shorter only if it is not empty.
    fn shortened(&self, case: &Case, call: &Call) -> Option<(Var, Symbol)> {
        let open = |(position, arg): (usize, &Term)| {
            let root = self.program.callee(call).kept_root(position)?;
            Some((arg.as_var()?, root)).filter(|it| !case.excluded.contains(it))
        };
        let mut args = call.term.args().iter().enumerate();
        args.find_map(open).filter(|_| self.effort.joint)
    }

    /// The result of a function like `minus`, which is x − y only where it is positive.
    fn difference(&self, case: &Case, call: &Call) -> Option<(Var, Symbol)> {
        let (function, var) = (root(call), call.result.as_var()?);
        let successor =
            (self.types.nesting(function, function.arity())).find(|it| it.arity() == 1)?;
        let is_number =
            |&slot: &usize| self.types.nesting(function, slot).any(|it| it == successor);
        let callee = self.program.callee(call);
        let descends_twice = callee.clauses.iter().any(|clause| {
            let patterns = clause.lhs.args().iter();
            patterns.filter(|arg| arg.root() == Some(successor)).count() >= 2
                && clause.value.as_var().is_some()
        });
        // Or others do the work, as in `minus(s(x), y) -> if(gt(s(x), y), x, y)` and
        // `minus(x, s(y)) -> pred(minus(x, y))`.
        let is_inlined =
            |it| self.helpers.contains(&it) || !self.program.functions[&it].is_recursive;
        let is_other_arithmetic = |it: Symbol| {
            let (other, mut nesting) = (
                &self.program.functions[&it],
                self.types.nesting(it, it.arity()),
            );
            other.is_recursive && other.group != callee.group && nesting.any(|it| it == successor)
        };
        let delegates = (0..function.arity()).filter(is_number).count() == 2
            && callee.callees().any(is_inlined)
            && !callee.callees().any(is_other_arithmetic);
        (self.effort.joint
            && (descends_twice || delegates)
            && !case.excluded.contains(&(var, successor)))
        .then_some((var, successor))
    }
}
