//! The largest inputs that are read. Each limit lies far above real files.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread::{self, Scope, ScopedJoinHandle};
use std::{io, panic};

pub const FILE_BYTES: usize = 96 << 20;
pub const TERM_DEPTH: usize = 2_000;
/// The symbols and variables of a problem, or of any one term, with shared terms written out.
pub const TOTAL_TERM_SIZE: usize = 10_000_000;
/// The same for a whole certificate, where a rule counts each time that it is named.
pub const MENTIONED_SIZE: usize = 10 * TOTAL_TERM_SIZE;
/// The arguments of all distinct subterms of one problem file.
pub const DISTINCT_TERMS: usize = 3_500_000;
pub const ARITY: usize = 1_000;
pub const NAME_BYTES: usize = 10_000;
/// The distinct symbols and variables of one file.
pub const NAMES: usize = 500_000;
/// The sections of a WST file.
pub const SECTIONS: usize = 500_000;
pub const PROOF_DEPTH: usize = 2_000;
/// CPF 2 spends two elements on each level of a term, and up to three on each step of a proof.
pub const XML_DEPTH: usize = 2 * TERM_DEPTH + 3 * PROOF_DEPTH + 100;
pub const XML_ELEMENTS: usize = 8_000_000;
pub const NUMBER_DIGITS: usize = 1_000;
pub const DEGREE: u32 = 500;
/// Maxima within maxima, in a polynomial of a contract.
pub const MAXIMUM_DEPTH: usize = 100;
pub const MATRIX_DIMENSION: usize = 32;

/// A stack on which recursion over anything within these limits fits.
pub const STACK_BYTES: usize = 64 << 20;

const LEAST_STACK_BYTES: usize = 1 << 20;

static THREAD_STACK_BYTES: AtomicUsize = AtomicUsize::new(STACK_BYTES);

thread_local! {
    static ON_LARGE_STACK: Cell<bool> = const { Cell::new(false) };
}

/// The stack for a new thread that works on terms: [`STACK_BYTES`], unless a cap on the address
/// space leaves no room for that.
pub fn stack_bytes() -> usize {
    THREAD_STACK_BYTES.load(Relaxed)
}

/// Only for a [guarded](crate::memory::run_guarded) binary, which reports an overflow as lack of memory.
pub(crate) fn shrink_stacks(bytes: usize) {
    THREAD_STACK_BYTES.store(bytes.clamp(LEAST_STACK_BYTES, STACK_BYTES), Relaxed);
}

/// Says that the stack of this thread can grow to [`STACK_BYTES`].
pub(crate) fn declare_stack_large() {
    ON_LARGE_STACK.set(true);
}

/// Runs `work` on a stack of [`stack_bytes`]: the current one, if it was made here. A panic in
/// `work` goes on in the caller.
///
/// # Panics
/// If the system refuses to start a thread.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    if ON_LARGE_STACK.get() {
        return work();
    }
    thread::scope(|scope| {
        let thread = spawn_on_large_stack(scope, work).expect("the system starts a thread");
        thread
            .join()
            .unwrap_or_else(|cause| panic::resume_unwind(cause))
    })
}

/// Starts `work` on a new thread with a stack of [`stack_bytes`].
pub fn spawn_on_large_stack<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: impl FnOnce() -> T + Send + 'scope,
) -> io::Result<ScopedJoinHandle<'scope, T>> {
    let builder = thread::Builder::new().stack_size(stack_bytes());
    builder.spawn_scoped(scope, || {
        declare_stack_large();
        work()
    })
}
