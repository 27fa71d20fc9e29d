//! The calls that a contract is about, and which contracts would help in a case.

use super::Effort;
use super::case::{Case, map_call, paired};
use super::program::{Program, number, root, variable};
use super::types::Types;
use crate::rewriting::matcher;
use itertools::Itertools;
use popstar_schema::proof::contracts::Call;
use popstar_schema::term::{Set, Symbol, Term, View};

const MOST_JOINT_CALLS: usize = 4;
const LARGEST_KEPT_CONSTANT: usize = 12;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Subject {
    pub calls: Vec<Call>,
    /// For each call, whether the induction unfolds it. The others are assumptions.
    pub leading: Vec<bool>,
    pub variables: usize,
}

/// A subject, and the calls of a case that it matches.
pub(super) struct Request {
    pub subject: Subject,
    pub calls: Vec<usize>,
}

impl Subject {
    fn new(calls: &[Call], leading: Vec<bool>) -> Self {
        let mut seen = Set::default();
        let mut renumber = |var| variable(seen.insert_full(var).0);
        let calls = calls.iter().map(|call| map_call(call, &mut renumber));
        Self {
            calls: calls.collect(),
            leading,
            variables: seen.len(),
        }
    }

    /// f(x₀, x₁, …) ⇒ r.
    pub(super) fn general(function: Symbol) -> Self {
        let call = Call {
            term: Term::app(function, (0..function.arity()).map(variable)),
            result: variable(function.arity()),
        };
        Self::new(&[call], vec![true])
    }

    /// Whether it is about one call, whatever its result. Only such a contract gets a template.
    pub(super) fn is_primary(&self) -> bool {
        matches!(&self.calls[..], [call] if call.result.as_var().is_some())
    }

    pub(super) fn is_input(&self, variable: usize) -> bool {
        let mut inputs = self.calls.iter().flat_map(|call| call.term.vars());
        inputs.any(|var| number(var) == variable)
    }

    pub(super) fn is_in_group_of(&self, call: &Call, program: &Program) -> bool {
        let group = program.callee(call).group;
        (self.calls.iter()).any(|own| program.callee(own).group == group)
    }

    /// The values of its variables that turn its calls into these calls of the case.
    pub(super) fn matching(&self, case: &Case, calls: &[usize]) -> Option<Vec<Term>> {
        let joined = |calls: &mut dyn Iterator<Item = &Call>| {
            let calls = calls.map(|call| paired(&call.term, &call.result));
            calls.reduce(|left, right| paired(&left, &right))
        };
        let pattern = joined(&mut self.calls.iter())?;
        let substitution = matcher(
            &pattern,
            &joined(&mut calls.iter().map(|&it| case.call(it)))?,
        )?;
        let by_number = substitution.into_iter().sorted_by_key(|it| number(it.0));
        Some(by_number.map(|(_, value)| value).collect())
    }

    /// Each way to find its calls among those of the case.
    pub(super) fn occurrences(&self, case: &Case) -> Vec<Vec<usize>> {
        let like = |own: &Call| -> Vec<usize> {
            let calls = case.calls.iter();
            calls.positions(|it| root(&it.call) == root(own)).collect()
        };
        let choices = self.calls.iter().map(like).multi_cartesian_product();
        let fits =
            |calls: &Vec<usize>| calls.iter().all_unique() && self.matching(case, calls).is_some();
        choices.filter(fits).collect()
    }
}

pub(super) struct Advisor<'a> {
    pub program: &'a Program,
    pub types: &'a Types,
    pub effort: &'a Effort,
}

/// How much of a call its subject keeps.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kept {
    /// The constant flags among its arguments.
    Flags,
    /// Also the roots and the constants that the function keeps along its recursion.
    Roots,
    /// The flags, and the constructor at the root of its result.
    Outcome,
    /// Also which arguments are equal.
    Sharing,
}

