//! Keeping a search within the memory that the system allows.

use crate::Stop;
use popstar_schema::memory::{cap, footprint, require_room};
use popstar_schema::term::Term;
use popstar_schema::{Problem, ReadError};
use std::thread;
use std::time::Duration;

/// What it takes to start a search, which copies each term with variables in full, and to write and
/// show its answer.
const RULE_BYTES: usize = 8_000;
const COPIED_SYMBOL_BYTES: usize = 130;
pub(crate) const POLL: Duration = Duration::from_millis(5);

pub(crate) fn require_room_to_search(name: &str, problem: &Problem) -> Result<(), ReadError> {
    require_room(name, || {
        let sides = problem.rules().flat_map(|rule| [&rule.lhs, &rule.rhs]);
        let subterms = sides.flat_map(Term::subterms);
        let copied = subterms.filter(|term| !term.is_ground()).count();
        let own = footprint(problem);
        own + COPIED_SYMBOL_BYTES * copied + RULE_BYTES * problem.rules().count()
    })
}

/// Under `ulimit -v`, requests `stop` while there is room left to write the best answer so far.
pub(crate) fn stop_near_the_cap(stop: &Stop) {
    let (Some(cap), stop) = (cap(), stop.clone()) else {
        return;
    };
    let is_near = move |usage: memory_stats::MemoryStats| {
        usage.virtual_mem > cap / 10 * 8 && usage.physical_mem > cap / 4
    };
    let watch = move || {
        while !memory_stats::memory_stats().is_some_and(is_near) {
            thread::sleep(POLL);
        }
        stop.request();
    };
    // A cap that leaves no room for this thread leaves none for a large search either.
    let _ = thread::Builder::new().spawn(watch);
}
