//! What is already known of a goal. The search returns to the same goals with other aims.

use super::Aim;
use crate::budget::Stopped;
use crate::orders::ranking::{Abstraction, Ranked};
use crate::rewriting::goal::TupleGoal;
use crate::steps::{Proved, Reduction};
use popstar_schema::UpperBound;
use popstar_schema::term::Rule;
use rustc_hash::FxHashMap;
use std::hash::Hash;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The tables of one search hold at most this many tuples each, which bounds their memory.
const MAX_WEIGHT: usize = 300_000;

/// A map that threads share.
pub(super) struct Table<K, V>(Mutex<(FxHashMap<K, V>, usize)>);

impl<K, V> Default for Table<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Clone + Eq + Hash, V> Table<K, V> {
    fn lock(&self) -> MutexGuard<'_, (FxHashMap<K, V>, usize)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn read<T>(&self, key: &K, read: impl FnOnce(&V) -> Option<T>) -> Option<T> {
        self.lock().0.get(key).and_then(read)
    }

    /// `weight` is the number of tuples that the change keeps alive. A full table starts afresh.
    pub(super) fn update(&self, key: &K, weight: usize, change: impl FnOnce(Option<V>) -> V) {
        let (entries, total) = &mut *self.lock();
        *total += weight;
        if *total > MAX_WEIGHT {
            (*entries, *total) = (FxHashMap::default(), weight);
        }
        let value = change(entries.remove(key));
        entries.insert(key.clone(), value);
    }

    pub(super) fn remember(
        &self,
        key: &K,
        weight: usize,
        compute: impl FnOnce() -> Result<V, Stopped>,
    ) -> Result<V, Stopped>
    where
        V: Clone,
    {
        if let Some(known) = self.read(key, |value| Some(value.clone())) {
            return Ok(known);
        }
        let value = compute()?;
        self.update(key, weight, |_| value.clone());
        Ok(value)
    }
}

#[derive(Default)]
pub(super) struct Memory {
    proved: Table<TupleGoal, Proved>,
    failed: Table<TupleGoal, Vec<Aim>>,
    pub simplified: Table<TupleGoal, Arc<Reduction<TupleGoal>>>,
    pub refined: Table<TupleGoal, Option<Arc<Reduction<TupleGoal>>>>,
    pub ranked: Table<(TupleGoal, Abstraction), Option<Ranked>>,
    /// The strict tuples of the last goal at which the search ran out of techniques.
    stuck: Mutex<Vec<Rule>>,
}

impl Memory {
    pub(super) fn note_stuck(&self, goal: &TupleGoal) {
        *self.stuck.lock().unwrap_or_else(PoisonError::into_inner) = goal.rules_at(goal.strict());
    }

    pub(super) fn take_stuck(&self) -> Vec<Rule> {
        std::mem::take(&mut self.stuck.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// The result of searching with this aim, if earlier searches settle it.
    pub(super) fn recall(&self, goal: &TupleGoal, aim: Aim) -> Option<Option<Proved>> {
        let covers = |tried: &Aim| {
            tried.degree >= aim.degree
                && tried.effort >= aim.effort
                && tried.refinements >= aim.refinements
        };
        let proved = self.proved.read(goal, |proved| {
            (proved.bound <= UpperBound::Degree(aim.degree)).then(|| Some(proved.clone()))
        });
        proved.or_else(|| {
            self.failed
                .read(goal, |aims| aims.iter().any(covers).then_some(None))
        })
    }

    pub(super) fn record(&self, goal: &TupleGoal, aim: Aim, found: Option<&Proved>) {
        let weight = goal.tuples().len();
        match found {
            // A proof lists many of its tuples again in each of its steps.
            Some(proved) => self
                .proved
                .update(goal, weight * proved.step.depth(), |_| proved.clone()),
            None => self.failed.update(goal, weight, |aims| {
                [aims.unwrap_or_default(), vec![aim]].concat()
            }),
        }
    }
}
