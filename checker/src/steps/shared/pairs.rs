//! What dependency tuples and weak dependency pairs have in common.

use crate::meter::Meter;
use crate::state::{Start, State, require_well_formed};
use crate::violation::{Condition, Result, require};
use popstar_schema::StartSignature;
use popstar_schema::proof::{PairedRule, Pairs};
use popstar_schema::term::{Rule, Set, Symbol, Term};
use std::rc::Rc;
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum PairsViolation {
    #[error("no strict pair is listed for {0}")]
    NoStrictPair(Rule),
    #[error("no weak pair is listed for {0}")]
    NoWeakPair(Rule),
    #[error("the left side of the pair {pair} is not the marked left side of {rule}")]
    WrongLeftSide { rule: Rule, pair: Rule },
    #[error("the right side of the pair {pair} does not hold exactly the calls of {rule}")]
    WrongRightSide { rule: Rule, pair: Rule },
    #[error("{0} is added to the strategy, but its root is not a new symbol")]
    BlocksOldTerms(Term),
}

impl Condition for PairsViolation {}

/// A list of pairs for well-formed rules R′, which include variants of the problem's rules.
pub(crate) struct Listing<'a> {
    pairs: &'a Pairs,
    state: &'a State,
    pub start: &'a StartSignature,
    /// The roots of the left sides of R′.
    pub defined: Set<Symbol>,
    /// The symbols of R′ and of start terms.
    pub symbols: Set<Symbol>,
}

impl<'a> Listing<'a> {
    pub(crate) fn new(pairs: &'a Pairs, state: &'a State) -> Result<Self> {
        let start = state.require_runtime()?;
        let listed = rules(&pairs.strict).chain(rules(&pairs.weak));
        require_well_formed(listed.clone())?;
        if let Some(rule) = first_unlisted(&state.strict, &pairs.strict) {
            return Err(PairsViolation::NoStrictPair(rule).into());
        }
        if let Some(rule) = first_unlisted(&state.weak, &pairs.weak) {
            return Err(PairsViolation::NoWeakPair(rule).into());
        }
        let symbols = listed.clone().flat_map(Rule::symbols);
        Ok(Self {
            pairs,
            state,
            start,
            defined: listed.filter_map(|rule| rule.lhs.root()).collect(),
            symbols: symbols.chain(state.start.symbols()).collect(),
        })
    }

    /// Each pair has its rule's marked left side, and a right side that `fits` the rule's.
    pub(crate) fn require_pairs(&self, fits: impl Fn(&Term, &Term) -> Result<bool>) -> Result {
        for PairedRule { rule, pair } in self.pairs.strict.iter().chain(&self.pairs.weak) {
            let (rule, pair) = (rule.clone(), pair.clone());
            require!(
                pair.lhs == rule.lhs.marked(),
                PairsViolation::WrongLeftSide { rule, pair }
            );
            require!(
                fits(&rule.rhs, &pair.rhs)?,
                PairsViolation::WrongRightSide { rule, pair }
            );
        }
        Ok(())
    }

    /// The problem with marked start terms, all pairs, and all of R′ as weak rules. What Q gains
    /// occurs in no argument, so it blocks no step.
    pub(crate) fn marked_problem(&self, meter: &Meter) -> Result<State> {
        let Pairs {
            strict,
            weak,
            innermost_lhss,
        } = self.pairs;
        for term in innermost_lhss {
            require!(
                term.root()
                    .is_some_and(|root| !self.symbols.contains(&root)),
                PairsViolation::BlocksOldTerms(term.clone())
            );
        }
        let normal_forms = self
            .state
            .normal_forms
            .with(innermost_lhss.iter().cloned(), meter)?;
        let mut marked = State {
            strict: strict.iter().map(|paired| paired.pair.clone()).collect(),
            weak: Set::default(),
            normal_forms: Rc::new(normal_forms),
            start: Rc::new(Start::Basic(StartSignature {
                constructors: self.start.constructors.clone(),
                defined: self.start.defined.iter().map(|f| f.marked()).collect(),
            })),
            inner: Rc::default(),
            known: Set::default(),
        };
        marked.add_weak(weak.iter().map(|paired| paired.pair.clone()));
        marked.add_weak(rules(strict).chain(rules(weak)).cloned());
        Ok(marked)
    }
}

pub(crate) fn rules(listed: &[PairedRule]) -> impl Iterator<Item = &Rule> + Clone {
    listed.iter().map(|paired| &paired.rule)
}

fn first_unlisted(needed: &Set<Rule>, listed: &[PairedRule]) -> Option<Rule> {
    let listed: Set<_> = rules(listed).map(Rule::variant).collect();
    let mut needed = needed.iter();
    needed
        .find(|rule| !listed.contains(&rule.variant()))
        .cloned()
}

/// The outermost subterms that are `wanted`, from left to right.
pub(crate) fn outermost(term: &Term, wanted: impl Fn(&Term) -> bool) -> Vec<&Term> {
    let mut found = Vec::new();
    let mut pending = vec![term];
    while let Some(term) = pending.pop() {
        if wanted(term) {
            found.push(term);
        } else {
            pending.extend(term.args().iter().rev());
        }
    }
    found
}
