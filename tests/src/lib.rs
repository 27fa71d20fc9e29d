//! Helpers for the end-to-end tests: the two binaries, and the files to run them on.
//!
//! ```text
//! let proof = popstar().args(["prove", "fixtures/cases/polynomial/bits.ari", "-o", "-"]).run();
//! let verdict = popstar_check().arg("-").run_with_input(&proof.stdout).exits(0);
//! assert_eq!(verdict.first_line(), "CERTIFIED");
//! ```

mod binaries;
mod browser;
mod files;
mod run;

pub use binaries::{binary, capped, popstar, popstar_check};
pub use browser::rendered;
pub use files::{Scratch, corpus, files_under, fixture, has_tool, root};
pub use run::{Finished, Run, signal, wait_for};
