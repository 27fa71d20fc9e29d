//! Tactics, and the cases that they act on.
//!
//! **Invariant.** Let a call of finite cost meet the conditions of the lemma. Unless it is already
//! known to have an outcome, some open case *describes* it. That is, there are normal forms for the
//! variables and non-negative numbers for the unknowns, such that the variables have their shapes and
//! measures, the facts are true, `inputs` and `calls` are the powers and measures of the call and of
//! those that were replaced by results, and the call rewrites to `term` in `cost` strict steps.

use super::arithmetic::{Fact, Knowledge, mentions};
use super::grammar::{Grammar, Typing};
use super::keeping::{self, ENTRY};
use super::statement::{Goal, Statement};
use super::violation::{Owner, ShapeViolation, numbered, require_count};
use crate::lower::replay::rewrite;
use crate::lower::system::System;
use crate::lower::violation::LowerViolation;
use crate::meter::Meter;
use crate::orders::number::{Number, ONE};
use crate::orders::polynomial::Polynomial;
use crate::violation::{Result, Violation, require};
use popstar_schema::proof::shapes::{Power, ShapeOrAny, Tactic, Witness};
use popstar_schema::term::{Substitution, Term, Var};
use std::slice;

/// A power, and the levels whose least is its exponent.
type Levelled = (Polynomial, Vec<Polynomial>);

/// What every case may use.
pub(super) struct Theory<'a> {
    pub system: &'a System<'a>,
    pub grammar: Grammar<'a>,
    pub lemmas: Vec<Statement<'a>>,
    pub base: Number,
    pub meter: &'a Meter,
}

#[derive(Clone)]
pub(super) struct Case {
    pub term: Term,
    pub typing: Typing,
    pub known: Knowledge,
    /// The power and the measures of the call that the case is about.
    pub inputs: Vec<Polynomial>,
    pub may_apply: bool,
    cost: Polynomial,
    /// Each lemma that was applied, with its inputs.
    calls: Vec<(usize, Vec<Polynomial>)>,
    variables: u32,
}

impl Case {
    /// A case whose only unknown is the power.
    pub(super) fn new(term: Term) -> Self {
        let mut known = Knowledge::default();
        Self {
            inputs: vec![known.fresh()],
            term,
            typing: Typing::default(),
            known,
            may_apply: false,
            cost: Polynomial::default(),
            calls: Vec::new(),
            variables: 0,
        }
    }

    fn subterm(&self, position: &[usize]) -> Result<Term> {
        let term = self.term.clone();
        let subterm = self.term.at(position).cloned();
        subterm.ok_or_else(|| LowerViolation::NoSuchPosition { term }.into())
    }

    fn polynomials(&mut self) -> impl Iterator<Item = &mut Polynomial> {
        let facts = self.known.facts.iter_mut().map(|it| &mut it.polynomial);
        let measures = self.typing.values_mut().flat_map(|(_, it)| it);
        let calls = self.calls.iter_mut().flat_map(|(_, it)| it);
        (facts.chain(measures).chain(calls))
            .chain(&mut self.inputs)
            .chain([&mut self.cost])
    }

    /// The work of keeping a copy.
    fn size(&mut self) -> usize {
        ENTRY * (1 + self.typing.len())
            + keeping::term(&self.term)
            + keeping::polynomials(self.polynomials().map(|it| &*it))
    }
}

