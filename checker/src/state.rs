//! The problem that a step works on.

use crate::memory::MOST_WAITING_BYTES;
use crate::meter::Meter;
use crate::rewriting::{Estimator, NormalForms};
use crate::violation::{Condition, Result, Unsupported, require};
use popstar_schema::term::{Rule, Set, Symbol, Term};
use popstar_schema::{Problem, StartSignature, StartTerms, Strategy};
use std::rc::Rc;
use thiserror::Error;

/// The work of keeping one more copy of a rule.
pub(crate) const RULE_COPY: usize = 64;
const SYMBOL_COPY: usize = 32;

/// The problem (S, W, Q, C, D). Its cost is the greatest number of strict steps in a derivation
/// from a start term of size at most n.
#[derive(Clone)]
pub(crate) struct State {
    /// S, the rules whose steps count.
    pub strict: Set<Rule>,
    /// W, the cost-free rules. None of them is in S.
    pub weak: Set<Rule>,
    /// Q. A step needs normal arguments. Deleting rules never shrinks Q.
    pub normal_forms: Rc<NormalForms>,
    /// C and D, which are never recomputed from the current rules.
    pub start: Rc<Start>,
    /// I, the *inner* symbols: roots of tuples that are not in D, so that only other tuples call
    /// them. This tells where to look for [tuples](crate::tuples), and has no bearing on the cost.
    pub inner: Rc<Set<Symbol>>,
    /// K, the *known* rules: those whose steps an enclosing step has paid for.
    /// A proof of degree d shows that every derivation has at most O(n^d) + c·(its steps with K)
    /// strict steps, for some constant c. A step that multiplies bounds would multiply that second
    /// summand too, so it empties K.
    pub known: Set<Rule>,
}

pub(crate) enum Start {
    /// Runtime complexity.
    Basic(StartSignature),
    /// Derivational complexity.
    All(Set<Symbol>),
}

/// A demand that many steps make of their problem.
#[derive(Debug, Error)]
pub(crate) enum StateViolation {
    #[error("{0} is not a rule of the problem")]
    UnknownRule(Rule),
    #[error("{0} is not a strict rule of the problem")]
    NotStrict(Rule),
    #[error("{0} has a variable as its left side, or a variable that its left side lacks")]
    IllFormed(Rule),
    #[error("the step needs innermost rewriting, but the left side of {0} counts as normal")]
    NotInnermost(Rule),
    #[error("the step holds for runtime complexity, not for derivational complexity")]
    NotRuntime,
    #[error("start terms may have the root of {0} in their arguments")]
    DefinedConstructor(Rule),
}

impl Condition for StateViolation {}

impl Start {
    pub(crate) fn of(problem: &Problem) -> Self {
        match &problem.start_terms {
            StartTerms::Basic(Some(signature)) => Self::Basic(signature.clone()),
            StartTerms::Basic(None) => Self::Basic(problem.default_signature()),
            StartTerms::All(Some(symbols)) => Self::All(symbols.clone()),
            StartTerms::All(None) => Self::All(problem.rules().flat_map(Rule::symbols).collect()),
        }
    }

    /// The symbols that a start term may have at its root.
    pub(crate) fn roots(&self) -> &Set<Symbol> {
        match self {
            Self::Basic(signature) => &signature.defined,
            Self::All(symbols) => symbols,
        }
    }

    /// The symbols that a start term may have below its root.
    pub(crate) fn below_root(&self) -> &Set<Symbol> {
        match self {
            Self::Basic(signature) => &signature.constructors,
            Self::All(symbols) => symbols,
        }
    }

    pub(crate) fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.roots().iter().chain(self.below_root()).copied()
    }

    pub(crate) fn has_root_of(&self, term: &Term) -> bool {
        term.root().is_some_and(|root| self.roots().contains(&root))
    }

    pub(crate) fn contains(&self, term: &Term) -> bool {
        let mut below = term.symbols().skip(1);
        self.has_root_of(term) && below.all(|symbol| self.below_root().contains(&symbol))
    }
}

impl State {
    pub(crate) fn new(problem: &Problem) -> Self {
        let blocking = match problem.strategy {
            Strategy::Innermost => problem.rules().map(|rule| rule.lhs.clone()).collect(),
            Strategy::Full => Set::default(),
        };
        let mut state = Self {
            strict: problem.strict.iter().cloned().collect(),
            weak: Set::default(),
            normal_forms: Rc::new(NormalForms::new(blocking)),
            start: Rc::new(Start::of(problem)),
            inner: Rc::default(),
            known: Set::default(),
        };
        state.add_weak(problem.weak.iter().cloned());
        state
    }

    /// R: the strict rules, then the weak ones.
    pub(crate) fn rules(&self) -> impl Iterator<Item = &Rule> + Clone {
        self.strict.iter().chain(&self.weak)
    }

