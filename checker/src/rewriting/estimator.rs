//! Which rules may apply where in the instances of a right side.
//!
//! This is the function ICAP of Giesl, Thiemann and Schneider-Kamp, *Proving and Disproving
//! Termination of Higher-Order Functions* (2005). If lσ has normal arguments and tσ rewrites to u,
//! then u is an instance of cap(t) that agrees with σ on the variables that the cap kept.

use super::unification::clash;
use super::{FreshVars, Index, NormalForms, instantiate, require_copyable, unify};
use crate::memory::{MOST_COPIED, MOST_KEPT_POSITIONS};
use crate::meter::Meter;
use crate::violation::{Result, Unsupported, require};
use popstar_schema::term::{Rule, Set, Substitution, Symbol, Term, Var, View};
use std::cell::{Cell, OnceCell};

/// Up to this size, a list is the quickest way to find a repeated variable.
const SMALL_TERM: usize = 64;
/// The work of keeping the number of a rule that may apply.
const KEPT_MATCH: usize = 16;

pub(crate) struct Estimator<'a> {
    rules: Vec<&'a Rule>,
    index: Index,
    calls: Vec<OnceCell<Option<Calls>>>,
    kept: Cell<usize>,
    normal_forms: &'a NormalForms,
    is_innermost: bool,
    meter: &'a Meter,
}

/// The left side of the rule under study, whose arguments are normal in every instance.
pub(crate) struct Scope<'a> {
    lhs: &'a Term,
    vars: Set<Var>,
    fresh: FreshVars,
    /// The positions at which a cap differs from its term. That includes those of all [`Calls`].
    changed: usize,
}

/// The rules that may apply at the root of a term, and below.
pub(crate) struct Calls {
    pub symbol: Symbol,
    pub rules: Vec<usize>,
    /// Only the arguments in which some rule may apply, with their places.
    pub args: Vec<(usize, Calls)>,
}

impl<'a> Scope<'a> {
    /// For the subterms of the right side of a well-formed rule with this left side.
    pub(crate) fn new(lhs: &'a Term) -> Self {
        Self {
            lhs,
            vars: lhs.vars().collect(),
            fresh: FreshVars::avoiding([lhs]),
            changed: 0,
        }
    }

    /// The variant of `rule` to which [`Estimator::unifier`] refers.
    pub(crate) fn rename_apart(&self, rule: &Rule) -> Result<Rule> {
        require_copyable([&rule.lhs, &rule.rhs])?;
        Ok(self.fresh.clone().rename_rule(rule))
    }
}

impl Calls {
    /// The rules that may apply at the positions reached through `enters`, the root included.
    pub(crate) fn rules_within(&self, enters: &impl Fn(Symbol, usize) -> bool) -> Vec<usize> {
        let mut found = Vec::new();
        let mut pending = vec![self];
        while let Some(calls) = pending.pop() {
            found.extend(&calls.rules);
            let entered = calls.args.iter().filter(|(i, _)| enters(calls.symbol, *i));
            pending.extend(entered.map(|(_, arg)| arg));
        }
        found
    }

    pub(crate) fn all_rules(&self) -> Vec<usize> {
        self.rules_within(&|_, _| true)
    }
}

impl<'a> Estimator<'a> {
    /// The rules must be well-formed. They are referred to by their place in `rules`.
    pub(crate) fn new(
        rules: Vec<&'a Rule>,
        normal_forms: &'a NormalForms,
        meter: &'a Meter,
    ) -> Result<Self> {
        let normal_lhs = normal_forms.first_normal_lhs(rules.iter().copied(), meter)?;
        Ok(Self {
            index: Index::new(rules.iter().map(|rule| &rule.lhs)),
            calls: rules.iter().map(|_| OnceCell::new()).collect(),
            kept: Cell::new(0),
            is_innermost: normal_lhs.is_none(),
            rules,
            normal_forms,
            meter,
        })
    }

    pub(crate) fn rules(&self) -> &[&'a Rule] {
        &self.rules
    }

    pub(crate) fn is_innermost(&self) -> bool {
        self.is_innermost
    }

