//! Sorts, for the claim of polytime computability.

use crate::term::{Printable, Symbol};
use std::fmt::{self, Display, Formatter};

/// A simple sorted signature.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sorting {
    /// Every sort with its rank.
    pub ranks: Vec<(String, u32)>,
    pub symbols: Vec<SymbolSort>,
}

/// The type of one symbol.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SymbolSort {
    pub symbol: Symbol,
    pub args: Vec<String>,
    pub result: String,
}

/// `cons : Nat * List -> List`
impl Display for SymbolSort {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{} : ", self.symbol)?;
        if !self.args.is_empty() {
            write!(f, "{} -> ", Printable(&self.args.join(" * ")))?;
        }
        Printable(&self.result).fmt(f)
    }
}
