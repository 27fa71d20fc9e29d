//! Noticing in good time that memory runs short.

use super::caps::{CAPS, Cap};
use std::thread;
use std::time::Duration;

/// About the most that a process can fill in a millisecond.
const BYTES_PER_MILLISECOND: usize = 4 << 20;
const LONGEST_PAUSE: usize = 100;

/// Calls `react` on another thread once four fifths of the room under a cap are used, which leaves
/// enough to write an answer.
pub fn when_short(react: impl FnOnce(&'static Cap) + Send + 'static) {
    watch(CAPS.iter().collect(), 80, react);
}

/// Calls `react` on another thread once `percent` of the room under one of `caps` are used.
pub(super) fn watch(
    caps: Vec<&'static Cap>,
    percent: usize,
    react: impl FnOnce(&'static Cap) + Send + 'static,
) {
    if caps.is_empty() {
        return;
    }
    let left_under = move |cap: &'static Cap| {
        let room = cap.room();
        ((room.total / 100 * percent).saturating_sub(room.used), cap)
    };
    let poll = move || {
        let lefts = || caps.iter().copied().map(left_under);
        while let Some((left, cap)) = lefts().min_by_key(|(left, _)| *left) {
            if left == 0 {
                return react(cap);
            }
            let pause = (left / BYTES_PER_MILLISECOND).clamp(1, LONGEST_PAUSE);
            thread::sleep(Duration::from_millis(pause as u64));
        }
    };
    // A cap that leaves no room for this thread is tight enough to have a supervisor.
    let _ = thread::Builder::new().spawn(poll);
}
