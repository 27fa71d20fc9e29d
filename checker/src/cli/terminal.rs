//! Standard output and standard error.

use serde::Serialize;
use std::io::{self, ErrorKind, Write};

/// Prints text whose colours are dropped for pipes and under `NO_COLOR`.
pub fn print_styled(text: &str) -> io::Result<()> {
    write(anstream::stdout(), text.as_bytes())
}

pub fn print(bytes: &[u8]) -> io::Result<()> {
    write(io::stdout(), bytes)
}

pub fn print_json(value: &impl Serialize) -> io::Result<()> {
    print((serde_json::to_string_pretty(value)? + "\n").as_bytes())
}

pub fn warn(message: String) {
    // A warning that cannot be shown must not change the exit code.
    let _ = writeln!(io::stderr(), "warning: {message}");
}

/// A reader that has seen enough, such as `head`, must not change the exit code.
fn write(mut stream: impl Write, bytes: &[u8]) -> io::Result<()> {
    match stream.write_all(bytes).and_then(|()| stream.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}
