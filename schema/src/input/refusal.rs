//! The kinds of rewriting that are out of scope, by the names under which every format refuses them.

pub(super) const CONDITIONS: &str = "conditional rules (rules with conditions) are not supported";
pub(super) const CONSTRAINTS: &str =
    "integer constraints, built-in arithmetic and other logical constraints are not supported";
pub(super) const EQUATIONS: &str = "equations (rewriting modulo a theory) are not supported";
pub(super) const HIGHER_ORDER: &str = "higher-order rules are not supported";
pub(super) const INFEASIBILITY: &str =
    "infeasibility problems, which ask about conditions, are not supported";
pub(super) const PROBABILITIES: &str = "probabilistic rules are not supported";
pub(super) const SEVERAL_SYSTEMS: &str =
    "problems about several systems, such as commutation, are not supported";
