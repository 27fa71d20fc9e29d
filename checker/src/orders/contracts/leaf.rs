//! The end of a case: premises that are not negative there, and witnesses that combine them.

use super::ContractViolation::{
    NegativeFactor, NoMatch, NotShown, NothingUnfolded, RepeatedCall, Scale, Witnesses,
};
use super::algebra::{Algebra, Atom, KEPT, Scope, has_negative_coefficient};
use super::case::Case;
use super::measures::Measures;
use super::violation::{Goal, look_up};
use crate::meter::Meter;
use crate::orders::number::{Number, ONE};
use crate::orders::polynomial::Polynomial;
use crate::rewriting::extend_matcher;
use crate::violation::{Result, require};
use itertools::Itertools;
use popstar_schema::proof::contracts::{self as written, Contract, FactId, Premise, Witness};
use popstar_schema::term::{Substitution, Term};

pub(super) struct Leaf<'a> {
    case: &'a Case,
    algebra: Algebra<'a>,
    premises: Vec<Polynomial>,
    meter: &'a Meter,
}

impl<'a> Leaf<'a> {
    /// Below an unfolding, any distinct calls of the case have fewer nodes in their evaluations
    /// than the contract's calls. So the induction hypothesis gives every fact for them.
    pub(super) fn new(
        case: &'a Case,
        premises: &[Premise],
        contracts: &[Contract],
        measures: &'a Measures<'a>,
        meter: &'a Meter,
    ) -> Result<Self> {
        require!(case.is_unfolded, NothingUnfolded);
        let mut leaf = Self {
            case,
            algebra: Algebra::new(measures, &case.excluded, meter),
            premises: Vec::new(),
            meter,
        };
        for premise in premises {
            meter.spend(KEPT)?;
            let premise = match premise {
                Premise::Fact { fact, calls } => leaf.instance(contracts, *fact, calls)?,
                Premise::AtLeast { operands, operand } => leaf.at_least(operands, *operand)?,
                Premise::AtMost {
                    operands,
                    bound,
                    witnesses,
                } => leaf.at_most(operands, bound, witnesses)?,
            };
            leaf.premises.push(premise);
        }
        Ok(leaf)
    }

    pub(super) fn conclude(
        mut self,
        facts: &[written::Polynomial],
        witnesses: &[Witness],
    ) -> Result {
        require_count(witnesses, facts.len())?;
        let steps = self.case.steps.iter().map(|&steps| Number::Small(steps));
        self.meter.spend(KEPT * steps.len())?;
        let mut costs: Vec<Polynomial> = steps.map(Polynomial::constant).collect();
        for (call, &(_, owner)) in self.case.calls.iter().enumerate() {
            costs[owner].add(&ONE, &self.algebra.atom(Atom::Cost { call })?, self.meter)?;
        }
        let (values, costs) = (&self.case.values[..], &costs[..]);
        for (index, (fact, witness)) in facts.iter().zip(witnesses).enumerate() {
            let goal = (self.algebra).normalise(fact, Scope::Instance { values, costs })?;
            require!(self.shows(witness, &goal)?, NotShown(Goal::Fact(index)));
        }
        Ok(())
    }

    pub(super) fn refute(mut self, witness: &Witness) -> Result {
        let goal = Polynomial::constant(Number::Small(-1));
        require!(self.shows(witness, &goal)?, NotShown(Goal::Contradiction));
        Ok(())
    }

    fn instance(&mut self, all: &[Contract], id: FactId, calls: &[usize]) -> Result<Polynomial> {
        let contract = look_up(all, id.contract, "contract")?;
        let fact = look_up(&contract.facts, id.fact, "fact")?;
        require!(calls.len() == contract.calls.len(), NoMatch(id.contract));
        self.meter.spend(KEPT * calls.len())?;
        let (mut matcher, mut costs) = (Substitution::default(), Vec::new());
        for (pattern, &call) in contract.calls.iter().zip(calls) {
            let (found, _) = look_up(&self.case.calls, call, "call")?;
            let is_match = extend_matcher(&pattern.term, &found.term, &mut matcher, self.meter)?
                && extend_matcher(&pattern.result, &found.result, &mut matcher, self.meter)?;
            require!(is_match, NoMatch(id.contract));
            costs.push(self.algebra.atom(Atom::Cost { call })?);
        }
        if let Some(&call) = calls.iter().duplicates().next() {
            return Err(RepeatedCall(call).into());
        }
        // The matcher lists the contract's variables as they first occur, which is their numbering.
        let values: Vec<Term> = matcher.into_values().collect();
        let (values, costs) = (&values[..], &costs[..]);
        (self.algebra).normalise(fact, Scope::Instance { values, costs })
    }

    fn at_least(&mut self, operands: &[written::Polynomial], index: usize) -> Result<Polynomial> {
        let operands = self.algebra.operands(operands, self.literal())?;
        let operand = look_up(&operands, index, "operand")?.clone();
        (self.algebra.atom(Atom::Max(operands))?).minus(&operand, self.meter)
    }

    fn at_most(
        &mut self,
        operands: &[written::Polynomial],
        bound: &written::Polynomial,
        witnesses: &[Witness],
    ) -> Result<Polynomial> {
        require_count(witnesses, 1 + operands.len())?;
        let operands = self.algebra.operands(operands, self.literal())?;
        let bound = self.algebra.normalise(bound, self.literal())?;
        let zero = Polynomial::default();
        for (operand, witness) in [&zero].into_iter().chain(&operands).zip(witnesses) {
            let mut goal = Polynomial::default();
            goal.add(&ONE, &bound, self.meter)?;
            let is_shown = self.shows(witness, &goal.minus(operand, self.meter)?)?;
            require!(is_shown, NotShown(Goal::Maximum(self.premises.len())));
        }
        bound.minus(&self.algebra.atom(Atom::Max(operands))?, self.meter)
    }

    /// Whether scale·goal − Σ factor·premise has no negative coefficient.
    fn shows(&mut self, witness: &Witness, goal: &Polynomial) -> Result<bool> {
        require!(witness.scale > 0, Scale(witness.scale));
        let mut rest = Polynomial::default();
        rest.add(&Number::Small(witness.scale), goal, self.meter)?;
        for (index, factor) in &witness.products {
            let factor = self.algebra.normalise(factor, self.literal())?;
            require!(!has_negative_coefficient(&factor), NegativeFactor(*index));
            let premise = look_up(&self.premises, *index, "premise")?;
            rest = rest.minus(&factor.times(premise, self.meter)?, self.meter)?;
        }
        Ok(!has_negative_coefficient(&rest))
    }

    fn literal(&self) -> Scope<'static> {
        Scope::Literal {
            variables: self.case.variables(),
            calls: self.case.calls.len(),
        }
    }
}

fn require_count(witnesses: &[Witness], expected: usize) -> Result {
    let found = witnesses.len();
    require!(found == expected, Witnesses { expected, found });
    Ok(())
}
