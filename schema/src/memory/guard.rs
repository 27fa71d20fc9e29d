//! Running a binary so that exhausted memory ends in a message.
//!
//! A process cannot survive a failed allocation, a stack that cannot grow, or the kernel's killer.
//! So under a tight cap the binary starts itself again as a child, and reports how that ended.

use super::caps::{CAPS, Cap, ulimit};
use super::watch::watch;
use crate::limits;
use std::process::{self, ExitStatus};
use std::{env, panic};

/// The exit code by which a child tells its parent that it ran out of memory. Users never see it.
pub const OUT_OF_MEMORY: u8 = 71;
/// Set for a supervised process and its children.
pub(super) const SUPERVISED: &str = "POPSTAR_SUPERVISED";
/// How the runtimes of Rust, C++ and C announce that they end a process for want of memory.
const LAST_WORDS: [&str; 7] = [
    "memory allocation of ",
    "has overflowed its stack",
    // MiniSat throws for no other reason.
    "Rust cannot catch foreign exceptions",
    "OutOfMemoryException",
    "std::bad_alloc",
    "failed to register TLS destructor",
    "cannot allocate memory for thread-local data",
];

/// Sends Ctrl-C to the supervised process.
pub type Interrupter = Box<dyn Fn() + Send>;

/// Runs the `work` of a binary on a large stack, and gives its exit code.
///
/// If memory runs out, `report` tells the user and gives the exit code. If this process becomes the
/// supervisor, it calls `pass_on_interrupts` in place of `work`.
pub fn run_guarded(
    work: impl FnOnce() -> u8 + Send,
    report: impl Fn(&Cap) -> u8 + Copy + Send + Sync + 'static,
    pass_on_interrupts: impl FnOnce(Interrupter),
) -> u8 {
    let give_up = move |cap: &Cap| {
        let code = if is_supervised() {
            OUT_OF_MEMORY
        } else {
            report(cap)
        };
        process::exit(code.into())
    };
    if let Some(cap) = ulimit() {
        on_refused_memory(move || give_up(cap));
    }
    #[cfg(target_os = "linux")]
    if is_supervised() {
        super::supervisor::settle_in();
    } else if let Some(end) = super::supervisor::supervise(pass_on_interrupts) {
        return end.unwrap_or_else(report);
    }
    #[cfg(not(target_os = "linux"))]
    drop(pass_on_interrupts);

    // In a cgroup no allocation fails. The kernel kills instead, and may take the whole container.
    let cgroups = CAPS.iter().filter(|cap| cap.cgroup().is_some());
    watch(cgroups.collect(), 94, give_up);
    if let Some(cap) = ulimit() {
        limits::shrink_stacks(cap.room().total / 8);
    }
    limits::on_large_stack(work)
}

/// Whether a supervisor waits for this process, and passes Ctrl-C on to it.
pub fn is_supervised() -> bool {
    env::var_os(SUPERVISED).is_some()
}

/// Libraries panic when they are refused a thread (`EAGAIN`) or a stack (`ENOMEM`).
fn on_refused_memory(give_up: impl Fn() + Send + Sync + 'static) {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        let message = panic.payload().downcast_ref::<String>();
        let refusals = ["os error 11)", "os error 12)", "code: 11,", "code: 12,"];
        if message.is_some_and(|message| refusals.iter().any(|code| message.contains(code))) {
            give_up();
        }
        usual(panic);
    }));
}

pub(super) fn are_last_words(text: &str) -> bool {
    LAST_WORDS.iter().any(|words| text.contains(words))
}

/// Tells whether a child died of a cap. Make it before the child starts.
pub struct Postmortem {
    /// For each cap, the kills that the kernel had counted.
    kills: Vec<usize>,
}

impl Default for Postmortem {
    fn default() -> Self {
        let kills = CAPS.iter().map(kills_under).collect();
        Self { kills }
    }
}

impl Postmortem {
    /// The cap that ended the child, from its `status` and, if that was captured, its `stderr`.
    pub fn cause(&self, status: ExitStatus, stderr: Option<&str>) -> Option<&'static Cap> {
        const SIGABRT: i32 = 6;
        const SIGKILL: i32 = 9;
        const SIGSEGV: i32 = 11;
        const LOADER_FAILED: i32 = 127;
        #[cfg(unix)]
        let signal = std::os::unix::process::ExitStatusExt::signal(&status);
        #[cfg(not(unix))]
        let signal = None;
        match (status.code(), signal) {
            (Some(code), _) if code == i32::from(OUT_OF_MEMORY) => CAPS.first(),
            (Some(LOADER_FAILED), _) | (_, Some(SIGABRT)) if stderr.is_none_or(are_last_words) => {
                ulimit()
            }
            // A stack that cannot grow ends the process without a word.
            (_, Some(SIGSEGV)) => ulimit(),
            (_, Some(SIGKILL)) => (CAPS.iter().zip(&self.kills))
                .find_map(|(cap, &before)| (kills_under(cap) > before).then_some(cap)),
            _ => None,
        }
    }
}

fn kills_under(cap: &Cap) -> usize {
    cap.cgroup().map_or(0, |group| group.kills())
}
