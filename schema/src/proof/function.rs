//! A claim about one function.

use super::LowerProof;
use crate::Answer;
use crate::term::Symbol;

/// Bounds for the start terms that call `function`. The certificate's one proof of upper bounds
/// serves all such claims.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FunctionClaim {
    pub function: Symbol,
    pub claim: Answer,
    /// It is about the rules that the function reaches.
    pub lower: Option<LowerProof>,
}
