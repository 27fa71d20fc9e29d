//! Rewrite lemmas, proved directly or by induction.
//!
//! After the induction technique of Frohn, Giesl, Hensel, Aschermann and Ströder, *Lower Bounds for
//! Runtime Complexity of Term Rewriting* (2017).
//!
//! A lemma l → r holds if, for all values of the indices and all normal forms for the variables, l
//! has infinite cost or rewrites to r. A monomial M *is a cost* of the lemma if it can do so with
//! Ω(M) strict steps once the indices of M are large enough. Without r, any end will do.
//!
//! **Theorem.** Moves that use proved lemmas have these costs: 1 if a strict rule is applied, and each
//! monomial that arises from a cost of a used lemma by replacing each index by a monomial, other than
//! 1, of its value.
//!
//! - *Direct proof.* If the moves lead from l to r, the lemma holds and has their costs.
//! - *Induction on the first index n.* If moves lead from l to r for 0, and also for n + 1, where they
//!   may use the lemma for n and any values of the other indices, the lemma holds. If M is a cost of
//!   the second moves, and some use of the hypothesis lowers no index of M, then n·M is a cost of
//!   the lemma: M is paid for each smaller value of n.

use super::replay::replay;
use super::system::System;
use super::towers::{Definitions, Towers, substitute};
use super::violation::{LowerViolation, Place};
use crate::violation::{Result, require};
use itertools::Itertools;
use popstar_schema::proof::{Action, Doubling, Height, Lemma, Monomial, Move};
use popstar_schema::term::{Set, Substitution, Term};

pub(super) const MAX_INDICES: usize = 32;

type Costs = Set<Monomial>;

/// Each of the first `count` indices as its own value.
pub(super) fn unchanged(count: usize) -> Vec<Height> {
    (0..count).map(|index| vec![vec![index]]).collect()
}

pub(super) struct Proved<'a> {
    lemma: &'a Lemma,
    pub towers: Definitions<'a>,
    pub costs: Costs,
}

/// What one list of moves has shown.
#[derive(Default)]
pub(super) struct Case {
    pub costs: Costs,
    /// The values of the indices in each use of the hypothesis.
    pub hypotheses: Vec<Vec<Height>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum CaseKind {
    Direct,
    Base,
    Step,
}

pub(super) struct Lemmas<'a> {
    system: &'a System<'a>,
    table: Towers<'a>,
    /// While a lemma is checked, it is the last entry.
    pub proved: Vec<Proved<'a>>,
    /// Whether some moves need the cost-free rules to terminate.
    pub uses_results: bool,
}

impl<'a> Lemmas<'a> {
    pub(super) fn new(system: &'a System<'a>) -> Self {
        Self {
            system,
            table: Towers::new(system),
            proved: Vec::new(),
            uses_results: false,
        }
    }

    /// Adds a lemma, and returns what its step has shown. With `doubling`, no lemma may follow.
    pub(super) fn check(&mut self, lemma: &'a Lemma, doubling: Option<&Doubling>) -> Result<Case> {
        let number = self.proved.len();
        let towers = Definitions::check(self.system, lemma)?;
        self.proved.push(Proved {
            lemma,
            towers,
            costs: Costs::default(),
        });
        let Some(base) = &lemma.base else {
            let direct = self.check_case(CaseKind::Direct, &lemma.step, None)?;
            self.proved[number].costs.clone_from(&direct.costs);
            return Ok(direct);
        };
        self.check_case(
            CaseKind::Base,
            base,
            doubling.map(|doubling| (doubling.index, &doubling.base)),
        )?;
        let step = self.check_case(
            CaseKind::Step,
            &lemma.step,
            doubling.map(|doubling| (doubling.index, &doubling.step)),
        )?;
        for values in &step.hypotheses {
            self.system
                .spend(step.costs.len() + values.iter().map(Vec::len).sum::<usize>())?;
            let not_lowered: Set<usize> = (0..values.len())
                .filter(|&index| values[index].contains(&vec![index]))
                .collect();
            let recurring = step
                .costs
                .iter()
                .filter(|cost| cost.iter().all(|index| not_lowered.contains(index)));
            self.proved[number]
                .costs
                .extend(recurring.map(|cost| [&[0], &cost[..]].concat()));
        }
        Ok(step)
    }

