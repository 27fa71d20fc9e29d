//! A case of the analysis of a contract: what is known of its values, and the calls that are left.

use super::measures::Measures;
use super::polynomial::{Atom, Polynomial};
use super::program::{Clause, Program, number, root, variable};
use crate::rewriting::{matches, unify};
use popstar_schema::proof::contracts::Call;
use popstar_schema::term::{Set, Substitution, Symbol, Term, Var, View};
use std::sync::LazyLock;

#[derive(Clone, Debug)]
pub(super) struct Pending {
    pub call: Call,
    /// The call of the contract that it stems from.
    pub owner: usize,
    /// How many unfoldings lie between the two.
    pub depth: u32,
}

/// Variables are numbered in the order of their first occurrence, as the certificate does.
#[derive(Clone, Debug)]
pub(super) struct Case {
    /// Of the contract's variables.
    pub values: Vec<Term>,
    pub calls: Vec<Pending>,
    /// The steps taken so far, for each call of the contract.
    steps: Vec<u32>,
    pub excluded: Vec<(Var, Symbol)>,
    variables: usize,
}

/// One term for a call and its result, to match or unify both at once.
pub(super) fn paired(term: &Term, result: &Term) -> Term {
    static PAIR: LazyLock<Symbol> = LazyLock::new(|| Symbol::new("⇒", 2));
    Term::app(*PAIR, [term.clone(), result.clone()])
}

pub(super) fn map_call(call: &Call, replace: &mut impl FnMut(Var) -> Term) -> Call {
    Call {
        term: call.term.map_vars(replace),
        result: call.result.map_vars(replace),
    }
}

impl Case {
    pub(super) fn new(calls: &[Call], variables: usize) -> Self {
        let pending = |(owner, call): (usize, &Call)| Pending {
            call: call.clone(),
            owner,
            depth: 0,
        };
        Self {
            values: (0..variables).map(variable).collect(),
            calls: calls.iter().enumerate().map(pending).collect(),
            steps: vec![0; calls.len()],
            excluded: Vec::new(),
            variables,
        }
    }

    pub(super) fn call(&self, index: usize) -> &Call {
        &self.calls[index].call
    }

    /// The number of symbols in all of its terms.
    pub(super) fn size(&self) -> usize {
        let calls = self.calls.iter().map(|it| &it.call);
        let terms = calls.flat_map(|call| [&call.term, &call.result]);
        let sizes = terms.chain(&self.values).map(Term::size);
        sizes.fold(0, usize::saturating_add)
    }

