//! What a lemma says, with every number in it known to refer to something.

use super::arithmetic::{Fact, mentions, read};
use super::grammar::Grammar;
use super::violation::{ShapeViolation, require_count};
use crate::meter::Meter;
use crate::orders::polynomial::Polynomial;
use crate::violation::{Result, require};
use popstar_schema::proof::shapes::{Lemma, ShapeOrAny};
use popstar_schema::term::Symbol;

pub(super) struct Statement<'a> {
    pub symbol: Symbol,
    pub arguments: &'a [ShapeOrAny],
    pub conditions: Vec<Fact>,
    pub goal: Goal,
}

/// What the cases of a lemma, or of the family, must reach.
pub(super) struct Goal {
    /// There is at least one.
    pub levels: Vec<Polynomial>,
    pub outcomes: Vec<(ShapeOrAny, Vec<Fact>)>,
}

impl<'a> Statement<'a> {
    pub(super) fn check(grammar: &Grammar, lemma: &'a Lemma, meter: &Meter) -> Result<Self> {
        let symbol = lemma.symbol;
        require_count("arguments", symbol.arity(), lemma.arguments.len())?;
        let inputs = 1 + grammar.count(&lemma.arguments)?;
        let levels = lemma.levels.iter().map(|level| read(level, inputs, meter));
        let mut levels: Vec<_> = levels.collect::<Result<_>>()?;
        require!(
            !levels.iter().any(|level| mentions(level, 0)),
            ShapeViolation::LevelUsesPower { symbol }
        );
        if levels.is_empty() {
            levels.push(Polynomial::default());
        }
        let mut outcomes = Vec::new();
        for outcome in &lemma.outcomes {
            let unknowns = inputs + 1 + grammar.count(&[outcome.result])?;
            outcomes.push((outcome.result, Fact::read(&outcome.facts, unknowns, meter)?));
        }
        Ok(Self {
            symbol,
            arguments: &lemma.arguments,
            conditions: Fact::read(&lemma.conditions, inputs, meter)?,
            goal: Goal { levels, outcomes },
        })
    }
}
