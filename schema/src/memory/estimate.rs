//! Refusing a large file from an estimate, which names the file and spares the other files of a run.

use super::caps::{Cap, cap};
use crate::term::Term;
use crate::{Problem, ReadError};
use rustc_hash::FxHashSet;

/// The program, its stacks, and what the allocator holds in reserve.
const BASE_BYTES: usize = 250 << 20;
const TERM_BYTES: usize = 112;
const RULE_BYTES: usize = 64;
/// For the text of a certificate, its XML tree and its terms.
const BYTES_PER_FILE_BYTE: usize = 7;

/// Fails if the file `name` needs more than the cap leaves. `need` is asked only under a cap.
pub fn require_room(name: &str, need: impl FnOnce() -> usize) -> Result<(), ReadError> {
    cap().map_or(Ok(()), |cap| require_within(cap, name, need()))
}

/// Each file fits into 1 GB by itself, but a large certificate may not fit beside a large problem.
pub fn require_room_beside(problem: &Problem, name: &str, bytes: usize) -> Result<(), ReadError> {
    require_room(name, || footprint(problem) + BYTES_PER_FILE_BYTE * bytes)
}

fn require_within(cap: &Cap, name: &str, need: usize) -> Result<(), ReadError> {
    // A tight cap says nothing against a small file, which needs much less than the base.
    if need < BASE_BYTES || BASE_BYTES + need <= cap.bytes {
        return Ok(());
    }
    let need = (BASE_BYTES + need) >> 20;
    let cause = format!("this needs about {need} MiB of memory, above {cap}");
    Err(ReadError::in_file(name, cause).into_unsupported())
}

/// About the memory that a problem takes, with each of its subterms stored once.
pub fn footprint(problem: &Problem) -> usize {
    let mut seen: FxHashSet<&Term> = FxHashSet::default();
    let mut pending = Vec::new();
    for rule in problem.rules() {
        pending.extend([&rule.lhs, &rule.rhs]);
        while let Some(term) = pending.pop() {
            if seen.insert(term) {
                pending.extend(term.args());
            }
        }
    }
    TERM_BYTES * seen.len() + RULE_BYTES * problem.rules().count()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::parse_rules;
    use crate::memory::caps::Kind;

    #[test]
    fn only_a_large_need_above_the_cap_is_refused() {
        let cap = |mebibytes: usize| Cap::new(mebibytes << 20, Kind::AddressSpace);
        let fits = |limit, need: usize| require_within(&cap(limit), "f", need << 20).is_ok();
        assert!(fits(1024, 774) && fits(100, 10));
        assert!(!fits(1024, 775));
    }

    #[test]
    fn a_repeated_subterm_counts_once() {
        let problem = Problem::innermost(parse_rules("x", "f(g(x), g(x)) -> g(x)"), Vec::new());
        assert_eq!(footprint(&problem), 3 * TERM_BYTES + RULE_BYTES);
    }
}
