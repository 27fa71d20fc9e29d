//! Work on many files at once.

use popstar_schema::limits::{on_large_stack, spawn_on_large_stack};
use popstar_schema::memory;
use std::num::NonZeroUsize;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// The results of `work` in the order of `items`, each computed on a large stack.
pub fn map<T: Sync, R: Send + Sync>(
    items: &[T],
    jobs: Option<NonZeroUsize>,
    work: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    let jobs = jobs
        .map_or_else(default_jobs, |jobs| memory::threads_within(jobs).get())
        .min(items.len());
    let results: Vec<OnceLock<R>> = items.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    let worker = || {
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else { break };
            results[index].get_or_init(|| work(item));
        }
    };
    thread::scope(|scope| {
        for _ in 1..jobs {
            // If the system has no thread to spare, the others take over its share.
            let _ = spawn_on_large_stack(scope, worker);
        }
        on_large_stack(worker);
    });
    results
        .into_iter()
        .filter_map(OnceLock::into_inner)
        .collect()
}

/// One for each core, if the cap on memory leaves each the memory that a certificate may take.
fn default_jobs() -> usize {
    let cores = thread::available_parallelism().map_or(1, NonZeroUsize::get);
    jobs_within(cores, memory::cap().map(|cap| cap.bytes))
}

fn jobs_within(cores: usize, memory_cap: Option<usize>) -> usize {
    const BYTES_PER_JOB: usize = 1 << 30;
    memory_cap.map_or(cores, |bytes| (bytes / BYTES_PER_JOB).clamp(1, cores))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cap_on_memory_leaves_each_job_a_gigabyte() {
        let caps = [None, Some(1 << 29), Some(2 << 30), Some(usize::MAX)];
        assert_eq!(caps.map(|cap| jobs_within(3, cap)), [3, 1, 2, 3]);
    }
}