    /// `on_the_right` gives one index another value in the right side.
    fn check_case(
        &mut self,
        kind: CaseKind,
        moves: &[Move],
        on_the_right: Option<(usize, &Height)>,
    ) -> Result<Case> {
        let Self {
            system,
            table,
            proved,
            ..
        } = self;
        let current = proved.len() - 1;
        let Proved { lemma, towers, .. } = &proved[current];
        let mut values = unchanged(MAX_INDICES);
        let mut place = Place::Step(current);
        match kind {
            CaseKind::Direct => {}
            CaseKind::Base => (values[0], place) = (Height::new(), Place::Base(current)),
            CaseKind::Step => values[0].push(Monomial::new()),
        }
        let instance = table.arbitrary(&towers.reached_from(&lemma.lhs).1);
        let start = table.build(&lemma.lhs, towers, &values, &instance)?;
        if let Some((index, value)) = on_the_right {
            values
                .get_mut(index)
                .ok_or(LowerViolation::MissingIndex { index })?
                .clone_from(value);
        }
        let stated = lemma
            .rhs
            .as_ref()
            .map(|rhs| table.build(rhs, towers, &values, &instance))
            .transpose()?;

        let mut case = Case::default();
        let replayed = replay(
            system,
            place,
            start,
            moves,
            &Set::default(),
            |action, subject| {
                let Action::Apply {
                    lemma: used,
                    indices,
                    ..
                } = action
                else {
                    return Err(LowerViolation::ForeignMove.into());
                };
                if *used == current && kind == CaseKind::Step {
                    require!(
                        indices.starts_with(&unchanged(1)),
                        LowerViolation::HypothesisNotSmaller
                    );
                    case.hypotheses.push(indices.clone());
                } else {
                    require!(
                        *used < current,
                        LowerViolation::LemmaNotAvailable { lemma: *used }
                    );
                    case.costs
                        .extend(costs_under(system, &proved[*used].costs, indices)?);
                }
                apply(system, table, &proved[*used], indices, subject)
            },
        )?;
        if let Some(stated) = stated {
            require!(
                replayed.end == stated,
                LowerViolation::WrongResult {
                    place,
                    reached: table.spell_out(&replayed.end),
                    stated: table.spell_out(&stated),
                }
            );
        }
        case.costs
            .extend(replayed.has_strict_step.then(Monomial::new));
        self.uses_results |= replayed.uses_results;
        Ok(case)
    }
}

/// The right side of the instance of a lemma whose left side is `subject`.
fn apply(
    system: &System,
    table: &mut Towers,
    used: &Proved,
    values: &[Height],
    subject: &Term,
) -> Result<Option<Term>> {
    let Proved { lemma, towers, .. } = used;
    let mut instance = Substitution::default();
    let fits = table.extend_match(&lemma.lhs, subject, towers, values, &mut instance)?;
    require!(
        fits,
        LowerViolation::NoInstance {
            term: table.spell_out(subject),
            pattern: lemma.lhs.clone()
        }
    );
    instance
        .values()
        .try_for_each(|image| system.check_inert(image))?;
    lemma
        .rhs
        .as_ref()
        .map(|rhs| table.build(rhs, towers, values, &instance))
        .transpose()
}

/// A constant value may be too small for a cost to hold, so it counts for nothing.
fn costs_under(system: &System, costs: &Costs, values: &[Height]) -> Result<Costs> {
    let growing = |value: &Height| {
        value
            .iter()
            .filter(|monomial| !monomial.is_empty())
            .unique()
            .cloned()
            .collect()
    };
    let values: Vec<Height> = values.iter().map(growing).collect();
    let images = costs
        .iter()
        .map(|cost| substitute(system, std::slice::from_ref(cost), &values));
    images.flatten_ok().collect()
}