    /// The rules that a call may use, going by the symbols of its arguments.
    pub(super) fn candidates<'a>(
        &'a self,
        call: &'a Call,
        program: &'a Program,
    ) -> impl Iterator<Item = &'a Clause> {
        let clauses = program.callee(call).clauses.iter();
        clauses.filter(|clause| !self.clashes(&clause.lhs, &call.term))
    }

    fn clashes(&self, pattern: &Term, term: &Term) -> bool {
        match (pattern.view(), term.view()) {
            (View::Var(_), _) => false,
            (View::App(symbol, _), View::Var(var)) => self.excluded.contains(&(var, symbol)),
            (View::App(f, patterns), View::App(g, args)) => {
                f != g || (patterns.iter().zip(args)).any(|(it, arg)| self.clashes(it, arg))
            }
        }
    }

    /// The cases in which the call uses each rule, and then the one in which it is its own result.
    pub(super) fn unfold(&self, index: usize, program: &Program) -> Vec<Self> {
        let mut rest = self.clone();
        let Pending { call, owner, depth } = rest.calls.remove(index);
        let target = paired(&call.term, &call.result);
        let mut rename = |var| variable(self.variables + number(var));
        let mut cases = Vec::new();
        for clause in self.candidates(&call, program) {
            let head = paired(&clause.lhs, &clause.value).map_vars(&mut rename);
            let Some(unifier) = unify(&target, &head) else {
                continue;
            };
            let mut case = rest.clone();
            case.steps[owner] += clause.cost;
            case.calls.extend(clause.calls.iter().map(|call| Pending {
                call: map_call(call, &mut rename),
                owner,
                depth: depth + 1,
            }));
            cases.extend(case.instance(&unifier));
        }
        let function = &program.functions[&root(&call)];
        let applies = |clause: &Clause| matches(&clause.lhs, &call.term);
        if function.is_recursive || !function.clauses.iter().any(applies) {
            cases.extend(unify(&call.result, &call.term).and_then(|it| rest.instance(&it)));
        }
        cases
    }

    /// The case in which the variable has the symbol at its root, and the one in which it has not.
    pub(super) fn split(&self, var: Var, symbol: Symbol) -> (Self, Self) {
        let args = (self.variables..).take(symbol.arity()).map(variable);
        let substitution = Substitution::from_iter([(var, Term::app(symbol, args))]);
        let (mut with, mut without) = (self.clone(), self.clone());
        with.excluded.retain(|it| it.0 != var);
        without.excluded.push((var, symbol));
        let with = with.instance(&substitution);
        (with.expect("no exclusion is left to break"), without)
    }

    fn instance(mut self, substitution: &Substitution) -> Option<Self> {
        let mut seen = Set::default();
        let mut renumber = |var| variable(seen.insert_full(var).0);
        let mut replace = |var| match substitution.get(&var) {
            Some(term) => term.map_vars(&mut renumber),
            None => renumber(var),
        };
        for value in &mut self.values {
            *value = value.map_vars(&mut replace);
        }
        for pending in &mut self.calls {
            pending.call = map_call(&pending.call, &mut replace);
        }
        let mut excluded = Vec::new();
        for &(var, symbol) in &self.excluded {
            match substitution.get(&var).map_or(View::Var(var), Term::view) {
                View::App(root, _) if root == symbol => return None,
                View::App(..) => {}
                View::Var(var) => {
                    let place = seen.get_index_of(&var);
                    excluded.extend(place.map(|place| (Var::Fresh(place as u32), symbol)));
                }
            }
        }
        Some(Self {
            excluded,
            variables: seen.len(),
            ..self
        })
    }

    /// A polynomial of the contract, in this case.
    pub(super) fn at_root(&self, polynomial: &Polynomial, measures: &Measures) -> Polynomial {
        self.substitute(polynomial, &self.values, measures, |owner| {
            let mut cost = Polynomial::constant(self.steps[owner].into());
            for (index, _) in (self.calls.iter().enumerate()).filter(|it| it.1.owner == owner) {
                cost.add(1, &Atom::Cost(index).into());
            }
            cost
        })
    }

    pub(super) fn substitute(
        &self,
        polynomial: &Polynomial,
        values: &[Term],
        measures: &Measures,
        cost: impl Fn(usize) -> Polynomial,
    ) -> Polynomial {
        polynomial.substitute(&|atom| match *atom {
            Atom::Size { variable, measure } => {
                measures.of(measure, &values[variable as usize], &self.excluded)
            }
            Atom::Cost(call) => cost(call),
            Atom::Max(_) => unreachable!("substitution descends into a maximum"),
        })
    }

    /// Whether the result of the first call is part of an argument of the second.
    pub(super) fn feeds(&self, from: usize, to: usize) -> bool {
        let mut results = self.call(from).result.vars();
        from != to && results.any(|var| self.call(to).term.vars().any(|it| it == var))
    }

    /// The calls, each after those that feed it.
    pub(super) fn in_evaluation_order(&self) -> Vec<usize> {
        let (mut order, mut left) = (Vec::new(), Vec::from_iter(0..self.calls.len()));
        while !left.is_empty() {
            let is_ready = |&to: &usize| !left.iter().any(|&from| self.feeds(from, to));
            let next = left.iter().position(is_ready).unwrap_or(0);
            order.push(left.remove(next));
        }
        order
    }

    /// For each call, whether it is one of `targets` or feeds one, perhaps through others.
    pub(super) fn feeding(&self, targets: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut marked: Vec<bool> = (0..self.calls.len()).map(targets).collect();
        let mut pending: Vec<usize> = (0..marked.len()).filter(|&it| marked[it]).collect();
        while let Some(to) = pending.pop() {
            for (from, is_marked) in marked.iter_mut().enumerate() {
                if !*is_marked && self.feeds(from, to) {
                    *is_marked = true;
                    pending.push(from);
                }
            }
        }
        marked
    }
}