    pub(crate) fn meter(&self) -> &'a Meter {
        self.meter
    }

    /// The most general unifier of `term` and the renamed `lhs`, unless it gives `lhs` or the
    /// scope's left side an argument that is not normal.
    pub(crate) fn unifier(
        &self,
        scope: &Scope,
        term: &Term,
        lhs: &Term,
    ) -> Result<Option<Substitution>> {
        if clash(term, lhs, self.meter)? {
            return Ok(None);
        }
        require_copyable([term, lhs, scope.lhs])?;
        self.meter.spend(lhs.size())?;
        let lhs = scope.fresh.clone().rename(lhs);
        let Some(unifier) = unify(term, &lhs, self.meter)? else {
            return Ok(None);
        };
        for redex in [&lhs, scope.lhs] {
            let redex = instantiate(redex, &unifier, self.meter)?;
            if !self.normal_forms.has_normal_args(&redex, self.meter)? {
                return Ok(None);
            }
        }
        Ok(Some(unifier))
    }

    /// Whether [`Self::unifier`] finds one. Most terms are linear with only constructors in their
    /// arguments, and then it does unless they clash.
    pub(crate) fn may_match(&self, scope: &Scope, term: &Term, lhs: &Term) -> Result<bool> {
        if clash(term, lhs, self.meter)? {
            return Ok(false);
        }
        let mut vars = Vec::new();
        let is_plain = |term: &Term| {
            vars.clear();
            term.size() <= SMALL_TERM && self.are_linear_values(term.args(), &mut vars)
        };
        if [term, lhs, scope.lhs].into_iter().all(is_plain) {
            self.meter
                .spend(term.size() + lhs.size() + scope.lhs.size() + KEPT_MATCH)?;
            return Ok(true);
        }
        Ok(self.unifier(scope, term, lhs)?.is_some())
    }

    fn are_linear_values(&self, terms: &[Term], seen: &mut Vec<Var>) -> bool {
        terms.iter().all(|term| match term.view() {
            View::Var(var) => {
                let is_new = !seen.contains(&var);
                seen.push(var);
                is_new
            }
            View::App(symbol, args) => {
                !self.normal_forms.has_root(symbol) && self.are_linear_values(args, seen)
            }
        })
    }

    /// The rules that may rewrite an instance of `term` at its root, each with its unifier.
    pub(crate) fn matches(
        &self,
        scope: &Scope,
        term: &Term,
    ) -> impl Iterator<Item = Result<(usize, Substitution)>> {
        self.index.may_unify(term).filter_map(move |number| {
            let unifier = self.unifier(scope, term, &self.rules[number].lhs);
            Some(unifier.transpose()?.map(|unifier| (number, unifier)))
        })
    }

    /// The term with a fresh variable for each proper subterm that may be rewritten.
    pub(crate) fn cap_args(&self, scope: &mut Scope, term: &Term) -> Result<Term> {
        Ok(self.study_args(scope, term)?.0)
    }

    /// Where rules may apply in `term`; `None` if nowhere. Under full rewriting this leaves out
    /// the steps within the values of variables.
    pub(crate) fn calls(&self, scope: &mut Scope, term: &Term) -> Result<Option<Calls>> {
        Ok(self.study(scope, term)?.1)
    }

    /// [`Self::calls`] for the right side of `rule`.
    pub(crate) fn calls_of(&self, rule: &Rule) -> Result<Option<Calls>> {
        self.calls(&mut Scope::new(&rule.lhs), &rule.rhs)
    }

    /// [`Self::calls_of`] for one of the estimator's own rules.
    pub(crate) fn calls_in(&self, rule: usize) -> Result<Option<&Calls>> {
        let cell = &self.calls[rule];
        if cell.get().is_none() {
            let Rule { lhs, rhs } = self.rules[rule];
            let mut scope = Scope::new(lhs);
            _ = cell.set(self.calls(&mut scope, rhs)?);
            self.kept.set(self.kept.get() + scope.changed);
            require!(
                self.kept.get() <= MOST_KEPT_POSITIONS,
                Unsupported::TooLarge("a list of calls")
            );
        }
        Ok(cell.get().and_then(Option::as_ref))
    }

    /// The least set with the rules that may apply in the right sides of `seeds` and in its own,
    /// at positions reached through `enters`. Needs innermost rewriting.
    pub(crate) fn usable<'r>(
        &self,
        seeds: impl IntoIterator<Item = &'r Rule>,
        enters: impl Fn(Symbol, usize) -> bool,
    ) -> Result<Set<usize>> {
        let called = |rule: &Rule| -> Result<Vec<usize>> {
            let calls = self.calls_of(rule)?;
            Ok(calls.map_or_else(Vec::new, |calls| calls.rules_within(&enters)))
        };
        let mut usable = Set::default();
        for seed in seeds {
            usable.extend(called(seed)?);
        }
        let mut done = 0;
        while let Some(&number) = usable.get_index(done) {
            usable.extend(called(self.rules[number])?);
            done += 1;
        }
        Ok(usable)
    }

    /// The cap of `term`, and its calls.
    fn study(&self, scope: &mut Scope, term: &Term) -> Result<(Term, Option<Calls>)> {
        self.meter.spend(1)?;
        let symbol = match term.view() {
            View::Var(var) if self.is_innermost && scope.vars.contains(&var) => {
                return Ok((term.clone(), None));
            }
            View::Var(_) => return Ok((scope.fresh.take(), None)),
            View::App(symbol, _) => symbol,
        };
        let (mut cap, args) = self.study_args(scope, term)?;
        let mut rules = Vec::new();
        for number in self.index.may_unify(&cap) {
            if self.may_match(scope, &cap, &self.rules[number].lhs)? {
                rules.push(number);
            }
        }
        if !rules.is_empty() {
            cap = scope.fresh.take();
        }
        if cap != *term {
            scope.changed += 1;
            require!(
                scope.changed <= MOST_COPIED,
                Unsupported::TooLarge("a term")
            );
        }
        let has_calls = !rules.is_empty() || !args.is_empty();
        let calls = Calls {
            symbol,
            rules,
            args,
        };
        Ok((cap, has_calls.then_some(calls)))
    }

    fn study_args(&self, scope: &mut Scope, term: &Term) -> Result<(Term, Vec<(usize, Calls)>)> {
        let mut caps = Vec::with_capacity(term.args().len());
        let mut calls = Vec::new();
        for (place, arg) in term.args().iter().enumerate() {
            let (cap, found) = self.study(scope, arg)?;
            caps.push(cap);
            calls.extend(found.map(|found| (place, found)));
        }
        calls.shrink_to_fit();
        match term.root() {
            Some(symbol) if caps != term.args() => Ok((Term::app(symbol, caps), calls)),
            _ => Ok((term.clone(), calls)),
        }
    }
}
