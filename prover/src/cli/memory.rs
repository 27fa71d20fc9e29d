//! Keeping a search within the memory that the system allows.

use crate::{Outcome, Stop};
use popstar_schema::memory::{Cap, footprint, require_room, when_short};
use popstar_schema::term::Term;
use popstar_schema::{Problem, ReadError};
use std::sync::{Arc, OnceLock};

/// What it takes to start a search, which copies each term with variables in full, and to write and
/// show its answer.
const RULE_BYTES: usize = 8_000;
const COPIED_SYMBOL_BYTES: usize = 130;

pub(crate) fn require_room_to_search(name: &str, problem: &Problem) -> Result<(), ReadError> {
    require_room(name, || {
        let sides = problem.rules().flat_map(|rule| [&rule.lhs, &rule.rhs]);
        let subterms = sides.flat_map(Term::subterms);
        let copied = subterms.filter(|term| !term.is_ground()).count();
        let own = footprint(problem);
        own + COPIED_SYMBOL_BYTES * copied + RULE_BYTES * problem.rules().count()
    })
}

/// Tells whether a search was ended because memory ran short.
pub(crate) struct Shortage(Arc<OnceLock<&'static Cap>>);

/// Under a cap, requests `stop` while there is room left to write the best answer so far.
pub(crate) fn stop_near_the_cap(stop: &Stop) -> Shortage {
    let reached = Arc::new(OnceLock::new());
    let (shortage, stop) = (Shortage(reached.clone()), stop.clone());
    when_short(move |cap| {
        reached.get_or_init(|| cap);
        stop.request();
    });
    shortage
}

impl Shortage {
    /// What to tell the user, if the search for `outcome` was ended for this reason.
    pub(crate) fn remark(&self, outcome: &Outcome) -> Option<String> {
        let cap = self.0.get().filter(|_| outcome.cut_short)?;
        Some(format!(
            "the search ended early, because memory ran short under {cap}"
        ))
    }
}
