//! Living within the memory that Linux allows a process: `ulimit -v`, `ulimit -d` and the limit of
//! its cgroup, which is how a container is capped. Without a cap, only the
//! [limits](crate::limits) apply.
//!
//! There are three lines of defence. A large file is refused from an estimate, before it is worked
//! on. A search ends early when memory [runs short](when_short). And whatever else exhausts the
//! memory, in Rust or in C++, ends in a message, because the binaries [run guarded](run_guarded).

mod caps;
mod cgroup;
mod estimate;
mod guard;
#[cfg(target_os = "linux")]
mod supervisor;
mod watch;

pub use caps::{Cap, cap, processes_within, threads_within};
pub use estimate::{footprint, require_room, require_room_beside};
pub use guard::{Interrupter, OUT_OF_MEMORY, Postmortem, is_supervised, run_guarded};
pub use watch::when_short;

/// The number after `key` in a file of the kernel that has a key and a number on each line.
fn field(text: &str, key: &str) -> Option<usize> {
    text.lines().find_map(|line| {
        let mut words = line.split_whitespace();
        (words.next()? == key).then(|| words.next()?.parse().ok())?
    })
}
