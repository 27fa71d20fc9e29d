//! Runs a term with towers, by rules and by lemmas.

use super::heights;
use super::lemmas::{Lemmas, Statement};
use super::towers::Towers;
use crate::rewriting::matcher;
use popstar_schema::proof::{Height, Monomial};
use popstar_schema::term::{Position, Rule, Set, Symbol, Term, Var, View};

/// Longer runs, and those with larger terms, are given up.
const MAX_MOVES: usize = 120;
const MAX_TERM_SIZE: usize = 400;
const MAX_COSTS: usize = 32;
/// The variables of unknown results lie above those of lemmas and below those of towers.
const FIRST_RESULT_VAR: u32 = 1 << 24;

pub(super) fn holds_unknown(term: &Term, towers: &Towers) -> bool {
    term.vars().any(|var| match towers.get(var) {
        Some(tower) => holds_unknown(&tower.core, towers),
        None => matches!(var, Var::Fresh(FIRST_RESULT_VAR..)),
    })
}

pub(super) enum Deed<'a> {
    Rewrite(&'a Rule),
    /// The result stays unknown.
    Evaluate,
    Hypothesis(Vec<Height>),
    Lemma(usize, Vec<Height>),
}

/// What a run has done so far.
#[derive(Default)]
pub(super) struct Run<'a> {
    pub moves: Vec<(Position, Deed<'a>)>,
    /// The run takes Ω(M) strict steps for each of these monomials M.
    pub costs: Set<Monomial>,
    pub has_unknowns: bool,
    hypothesis: Option<Statement>,
}

impl Run<'_> {
    pub(super) fn hypotheses(&self) -> impl Iterator<Item = &Vec<Height>> {
        self.moves.iter().filter_map(|(_, deed)| match deed {
            Deed::Hypothesis(values) => Some(values),
            _ => None,
        })
    }

    fn unknown(&mut self) -> Term {
        self.has_unknowns = true;
        Term::var(Var::Fresh(FIRST_RESULT_VAR + self.moves.len() as u32))
    }
}

impl<'a> Lemmas<'a> {
    /// Runs `term` to an inert term.
    pub(super) fn run(
        &mut self,
        term: &Term,
        hypothesis: Option<&Statement>,
    ) -> Option<(Term, Run<'a>)> {
        let mut run = Run {
            hypothesis: hypothesis.cloned(),
            ..Run::default()
        };
        let end = self.evaluate(term, &mut Position::new(), &mut run)?;
        Some((end, run))
    }

    fn evaluate(
        &mut self,
        term: &Term,
        position: &mut Position,
        run: &mut Run<'a>,
    ) -> Option<Term> {
        if term.size() > MAX_TERM_SIZE {
            return None;
        }
        let View::App(symbol, args) = term.view() else {
            return Some(term.clone());
        };
        if self.rules.is_constructor_term(term) {
            return Some(term.clone());
        }
        let mut values = Vec::new();
        for (index, arg) in args.iter().enumerate() {
            position.push(index);
            values.push(self.evaluate(arg, position, run)?);
            position.pop();
        }
        let call = Some(Term::app(symbol, values)).filter(|call| call.size() <= MAX_TERM_SIZE)?;
        self.spend(call.size() + self.rules.defining(symbol).count())?;
        if !self.rules.may_be_redex(&call) {
            return Some(call);
        }
        if run.moves.len() == MAX_MOVES {
            return None;
        }
        let (deed, result) = self.advance(symbol, &call, run);
        let result = result.unwrap_or_else(|| run.unknown());
        run.moves.push((position.clone(), deed));
        self.evaluate(&result, position, run)
    }

    /// One move on a call with inert arguments, and its result if that is known.
    fn advance(
        &mut self,
        symbol: Symbol,
        call: &Term,
        run: &mut Run<'a>,
    ) -> (Deed<'a>, Option<Term>) {
        if let Some(hypothesis) = &run.hypothesis
            && let Some((values, result)) = self.instance(hypothesis, call, true)
        {
            return (Deed::Hypothesis(values), result);
        }
        // A call back into the recursion under study must be unfolded, to reach the hypothesis.
        let is_part_of_round = self
            .under_study
            .last()
            .is_some_and(|&studied| self.recursion.call_each_other(studied, symbol));
        let advanced = if is_part_of_round {
            self.by_rule(symbol, call, run)
                .or_else(|| self.by_lemma(call, run))
        } else {
            self.by_lemma(call, run)
                .or_else(|| self.by_rule(symbol, call, run))
        };
        advanced.unwrap_or((Deed::Evaluate, None))
    }

    /// Of several rules, takes the one with the most calls.
    fn by_rule(
        &self,
        symbol: Symbol,
        call: &Term,
        run: &mut Run<'a>,
    ) -> Option<(Deed<'a>, Option<Term>)> {
        let calls = |rule: &Rule| {
            rule.rhs
                .symbols()
                .filter(|&symbol| self.rules.is_defined(symbol))
                .count()
        };
        let rules = self.rules.defining(symbol).rev();
        let applicable = rules.filter_map(|rule| Some((rule, matcher(&rule.original.lhs, call)?)));
        let (rule, instance) = applicable.max_by_key(|(rule, _)| calls(rule.original))?;
        run.costs.extend(rule.strict.then(Monomial::new));
        Some((
            Deed::Rewrite(rule.original),
            Some(rule.original.rhs.apply(&instance)),
        ))
    }

    fn by_lemma(&mut self, call: &Term, run: &mut Run<'a>) -> Option<(Deed<'a>, Option<Term>)> {
        let number = self.lemma_for(call)?;
        let (values, result) =
            self.instance(&self.proved[number].statement.clone(), call, false)?;
        let growing = |value: &Height| {
            let mut value = value[heights::constant_part(value)..].to_vec();
            value.dedup();
            value
        };
        let growing: Vec<Height> = values.iter().map(growing).collect();
        for cost in &self.proved[number].costs {
            run.costs.extend(
                heights::substitute(std::slice::from_ref(cost), &growing).unwrap_or_default(),
            );
        }
        if run.costs.len() > MAX_COSTS {
            run.costs.sort_by_key(|cost| std::cmp::Reverse(cost.len()));
            run.costs.truncate(MAX_COSTS);
        }
        run.has_unknowns |= self.proved[number].has_unknowns();
        Some((Deed::Lemma(number, values), result))
    }

    /// The values of the indices for which `call` is the left side, and the right side for them.
    fn instance(
        &mut self,
        statement: &Statement,
        call: &Term,
        as_hypothesis: bool,
    ) -> Option<(Vec<Height>, Option<Term>)> {
        let mut values = vec![None; statement.indices];
        if as_hypothesis {
            values[0] = Some(heights::index(0));
        }
        if statement.doubles {
            values = (0..=statement.indices)
                .map(|index| Some(heights::index(index)))
                .collect();
        }
        let (values, instance) = self.towers.matcher(&statement.lhs, call, values)?;
        let result = match &statement.rhs {
            Some(rhs) => Some(self.towers.instantiate(rhs, &values, &instance)?),
            None => None,
        };
        Some((values, result))
    }
}
