//! Fitting reading, searching and checking into one timeout.

use super::{Error, memory};
use popstar_schema::input::Question;
use popstar_schema::{Problem, Warning, files};
use std::path::Path;
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

/// How far past the deadline a run plans to end. The promise is 0.2 s.
const GRACE: Duration = Duration::from_millis(100);
/// Writing, checking and showing a proof take about this many times as long as parsing its problem.
const FINISHING_FACTOR: u32 = 6;

/// Reads the problem, and gives its warnings and the time that a search may take if all is to end
/// by `deadline`.
pub(crate) fn read_before(
    deadline: Instant,
    file: &Path,
    question: &Question,
) -> Result<(Problem, Vec<Warning>, Duration), Error> {
    let bytes = if file != Path::new("-") && file.is_file() {
        files::read(file)?
    } else {
        read_stream(deadline + GRACE, file)?
    };
    let parsing = Instant::now();
    let problem = question.read(&files::name_of(file), &bytes)?;
    drop(bytes);
    memory::require_room_to_search(&files::name_of(file), &problem)?;
    let reserve = (parsing.elapsed() * FINISHING_FACTOR).saturating_sub(GRACE);
    let warnings = problem.warnings();
    let left = deadline.saturating_duration_since(Instant::now());
    Ok((problem, warnings, left.saturating_sub(reserve)))
}

/// A pipe may stay open for ever.
fn read_stream(deadline: Instant, file: &Path) -> Result<Vec<u8>, Error> {
    let (sender, receiver) = mpsc::channel();
    let path = file.to_owned();
    thread::spawn(move || sender.send(files::read(&path)));
    let patience = deadline
        .saturating_duration_since(Instant::now())
        .max(GRACE);
    match receiver.recv_timeout(patience) {
        Ok(bytes) => Ok(bytes?),
        Err(_) => Err(Error::in_file(
            file,
            "the input did not end within the timeout",
        )),
    }
}