    /// The approximations of rewriting with R, which must be well-formed. Rules are numbered as
    /// in [`State::rules`].
    pub(crate) fn estimator<'a>(&'a self, meter: &'a Meter) -> Result<Estimator<'a>> {
        Estimator::new(self.rules().collect(), &self.normal_forms, meter)
    }

    /// A copy for a step with several sub-problems.
    pub(crate) fn fork(&self, meter: &Meter) -> Result<Self> {
        meter.spend(self.rule_bytes())?;
        Ok(self.clone())
    }

    fn rule_bytes(&self) -> usize {
        RULE_COPY * (self.strict.len() + self.weak.len() + self.known.len())
    }

    /// About the memory that this problem keeps alive, with its share of what it shares.
    pub(crate) fn bytes(&self) -> usize {
        let normal_forms = self.normal_forms.bytes() / Rc::strong_count(&self.normal_forms);
        let start = SYMBOL_COPY * self.start.symbols().count() / Rc::strong_count(&self.start);
        let inner = SYMBOL_COPY * self.inner.len() / Rc::strong_count(&self.inner);
        self.rule_bytes() + normal_forms + start + inner
    }

    pub(crate) fn add_strict(&mut self, rules: impl IntoIterator<Item = Rule>) {
        self.strict.extend(rules);
        self.weak.retain(|rule| !self.strict.contains(rule));
    }

    /// A rule that is strict stays strict.
    pub(crate) fn add_weak(&mut self, rules: impl IntoIterator<Item = Rule>) {
        let rules = rules.into_iter();
        self.weak
            .extend(rules.filter(|rule| !self.strict.contains(rule)));
    }

    pub(crate) fn remove(&mut self, rules: &Set<Rule>) {
        for side in [&mut self.strict, &mut self.weak, &mut self.known] {
            side.retain(|rule| !rules.contains(rule));
        }
    }

    /// Stops counting the steps with these rules of the problem.
    pub(crate) fn weaken(&mut self, rules: &Set<Rule>) {
        self.strict.retain(|rule| !rules.contains(rule));
        self.weak.extend(rules.iter().cloned());
    }

    /// Weakens rules whose steps have just been bounded, and puts them in K.
    pub(crate) fn settle(&mut self, rules: &Set<Rule>) {
        self.weaken(rules);
        self.known.extend(rules.iter().cloned());
    }

    /// The listed rules, which must be in R.
    pub(crate) fn select(&self, rules: &[Rule]) -> Result<Set<Rule>> {
        for rule in rules {
            let is_present = self.strict.contains(rule) || self.weak.contains(rule);
            require!(is_present, StateViolation::UnknownRule(rule.clone()));
        }
        Ok(rules.iter().cloned().collect())
    }

    /// The listed rules, which must be in S.
    pub(crate) fn select_strict(&self, rules: &[Rule]) -> Result<Set<Rule>> {
        for rule in rules {
            let is_strict = self.strict.contains(rule);
            require!(is_strict, StateViolation::NotStrict(rule.clone()));
        }
        Ok(rules.iter().cloned().collect())
    }

    pub(crate) fn require_well_formed(&self) -> Result {
        require_well_formed(self.rules())
    }

    /// No left side of R is normal.
    pub(crate) fn require_innermost(&self, meter: &Meter) -> Result {
        match self.normal_forms.first_normal_lhs(self.rules(), meter)? {
            Some(rule) => Err(StateViolation::NotInnermost(rule.clone()).into()),
            None => Ok(()),
        }
    }

    /// The start terms are basic terms.
    pub(crate) fn require_runtime(&self) -> Result<&StartSignature> {
        match &*self.start {
            Start::Basic(signature) => Ok(signature),
            Start::All(_) => Err(StateViolation::NotRuntime.into()),
        }
    }

    /// The start terms are basic terms, and no rule applies in their arguments: C ∩ Def = ∅.
    pub(crate) fn require_value_arguments(&self) -> Result<&StartSignature> {
        let signature = self.require_runtime()?;
        for rule in self.rules() {
            let root = rule.lhs.root();
            require!(
                root.is_some_and(|root| !signature.constructors.contains(&root)),
                StateViolation::DefinedConstructor(rule.clone())
            );
        }
        Ok(signature)
    }
}

pub(crate) fn require_well_formed<'a>(rules: impl IntoIterator<Item = &'a Rule>) -> Result {
    match rules.into_iter().find(|rule| !rule.is_well_formed()) {
        Some(rule) => Err(StateViolation::IllFormed(rule.clone()).into()),
        None => Ok(()),
    }
}

/// Sub-problems of so many [bytes](State::bytes) may wait for their turn.
pub(crate) fn require_room_to_wait(bytes: usize) -> Result {
    require!(
        bytes <= MOST_WAITING_BYTES,
        Unsupported::TooLarge("open sub-problems")
    );
    Ok(())
}
