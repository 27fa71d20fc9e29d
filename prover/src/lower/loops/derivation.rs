//! Innermost narrowing from a basic term.
//!
//! Narrowing binds the variables of the start term, and only to constructor terms. An argument
//! that may still be rewritten is replaced by a variable for its unknown result, which nothing binds.

use super::MAX_TERM_SIZE;
use crate::lower::rules::{IndexedRule, Rules};
use crate::rewriting::unify;
use popstar_schema::term::{Position, Substitution, Symbol, Term, Var, View};
use std::rc::Rc;

// Variables of start terms lie below, those of renamed rules far above.
const RESULT_VARS: std::ops::Range<u32> = 1 << 28..1 << 29;

pub(super) fn is_start_var(var: Var) -> bool {
    matches!(var, Var::Fresh(number) if number < RESULT_VARS.start)
}

fn is_rule_var(var: Var) -> bool {
    matches!(var, Var::Fresh(number) if number >= RESULT_VARS.end)
}

/// A unifier under which the start term stays basic and no result is assumed to be anything.
pub(super) fn admissible_unifier(rules: &Rules, left: &Term, right: &Term) -> Option<Substitution> {
    let is_result = |var| !is_start_var(var) && !is_rule_var(var);
    let admissible = |(&var, image): (&Var, &Term)| {
        is_rule_var(var)
            || (is_start_var(var)
                && image.size() <= MAX_TERM_SIZE
                && rules.is_constructor_term(image)
                && !image.vars().any(is_result))
    };
    unify(left, right).filter(|unifier| unifier.iter().all(admissible))
}

#[derive(Clone)]
pub(super) struct Event<'a> {
    pub position: Rc<[usize]>,
    /// `None` if the subterm was replaced by its unknown result.
    pub rule: Option<IndexedRule<'a>>,
}

/// A subterm that an event has replaced, as instantiated since.
#[derive(Clone)]
pub(super) struct Subject {
    pub event: usize,
    pub term: Term,
}

#[derive(Clone)]
pub(super) struct Derivation<'a> {
    pub start: Term,
    pub current: Term,
    pub events: Vec<Event<'a>>,
    /// The subterms that were replaced by their results.
    pub calls: Vec<Subject>,
    /// The redexes that are no start terms, and below which everything later happened.
    pub anchors: Vec<Subject>,
    next_var: u32,
}

impl<'a> Derivation<'a> {
    pub(super) fn from(symbol: Symbol) -> Self {
        let arity = symbol.arity() as u32;
        let start = Term::app(
            symbol,
            (0..arity).map(|number| Term::var(Var::Fresh(number))),
        );
        Self {
            current: start.clone(),
            start,
            events: Vec::new(),
            calls: Vec::new(),
            anchors: Vec::new(),
            next_var: arity,
        }
    }

    /// The work that it takes to carry the events and subjects along.
    pub(super) fn history_size(&self) -> usize {
        let subjects = self.calls.iter().chain(&self.anchors);
        self.events.len() + subjects.map(|subject| subject.term.size()).sum::<usize>()
    }

    /// Replaces every call in `term`, which lies at `position`, by its result. Leaves `current` alone.
    pub(super) fn evaluate(&mut self, rules: &Rules, term: &Term, position: &mut Position) -> Term {
        let term = self.evaluate_args(rules, term, position);
        if !rules.may_be_redex(&term) {
            return term;
        }
        let event = self.events.len();
        self.events.push(Event {
            position: position[..].into(),
            rule: None,
        });
        self.calls.push(Subject { event, term });
        Term::var(Var::Fresh(RESULT_VARS.start + event as u32))
    }

    pub(super) fn evaluate_args(
        &mut self,
        rules: &Rules,
        term: &Term,
        position: &mut Position,
    ) -> Term {
        match term.view() {
            View::App(symbol, args) if !rules.has_constructor_args(term) => {
                let evaluated = args.iter().enumerate().map(|(index, arg)| {
                    position.push(index);
                    let arg = self.evaluate(rules, arg, position);
                    position.pop();
                    arg
                });
                Term::app(symbol, evaluated)
            }
            _ => term.clone(),
        }
    }

    /// One narrowing step at `position`, on a redex whose arguments the step must leave inert.
    pub(super) fn narrow(
        &self,
        rules: &Rules,
        position: &Rc<[usize]>,
        redex: &Term,
        rule: IndexedRule<'a>,
    ) -> Option<Self> {
        let mut unifier = admissible_unifier(rules, redex, &rule.renamed.lhs)?;
        let mut next = self.clone();
        let mut redex = redex.clone();
        let instantiates = unifier.keys().any(|&var| is_start_var(var));
        if instantiates {
            next.adopt_rule_vars(&mut unifier, &rule.renamed.lhs);
            next.start = next.start.apply(&unifier);
            next.current = next.current.apply(&unifier);
            redex = redex.apply(&unifier);
            for subject in next.calls.iter_mut().chain(&mut next.anchors) {
                subject.term = subject.term.apply(&unifier);
            }
        }
        next.current = next
            .current
            .replace_at(position, rule.renamed.rhs.apply(&unifier))?;
        next.anchors
            .retain(|anchor| position.starts_with(&self.events[anchor.event].position));
        if !(rules.has_constructor_args(&redex) && rules.is_start_symbol(redex.root()?)) {
            if redex
                .subterms()
                .skip(1)
                .any(|argument| rules.may_be_redex(argument))
            {
                return None;
            }
            next.anchors.push(Subject {
                event: next.events.len(),
                term: redex,
            });
        }
        next.events.push(Event {
            position: position.clone(),
            rule: Some(rule),
        });
        Some(next)
    }

    /// Turns the variables of `lhs` that stay unbound into new variables of the start term.
    fn adopt_rule_vars(&mut self, unifier: &mut Substitution, lhs: &Term) {
        let mut adopted = Substitution::default();
        for var in lhs.vars().filter(|var| !unifier.contains_key(var)) {
            adopted.insert(var, Term::var(Var::Fresh(self.next_var)));
            self.next_var += 1;
        }
        for image in unifier.values_mut() {
            *image = image.apply(&adopted);
        }
        unifier.extend(adopted);
    }
}
