//! The strict rules are counted in two parts (Zankl and Korp, *Modular Complexity Analysis via
//! Relative Complexity*, 2010).
//!
//! ```text
//! ⊢ S₁/(W ∪ S₂) : f      ⊢ S₂/(W ∪ S₁) : g
//! ────────────────────────────────────────
//! ⊢ (S₁ ∪ S₂)/W : f + g
//! ```
//!
//! **Reason.** All three problems have the same derivations, and #S = #S₁ + #S₂. The second proof
//! may rely on the first, so S₁ joins K there. The converse would be circular.
//!
//! **Example.**
//!
//! ```text
//! S₁:  f(s(x)) → f(x)      S₂:  f(0) → 0
//! The first rule applies O(n) times while the second is free, and the second O(1) times.
//! The cost is O(n + 1).
//! ```

use super::Inference;
use crate::meter::Meter;
use crate::state::State;
use crate::violation::Result;
use popstar_schema::term::Rule;

pub(super) fn check(rules: &[Rule], state: State, meter: &Meter) -> Result<Inference> {
    let counted = state.select_strict(rules)?;
    let (mut first, mut second) = (state.fork(meter)?, state);
    second.settle(&counted);
    first.weaken(&second.strict);
    Ok(Inference::sum(vec![first, second]))
}
