//! Starting this program again as a child that is set up for little memory, and waiting for it.

use super::caps::{Cap, cap, ulimit};
use super::guard::{Interrupter, Postmortem, SUPERVISED, are_last_words};
use crate::limits::{self, STACK_BYTES};
use rustix::process::{self, Pid, Resource, Rlimit, Signal};
use std::env;
use std::io::{self, BufRead, BufReader, IsTerminal, Read, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, Stdio};

/// In a larger cgroup, the margin that a watching thread keeps is enough.
const TIGHT_CGROUP: usize = 1 << 30;
/// glibc reserves 64 MiB of address space for each arena, and would make one for each thread.
const BYTES_PER_ARENA: usize = 1 << 30;
const ROOM_FOR_A_THREAD: usize = 3 << 20;
/// For threads that only wait, watch or copy.
const SMALL_STACK: usize = 256 << 10;

/// The exit code of the child, or the cap that ended it. `None` if the work is left to this process.
pub(super) fn supervise(
    pass_on_interrupts: impl FnOnce(Interrupter),
) -> Option<Result<u8, &'static Cap>> {
    ulimit().or(cap().filter(|cap| cap.bytes < TIGHT_CGROUP))?;
    let postmortem = Postmortem::default();
    let mut child = start().ok()?;
    let pid = Pid::from_child(&child);
    // That takes a thread, which must not take the last bytes of this process.
    if ulimit().is_none_or(|cap| cap.room().total > ROOM_FOR_A_THREAD) {
        pass_on_interrupts(Box::new(move || {
            let _ = process::kill_process(pid, Signal::INT);
        }));
    }
    let last_words = child.stderr.take().map(relay);
    let status = child.wait().expect("a child can be waited for");
    if let Some(cap) = postmortem.cause(status, last_words.as_deref()) {
        return Some(Err(cap));
    }
    let _ = io::stderr().write_all(last_words.unwrap_or_default().as_bytes());
    // As a shell reports a death by a signal.
    let code = status.code().or(status.signal().map(|signal| 128 + signal));
    Some(Ok(code.map_or(u8::MAX, |code| code as u8)))
}

fn start() -> io::Result<Child> {
    let mut command = Command::new(env::current_exe()?);
    let mut args = env::args_os();
    command.arg0(args.next().unwrap_or_default()).args(args);
    command.env(SUPERVISED, "1");
    if let Some(cap) = ulimit() {
        let arenas = (cap.bytes / BYTES_PER_ARENA).max(1);
        command.env("MALLOC_ARENA_MAX", arenas.to_string());
        command.env("RUST_MIN_STACK", SMALL_STACK.to_string());
    }
    // A terminal stays with the child, which shows its progress there.
    if !io::stderr().is_terminal() {
        command.stderr(Stdio::piped());
    }
    if !has_large_main_stack() {
        let current = Some(STACK_BYTES as u64);
        let limit = process::getrlimit(Resource::Stack);
        let _ = process::setrlimit(Resource::Stack, Rlimit { current, ..limit });
    }
    command.spawn()
}

/// What the child does first, on its main thread.
pub(super) fn settle_in() {
    let _ = process::set_parent_process_death_signal(Some(Signal::KILL));
    // Unlike any other stack, that of the main thread takes address space only as it grows.
    if has_large_main_stack() {
        limits::declare_stack_large();
    }
}

fn has_large_main_stack() -> bool {
    let limit = process::getrlimit(Resource::Stack).current;
    limit.is_none_or(|bytes| bytes >= STACK_BYTES as u64)
}

/// Passes on what the child writes. From a runtime's last words on, it is kept and returned.
fn relay(stderr: impl Read) -> String {
    let mut kept = String::new();
    for mut line in BufReader::new(stderr).split(b'\n').map_while(Result::ok) {
        line.push(b'\n');
        let text = String::from_utf8_lossy(&line);
        if !kept.is_empty() || are_last_words(&text) {
            kept += &text;
        } else {
            let _ = io::stderr().write_all(&line);
        }
    }
    kept
}
