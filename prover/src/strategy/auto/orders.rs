//! Looking for orders, without asking the solver what it has answered before.

use super::memory::Table;
use super::portfolio::{Attempt, Method};
use crate::budget::{Budget, Found, Stopped};
use crate::orders::interpretation::{self, Verdict};
use crate::orders::orientation::{Orientation, Oriented};
use crate::orders::path_order;
use popstar_schema::term::{Rule, Symbol};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// The rules to orient, as a sum of hashes so that their order does not count.
type Fingerprint = u64;

struct Record {
    candidates: Vec<Rule>,
    outcome: Outcome,
}

enum Outcome {
    Found {
        oriented: Box<Oriented>,
        weak: Vec<Rule>,
        start_symbols: Vec<Symbol>,
    },
    Failed {
        conflicts: u32,
    },
}

#[derive(Default)]
pub(super) struct Orders {
    records: Table<(Fingerprint, Method), Vec<Record>>,
}

impl Orders {
    pub(super) fn search(
        &self,
        orientation: &Orientation,
        attempt: Attempt,
        budget: &Budget,
    ) -> Found<Oriented> {
        let fingerprint = orientation
            .rules()
            .map(|rule| FxBuildHasher.hash_one(rule))
            .fold(0, u64::wrapping_add);
        let key = (fingerprint, attempt.method);
        if let Some(known) = self.records.read(&key, |records| {
            records
                .iter()
                .find_map(|record| record.answer(orientation, attempt))
        }) {
            return Ok(known);
        }
        let verdict = decide(orientation, attempt, budget)?;
        let (outcome, found) = match verdict {
            Verdict::Found(oriented) => {
                let start_symbols = orientation.signature.defined.iter().copied().collect();
                (
                    Outcome::Found {
                        oriented: Box::new(oriented.clone()),
                        weak: orientation.weak.clone(),
                        start_symbols,
                    },
                    Some(oriented),
                )
            }
            Verdict::Impossible => (
                Outcome::Failed {
                    conflicts: u32::MAX,
                },
                None,
            ),
            Verdict::Undecided => (
                Outcome::Failed {
                    conflicts: attempt.conflicts,
                },
                None,
            ),
        };
        let record = Record {
            candidates: orientation.candidates.clone(),
            outcome,
        };
        self.records
            .update(&key, record.candidates.len(), |records| {
                records.into_iter().flatten().chain([record]).collect()
            });
        Ok(found)
    }
}

pub(super) fn decide(
    orientation: &Orientation,
    attempt: Attempt,
    budget: &Budget,
) -> Result<Verdict, Stopped> {
    Ok(match attempt.method {
        Method::Interpretation(template) => {
            interpretation::decide(orientation, template, attempt.conflicts, budget)?
        }
        Method::WeightGap(template) => {
            interpretation::decide_weight_gap(orientation, template, attempt.conflicts, budget)?
        }
        Method::Path(variant) => {
            path_order::search(orientation, variant, attempt.conflicts, budget)?
                .map_or(Verdict::Undecided, Verdict::Found)
        }
    })
}

impl Record {
    /// The result of the search, if this record settles it. Fewer candidates are no easier.
    fn answer(&self, orientation: &Orientation, attempt: Attempt) -> Option<Option<Oriented>> {
        match &self.outcome {
            Outcome::Found {
                oriented,
                weak,
                start_symbols,
            } => {
                let same = self.candidates == orientation.candidates && *weak == orientation.weak;
                (same && start_symbols.iter().eq(&orientation.signature.defined))
                    .then(|| Some(Oriented::clone(oriented)))
            }
            Outcome::Failed { conflicts } => (*conflicts >= attempt.conflicts
                && orientation
                    .candidates
                    .iter()
                    .all(|rule| self.candidates.contains(rule)))
            .then_some(None),
        }
    }
}
