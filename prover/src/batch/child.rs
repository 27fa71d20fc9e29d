//! Starting a worker and waiting for it, however it ends.

use super::Error;
use super::Status;
use super::protocol::{self, Reply, Settings};
use crate::Stop;
use popstar_schema::memory::Postmortem;
use std::io::{self, Read};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, thread};

/// How long after its timeout a worker is taken to hang.
const PATIENCE: Duration = Duration::from_secs(5);
const POLL_INTERVAL: Duration = Duration::from_millis(50);

/// The reply for `file` and the time that it took, or `None` if `stop` came first.
pub(super) fn prove(
    file: &Path,
    settings: &Settings,
    stop: &Stop,
) -> Result<Option<(Reply, Duration)>, Error> {
    let start = Instant::now();
    let deadline = start + settings.timeout + PATIENCE;
    let postmortem = Postmortem::default();
    let child = spawn(file, settings).map_err(Error::Worker)?;
    let reply = supervise(child, &postmortem, || {
        stop.is_requested() || Instant::now() > deadline
    });
    let reply = match reply.map_err(Error::Worker)? {
        Some(reply) => reply,
        None if stop.is_requested() => return Ok(None),
        None => Reply::failure(Status::Timeout, "killed well after its timeout".to_owned()),
    };
    Ok(Some((reply, start.elapsed())))
}

fn spawn(file: &Path, settings: &Settings) -> io::Result<Child> {
    let mut command = Command::new(env::current_exe()?);
    command.arg(protocol::COMMAND);
    command
        .args(settings.each_flag().map(|flag| format!("--{flag}")))
        .arg(file);
    command.env("RUST_BACKTRACE", "0");
    // Ctrl-C at the terminal must not look like a crash.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command.spawn()
}

/// Gives `None` if the child was killed because `must_end` said so.
fn supervise(
    mut child: Child,
    postmortem: &Postmortem,
    must_end: impl Fn() -> bool,
) -> io::Result<Option<Reply>> {
    let _lifeline = child.stdin.take();
    let (stdout, stderr) = (child.stdout.take(), child.stderr.take());
    let (sender, printed) = mpsc::channel();
    thread::spawn(move || sender.send(drain(stdout)));
    let complaints = thread::spawn(move || drain(stderr));
    let output = loop {
        match printed.recv_timeout(POLL_INTERVAL) {
            Err(RecvTimeoutError::Timeout) if must_end() => {
                child.kill()?;
                child.wait()?;
                return Ok(None);
            }
            Err(RecvTimeoutError::Timeout) => {}
            output => break output.unwrap_or_default(),
        }
    };
    let status = child.wait()?;
    let reply = serde_json::from_slice(&output);
    Ok(Some(reply.unwrap_or_else(|_| {
        death(status, &complaints.join().unwrap_or_default(), postmortem)
    })))
}

/// What came through the pipe before it closed or broke.
fn drain(pipe: Option<impl Read>) -> Vec<u8> {
    let mut bytes = Vec::new();
    let _ = pipe.map(|mut pipe| pipe.read_to_end(&mut bytes));
    bytes
}

fn death(status: ExitStatus, complaints: &[u8], postmortem: &Postmortem) -> Reply {
    if status.code() == Some(protocol::PAST_MEMORY_FLAG) {
        return Reply::failure(
            Status::OutOfMemory,
            protocol::PAST_MEMORY_FLAG_MESSAGE.to_owned(),
        );
    }
    let complaints = String::from_utf8_lossy(complaints);
    if let Some(cap) = postmortem.cause(status, Some(&complaints)) {
        return Reply::failure(Status::OutOfMemory, cap.exhausted());
    }
    let mut parts = vec![format!("the prover ended with {status}")];
    parts.extend(complaints.trim().lines().take(2).map(str::to_owned));
    Reply::failure(Status::Crashed, parts.join("; "))
}
