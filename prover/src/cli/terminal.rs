//! The standard streams and signals.

use super::{Error, Exit};
use crate::Stop;
use anstyle::{AnsiColor, Style};
use popstar_schema::memory::is_supervised;
use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

/// Writes a result. A reader that has seen enough, such as `head`, is no failure.
pub(crate) fn print(text: &str) -> Result<(), Error> {
    let mut stdout = io::stdout().lock();
    match stdout
        .write_all(text.as_bytes())
        .and_then(|()| stdout.flush())
    {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => Err(Error::Write {
            target: "to standard output".to_owned(),
            cause,
        }),
        _ => Ok(()),
    }
}

/// Writes a line to standard error. If that fails, nowhere is left to say so.
pub(crate) fn note(message: impl Display) {
    let _ = writeln!(anstream::stderr(), "{message}");
}

pub(crate) fn warn(message: impl Display) {
    const LABEL: Style = AnsiColor::Yellow.on_default().bold();
    note(format!("{LABEL}warning:{LABEL:#} {message}"));
}

pub(crate) fn complain(message: impl Display) {
    const LABEL: Style = AnsiColor::Red.on_default().bold();
    note(format!("{LABEL}error:{LABEL:#} {message}"));
}

/// Makes the first Ctrl-C request `stop`, and the second end the process.
pub(crate) fn stop_on_interrupt(stop: &Stop) {
    let stop = stop.clone();
    if is_supervised() {
        // One Ctrl-C may come twice, from the terminal and from the supervisor, which does the counting.
        let _ = ctrlc::set_handler(move || stop.request());
    } else {
        on_first_interrupt(move || stop.request());
    }
}

/// Makes the first Ctrl-C call `react`, and the second end the process.
pub(super) fn on_first_interrupt(react: impl Fn() + Send + 'static) {
    let mut is_second = false;
    // Without the handler, Ctrl-C keeps its usual meaning.
    let _ = ctrlc::set_handler(move || {
        if std::mem::replace(&mut is_second, true) {
            std::process::exit(Exit::Interrupted as i32);
        }
        react();
    });
}

/// Makes a write past `ulimit -f` an error like that of a full disk, and not the end of the process.
/// Threads inherit this.
pub(crate) fn survive_size_limit() {
    #[cfg(unix)]
    let _ = nix::sys::signal::SigSet::from(nix::sys::signal::SIGXFSZ).thread_block();
}
