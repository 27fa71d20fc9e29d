//! Proving folders of problems, each in a process of its own.
//!
//! Every finished problem gets a record file at once, and the tables are made from those files.
//! That is all there is to resuming a run and to merging shards.

mod child;
mod error;
mod folder;
mod functions;
mod index;
mod problems;
pub(crate) mod protocol;
mod record;
mod summary;

pub(crate) use error::Error;
pub(crate) use problems::Shard;
pub(crate) use record::Status;

use crate::Stop;
use folder::Folder;
use indicatif::{ProgressBar, ProgressStyle};
use popstar_schema::term::Printable;
use problems::ProblemFile;
use protocol::Settings;
use record::Record;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;
use std::{panic, thread};
use summary::Summary;

pub(crate) struct Batch<'a> {
    folder: Folder,
    /// Those of all shards.
    problems: Vec<ProblemFile>,
    settings: &'a Settings,
}

/// The results that the folder holds for the present problems and options.
pub(crate) struct Results {
    pub records: Vec<Record>,
    pub summary: Summary,
    pub index: String,
}

impl<'a> Batch<'a> {
    pub(crate) fn open(
        paths: &[PathBuf],
        out: &Path,
        settings: &'a Settings,
    ) -> Result<Self, Error> {
        let problems = problems::find(paths)?;
        let batch = Self {
            folder: Folder::create(out)?,
            problems,
            settings,
        };
        // Even a run that is killed then leaves a folder that the checker knows as a batch.
        batch.publish()?;
        Ok(batch)
    }

    /// Proves the problems of `shard` that have no result yet. `note` tells the user a line.
    pub(crate) fn run(
        &self,
        shard: Shard,
        jobs: NonZeroUsize,
        stop: &Stop,
        note: fn(String),
    ) -> Result<(), Error> {
        let own = shard.select(&self.problems);
        let count = own.len();
        let is_done = |problem| {
            self.recorded(problem)
                .is_some_and(|record| record.is_final())
        };
        let waiting: Vec<_> = own
            .into_iter()
            .filter(|problem| !is_done(problem))
            .collect();
        if waiting.len() < count {
            note(format!(
                "{} of {count} problems are done already",
                count - waiting.len()
            ));
        }
        let workers = jobs.get().min(waiting.len());
        let tally = Tally::new(waiting.len(), note);
        let queue = Mutex::new(waiting.into_iter());
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work = || {
            while let Some(problem) = next().filter(|_| !stop.is_requested()) {
                let record = self.prove(problem, stop).inspect_err(|_| stop.request())?;
                record.inspect(|record| tally.add(record));
            }
            Ok(())
        };
        thread::scope(|scope| {
            let threads: Vec<_> = (0..workers).map(|_| scope.spawn(work)).collect();
            let mut ends = threads.into_iter().map(|thread| thread.join());
            ends.try_for_each(|end| end.unwrap_or_else(|cause| panic::resume_unwind(cause)))
        })
    }

    /// Writes the tables and the index page from the records of all shards.
    pub(crate) fn publish(&self) -> Result<Results, Error> {
        let _turn = self.folder.wait_for_turn()?;
        let records = self
            .problems
            .iter()
            .filter_map(|problem| self.recorded(problem));
        let records: Vec<Record> = records.collect();
        let summary = Summary::of(&records, self.problems.len());
        let index = index::page(&records, &summary, &self.settings.options());
        self.folder.write_tables(&records, &index)?;
        Ok(Results {
            records,
            summary,
            index,
        })
    }

    fn recorded(&self, problem: &ProblemFile) -> Option<Record> {
        let record = self.folder.load(problem)?;
        record.is_for(problem, self.settings).then_some(record)
    }

    /// Gives `None` if `stop` came first.
    fn prove(&self, problem: &ProblemFile, stop: &Stop) -> Result<Option<Record>, Error> {
        let Some((reply, time)) = child::prove(&problem.path, self.settings, stop)? else {
            return Ok(None);
        };
        let record = Record::new(problem, self.settings, &reply, time);
        self.folder
            .save(problem, record, reply.certificate.as_deref())
            .map(Some)
    }
}

/// The progress bar, which shows only on a terminal.
struct Tally {
    bar: ProgressBar,
    summary: Mutex<Summary>,
    note: fn(String),
}

impl Tally {
    fn new(problems: usize, note: fn(String)) -> Self {
        let style = ProgressStyle::with_template("{bar:24} {pos}/{len}  {eta} left  {wide_msg}");
        let bar = ProgressBar::new(problems as u64).with_style(style.expect("a valid template"));
        bar.enable_steady_tick(Duration::from_millis(250));
        let summary = Mutex::default();
        Self { bar, summary, note }
    }

    fn add(&self, record: &Record) {
        let mut summary = self.summary.lock().unwrap_or_else(PoisonError::into_inner);
        summary.add(record);
        self.bar.set_message(summary.in_brief());
        self.bar.inc(1);
        if let Some(message) = &record.message {
            let line = format!("{}: {}", Printable(&record.problem), Printable(message));
            self.bar.suspend(|| (self.note)(line));
        }
    }
}