impl Theory<'_> {
    pub(super) fn first_case(&self, lemma: &Statement) -> Result<Case> {
        let mut case = Case::new(Term::var(Var::Fresh(0)));
        let (args, measures) = self.variables(&mut case, lemma.arguments)?;
        case.term = Term::app(lemma.symbol, args);
        case.inputs.extend(measures);
        case.known.facts.clone_from(&lemma.conditions);
        Ok(case)
    }

    /// Checks that `tactics` close `case`, and every case that they open.
    pub(super) fn close(
        &self,
        owner: Owner,
        goal: &Goal,
        case: Case,
        tactics: &[Tactic],
    ) -> Result {
        let mut open = vec![case];
        for (number, tactic) in tactics.iter().enumerate() {
            let case = open.pop().ok_or(ShapeViolation::NoOpenCase.into());
            match case.and_then(|case| self.play(goal, case, tactic)) {
                Ok(cases) => open.extend(cases.into_iter().rev()),
                Err(Violation::Broken(cause)) => {
                    return Err(ShapeViolation::InTactic {
                        owner,
                        number,
                        cause,
                    }
                    .into());
                }
                Err(undecided) => return Err(undecided),
            }
        }
        require!(open.is_empty(), ShapeViolation::OpenCase { owner });
        Ok(())
    }

    /// The cases that take the place of `case`.
    fn play(&self, goal: &Goal, mut case: Case, tactic: &Tactic) -> Result<Vec<Case>> {
        let meter = self.meter;
        match tactic {
            Tactic::Split(position) => return self.split(case, position),
            Tactic::Rewrite(position, rule) => {
                let steps = Number::Small(self.system.is_strict(rule)?.into());
                let contractum = rewrite(self.system, rule, &case.subterm(position)?)?;
                self.replace(&mut case, position, contractum)?;
                case.cost.add(&steps, &Polynomial::constant(ONE), meter)?;
                case.may_apply = true;
            }
            Tactic::Evaluate(position) => {
                self.result(&mut case, position, None)?;
            }
            Tactic::Apply {
                position,
                lemma,
                conditions,
            } => return self.apply(case, position, *lemma, conditions),
            Tactic::Solve { fact, unknown } => self.solve(&mut case, *fact, *unknown)?,
            Tactic::Compare {
                lesser,
                greater,
                drop,
                levels,
            } => {
                let lesser = self.power(goal, &case, *lesser)?;
                let greater = self.power(goal, &case, *greater)?;
                let fact = self.compare(&case.known, &lesser, greater, *drop, levels)?;
                case.known.facts.push(Fact::nonnegative(fact));
            }
            Tactic::Refute(witness) => {
                let minus_one = Polynomial::constant(Number::Small(-1));
                case.known.show(minus_one, witness, meter)?;
                return Ok(Vec::new());
            }
            Tactic::Conclude { outcome, facts } => {
                let (shape, goals) = numbered(&goal.outcomes, "outcome", *outcome)?;
                let term = slice::from_ref(&case.term);
                let result = self.grammar.measure(term, &[*shape], &case.typing)?;
                let values = [case.inputs, vec![case.cost], result].concat();
                case.known.show_all(goals, &values, facts, meter)?;
                return Ok(Vec::new());
            }
        }
        Ok(vec![case])
    }

    /// Each case gets new unknowns for the measures of the children, and an equation for each
    /// measure of the variable.
    fn split(&self, mut case: Case, position: &[usize]) -> Result<Vec<Case>> {
        let term = case.subterm(position)?;
        let typed = term
            .as_var()
            .and_then(|it| case.typing.swap_remove_entry(&it));
        let (var, (shape, measures)) = typed.ok_or(ShapeViolation::NotSplittable { term })?;
        let productions = self.grammar.shapes[shape].productions.iter();
        let mut cases = Vec::new();
        for (production, formulas) in productions.zip(&self.grammar.measures[shape]) {
            self.meter
                .spend(case.size() + keeping::polynomials(&measures))?;
            let mut case = case.clone();
            let (children, below) = self.variables(&mut case, &production.children)?;
            for (measure, formula) in measures.iter().zip(formulas) {
                let value = formula.at(&below, self.meter)?;
                case.known.facts.push(Fact {
                    polynomial: measure.clone().minus(&value, self.meter)?,
                    is_equation: true,
                });
            }
            let value = Term::app(production.constructor, children);
            let instance = case.term.apply(&Substitution::from_iter([(var, value)]));
            case.term = self.system.admit(instance)?;
            cases.push(case);
        }
        Ok(cases)
    }

    /// New unknowns are the power of the call, and then in each case its cost and the measures of
    /// its result.
    fn apply(
        &self,
        mut case: Case,
        position: &[usize],
        number: usize,
        conditions: &[Witness],
    ) -> Result<Vec<Case>> {
        require!(case.may_apply, ShapeViolation::Circular);
        let lemma = numbered(&self.lemmas, "lemma", number)?;
        let (term, symbol) = (case.subterm(position)?, lemma.symbol);
        require!(
            term.root() == Some(symbol),
            ShapeViolation::WrongSymbol { term, symbol }
        );
        let mut inputs = vec![case.known.fresh()];
        inputs.extend((self.grammar).measure(term.args(), lemma.arguments, &case.typing)?);
        (case.known).show_all(&lemma.conditions, &inputs, conditions, self.meter)?;
        case.calls.push((number, inputs.clone()));
        let mut cases = Vec::new();
        for (shape, facts) in &lemma.goal.outcomes {
            self.meter
                .spend(case.size() + keeping::POLYNOMIAL * facts.len())?;
            let mut case = case.clone();
            let values = [inputs.clone(), self.result(&mut case, position, *shape)?].concat();
            for fact in facts {
                case.known.facts.push(fact.at(&values, self.meter)?);
            }
            cases.push(case);
        }
        Ok(cases)
    }

    /// Puts a variable at `position`. Gives new unknowns for the cost of that, and for its measures.
    fn result(
        &self,
        case: &mut Case,
        position: &[usize],
        shape: ShapeOrAny,
    ) -> Result<Vec<Polynomial>> {
        let cost = case.known.fresh();
        case.cost.add(&ONE, &cost, self.meter)?;
        let (result, measures) = self.variables(case, &[shape])?;
        self.replace(case, position, result[0].clone())?;
        Ok([vec![cost], measures].concat())
    }

    /// The fact that was used then says that the replaced unknown is not negative.
    fn solve(&self, case: &mut Case, fact: usize, unknown: usize) -> Result {
        let solution =
            numbered(&case.known.facts, "fact", fact)?.solved_for(unknown, self.meter)?;
        self.meter
            .spend(case.size() / 32 + 16 * case.known.unknowns)?;
        let mut values: Vec<_> = (0..case.known.unknowns).map(Polynomial::variable).collect();
        values[unknown] = solution.clone();
        for polynomial in case.polynomials().filter(|it| mentions(it, unknown)) {
            *polynomial = polynomial.at(&values, self.meter)?;
        }
        case.known.facts[fact] = Fact::nonnegative(solution);
        Ok(())
    }

    fn power(&self, goal: &Goal, case: &Case, power: Power) -> Result<Levelled> {
        let (goal, inputs) = match power {
            Power::One => return Ok((Polynomial::constant(ONE), vec![Polynomial::default()])),
            Power::Own => (goal, &case.inputs),
            Power::Call(call) => {
                let (lemma, inputs) = numbered(&case.calls, "call", call)?;
                (&self.lemmas[*lemma].goal, inputs)
            }
        };
        self.meter
            .spend(goal.levels.len() + keeping::polynomials(&inputs[..1]))?;
        let levels = goal.levels.iter().map(|level| level.at(inputs, self.meter));
        Ok((inputs[0].clone(), levels.collect::<Result<_>>()?))
    }

    /// Gives base^`drop` · `greater` − `lesser`. That is not negative, as no level of `greater` is
    /// more than `drop` below the least level of `lesser`.
    fn compare(
        &self,
        known: &Knowledge,
        (lesser, lesser_levels): &Levelled,
        (greater, levels): Levelled,
        drop: i32,
        reasons: &[(usize, Witness)],
    ) -> Result<Polynomial> {
        let (meter, margin) = (self.meter, Polynomial::constant(Number::Small(drop.into())));
        require_count("witnesses", levels.len(), reasons.len())?;
        for (mut level, (other, witness)) in levels.into_iter().zip(reasons) {
            level.add(&ONE, &margin, meter)?;
            let gap = level.minus(numbered(lesser_levels, "level", *other)?, meter)?;
            known.show(gap, witness, meter)?;
        }
        let mut factor = ONE;
        for _ in 0..drop.unsigned_abs() {
            factor = match drop > 0 {
                true => factor.times(&self.base, meter)?,
                false => factor.over(&self.base, meter)?,
            };
        }
        let mut scaled = Polynomial::default();
        scaled.add(&factor, &greater, meter)?;
        scaled.minus(lesser, meter)
    }

    /// A new variable for each shape, and new unknowns for their measures.
    fn variables(
        &self,
        case: &mut Case,
        shapes: &[ShapeOrAny],
    ) -> Result<(Vec<Term>, Vec<Polynomial>)> {
        let (mut terms, mut all) = (Vec::new(), Vec::new());
        for &shape in shapes {
            self.meter.spend(ENTRY)?;
            let var = Var::Fresh(case.variables);
            case.variables += 1;
            terms.push(Term::var(var));
            let count = self.grammar.count(&[shape])?;
            let measures: Vec<_> = (0..count).map(|_| case.known.fresh()).collect();
            all.extend(measures.iter().cloned());
            case.typing.extend(shape.map(|it| (var, (it, measures))));
        }
        Ok((terms, all))
    }

    fn replace(&self, case: &mut Case, position: &[usize], subterm: Term) -> Result {
        let term = case.term.clone();
        let replaced = case.term.replace_at(position, subterm);
        case.term =
            (self.system).admit(replaced.ok_or(LowerViolation::NoSuchPosition { term })?)?;
        Ok(())
    }
}
