//! The totals of a batch.

use super::{Record, Status};
use popstar_schema::{LowerBound, UpperBound};
use serde::Serialize;
use std::fmt::{self, Display, Formatter};

#[derive(Default, Serialize)]
pub(crate) struct Summary {
    pub problems: usize,
    /// Those without a result yet, in any shard.
    pub pending: usize,
    pub upper: usize,
    pub lower: usize,
    pub tight: usize,
    pub non_polynomial: usize,
    pub maybe: usize,
    pub timeout: usize,
    pub out_of_memory: usize,
    pub unreadable: usize,
    pub crashed: usize,
    pub with_warnings: usize,
}

impl Summary {
    pub(super) fn of(records: &[Record], problems: usize) -> Self {
        let mut summary = Self {
            problems,
            pending: problems - records.len(),
            ..Self::default()
        };
        records.iter().for_each(|record| summary.add(record));
        summary
    }

    pub(super) fn add(&mut self, record: &Record) {
        let answer = record.answer();
        let is_tight = match (answer.lower, answer.upper) {
            (_, Some(UpperBound::Degree(0))) => true,
            (Some(LowerBound::Degree(lower)), Some(UpperBound::Degree(upper))) => lower == upper,
            _ => false,
        };
        self.upper += usize::from(answer.upper.is_some());
        self.lower += usize::from(answer.lower.is_some());
        self.tight += usize::from(is_tight);
        self.non_polynomial += usize::from(answer.lower >= Some(LowerBound::NonPolynomial));
        self.maybe += usize::from(answer.upper.is_none() && answer.lower.is_none());
        self.with_warnings += usize::from(!record.warnings().is_empty());
        match record.status {
            Status::Finished => {}
            Status::Timeout => self.timeout += 1,
            Status::OutOfMemory => self.out_of_memory += 1,
            Status::Unreadable => self.unreadable += 1,
            Status::Crashed => self.crashed += 1,
        }
    }

    /// Each count with its label. Mishaps appear only if there were any.
    pub(super) fn rows(&self) -> impl Iterator<Item = (usize, &'static str)> {
        let results = [
            (self.problems, "in all"),
            (self.upper, "with an upper bound"),
            (self.lower, "with a lower bound"),
            (self.tight, "tight"),
            (self.non_polynomial, "not polynomial"),
            (self.maybe, "without a bound"),
        ];
        let mishaps = [
            (self.with_warnings, "with warnings"),
            (self.timeout, "timed out"),
            (self.out_of_memory, "out of memory"),
            (self.unreadable, "unreadable"),
            (self.crashed, "crashed"),
            (self.pending, "not run yet"),
        ];
        (results.into_iter()).chain(mishaps.into_iter().filter(|&(count, _)| count > 0))
    }

    pub(super) fn in_brief(&self) -> String {
        let Self {
            upper,
            lower,
            maybe,
            ..
        } = self;
        format!("{upper} upper, {lower} lower, {maybe} without a bound")
    }
}

impl Display for Summary {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let width = self.problems.to_string().len();
        self.rows()
            .try_for_each(|(count, label)| writeln!(f, "{count:>width$} {label}"))
    }
}