impl Advisor<'_> {
    /// The contracts that a case of `owner` should use, those about earlier calls first.
    pub(super) fn requests(&self, owner: &Subject, case: &Case) -> Vec<Request> {
        let order = case.in_evaluation_order();
        let mut requests = Vec::new();
        for &index in &order {
            let call = case.call(index);
            requests.push(self.generalised(case, &[index], Kept::Flags));
            if self.has_telling_outcome(call) {
                requests.push(self.generalised(case, &[index], Kept::Outcome));
                if !call.term.args().iter().all_unique() {
                    requests.push(self.generalised(case, &[index], Kept::Sharing));
                }
            }
        }
        if !self.effort.joint {
            return requests;
        }
        let recurs = |it: usize| owner.is_in_group_of(case.call(it), self.program);
        let feeds_recursion = case.feeding(recurs);
        for &index in &order {
            let call = case.call(index);
            let is_wanted = match recurs(index) {
                true => owner.is_primary() && self.keeps_an_argument(&owner.calls[0]),
                false => feeds_recursion[index],
            };
            if is_wanted && self.keeps_an_argument(call) {
                requests.push(self.generalised(case, &[index], Kept::Roots));
            }
        }
        let is_clash = |&(left, right): &(usize, usize)| {
            let (left, right) = (case.call(left), case.call(right));
            let outcomes = left.result.root().zip(right.result.root());
            left.term == right.term && outcomes.is_some_and(|(left, right)| left != right)
        };
        for (left, right) in order.iter().copied().tuple_combinations().filter(is_clash) {
            requests.push(self.generalised(case, &[left, right], Kept::Sharing));
        }
        if owner.calls.len() > 1 {
            let again = |calls| Request {
                subject: owner.clone(),
                calls,
            };
            requests.extend(owner.occurrences(case).into_iter().map(again));
        } else if owner.is_primary() {
            requests.extend(self.joint_requests(owner, case, &order));
        }
        requests
    }

    fn is_kept_root(&self, call: &Call, position: usize) -> bool {
        let root = call.term.args()[position].root();
        root.is_some() && root == self.program.callee(call).kept_root(position)
    }

    /// A small constant that the recursion passes on as it is, like the divisor of `quot(x, 2)`.
    fn is_kept_constant(&self, call: &Call, position: usize) -> bool {
        let arg = &call.term.args()[position];
        arg.is_ground()
            && (2..=LARGEST_KEPT_CONSTANT).contains(&arg.size())
            && !arg.symbols().any(|it| self.program.is_defined(it))
            && self.program.callee(call).passes_on(position)
    }

    fn keeps_an_argument(&self, call: &Call) -> bool {
        (0..call.term.args().len())
            .any(|it| self.is_kept_root(call, it) || self.is_kept_constant(call, it))
    }

    /// A result such as `true`, or `s(z)` for a difference. A pair tells nothing.
    fn has_telling_outcome(&self, call: &Call) -> bool {
        let is_constructor = |it: Symbol| !self.program.is_defined(it);
        call.result.root().is_some_and(is_constructor) && !self.types.returns_a_tuple(root(call))
    }

    /// Calls that walk the same data, like `take(n, xs)` and `drop(n, xs)`. And calls that depend
    /// on each other on the way to a recursive call, like `del(min(xs), xs)`.
    fn joint_requests(&self, owner: &Subject, case: &Case, order: &[usize]) -> Vec<Request> {
        let recurs = |it: usize| owner.is_in_group_of(case.call(it), self.program);
        let is_loop = |&it: &usize| self.program.callee(case.call(it)).is_recursive && !recurs(it);
        let is_test = |it: usize| case.call(it).result.is_ground();
        let loops: Vec<usize> = order.iter().copied().filter(is_loop).collect();
        let mut requests = Vec::new();
        for (&left, &right) in loops.iter().tuple_combinations() {
            let (these, those) = (&case.call(left).term, &case.call(right).term);
            let shared = these.args().iter().filter(|arg| !arg.is_ground());
            let shared = shared.filter(|arg| those.args().contains(arg)).count();
            let needed = match (is_test(left), is_test(right)) {
                (false, false) => 1,
                (true, true) => continue,
                _ => 2,
            };
            if shared >= needed && these.root() != those.root() {
                requests.push(self.generalised(case, &[left, right], Kept::Sharing));
            }
        }
        let feeds_recursion = case.feeding(recurs);
        let producers = || loops.iter().copied().filter(|&it| feeds_recursion[it]);
        let is_nested = |from: usize| producers().any(|to| case.feeds(from, to));
        let vars = |it: usize| {
            let call = case.call(it);
            call.term.vars().chain(call.result.vars())
        };
        let Some(first) = producers().find(|&it| is_nested(it)) else {
            return requests;
        };
        let mut known: Set<_> = vars(first).collect();
        let touches = |it: usize, known: &Set<_>| vars(it).any(|var| known.contains(&var));
        for _ in 0..MOST_JOINT_CALLS {
            let touched: Vec<usize> = producers().filter(|&it| touches(it, &known)).collect();
            known.extend(touched.into_iter().flat_map(vars));
        }
        let belongs = |&it: &usize| match is_test(it) {
            true => vars(it).all(|var| known.contains(&var)),
            false => feeds_recursion[it] && touches(it, &known),
        };
        let calls: Vec<usize> = loops.iter().copied().filter(belongs).collect();
        let exact: Vec<Call> = calls.iter().map(|&it| case.call(it).clone()).collect();
        let is_plain = |call: &Call| {
            let mut symbols = call.term.symbols().skip(1).chain(call.result.symbols());
            !symbols.any(|it| self.program.is_defined(it))
        };
        if calls.len() <= MOST_JOINT_CALLS && exact.iter().all(is_plain) {
            let subject = Subject::new(&exact, calls.iter().map(|&it| !is_test(it)).collect());
            requests.push(Request { subject, calls });
        }
        requests
    }

    fn generalised(&self, case: &Case, calls: &[usize], kept: Kept) -> Request {
        let mut abstracted: Vec<Option<Term>> = Vec::new();
        let mut abstract_from = |term: &Term, is_shared: bool| {
            let earlier = abstracted.iter().position(|it| it.as_ref() == Some(term));
            variable(earlier.filter(|_| is_shared).unwrap_or_else(|| {
                abstracted.push(is_shared.then(|| term.clone()));
                abstracted.len() - 1
            }))
        };
        let mut general = Vec::new();
        for call in calls.iter().map(|&it| case.call(it)) {
            let function = root(call);
            let is_flag = |position: usize, arg: &Term| {
                let mut expected = self.program.callee(call).expected_at(position);
                arg.args().is_empty()
                    && self.types.nesting(function, position).next().is_none()
                    && expected.any(|it| Some(it) == arg.root())
            };
            let mut arg = |(position, arg): (usize, &Term)| match arg.view() {
                _ if is_flag(position, arg) => arg.clone(),
                _ if kept == Kept::Roots && self.is_kept_constant(call, position) => arg.clone(),
                View::App(symbol, args)
                    if kept == Kept::Roots && self.is_kept_root(call, position) =>
                {
                    Term::app(symbol, args.iter().map(|arg| abstract_from(arg, false)))
                }
                _ => abstract_from(arg, kept == Kept::Sharing),
            };
            let term = Term::app(function, call.term.args().iter().enumerate().map(&mut arg));
            let result = match call.result.view() {
                View::App(symbol, args)
                    if matches!(kept, Kept::Outcome | Kept::Sharing)
                        && self.has_telling_outcome(call) =>
                {
                    Term::app(symbol, args.iter().map(|arg| abstract_from(arg, false)))
                }
                _ => abstract_from(&call.result, false),
            };
            general.push(Call { term, result });
        }
        Request {
            subject: Subject::new(&general, vec![true; calls.len()]),
            calls: calls.to_vec(),
        }
    }
}
