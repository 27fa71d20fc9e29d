//! A complexity problem, as a file or a certificate states it.

use crate::origin::Origin;
use crate::proof::SymbolSort;
use crate::term::{Rule, Set, Symbol};

/// A term rewrite system, with the strategy and the start terms whose cost is in question.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// The rules whose steps are counted.
    #[doc(hidden)]
    pub strict: Vec<Rule>,
    /// The cost-free rules.
    #[doc(hidden)]
    pub weak: Vec<Rule>,
    #[doc(hidden)]
    pub strategy: Strategy,
    #[doc(hidden)]
    pub start_terms: StartTerms,
    /// The sorts that a many-sorted file declares; empty for any other.
    #[doc(hidden)]
    pub declared_sorts: Vec<SymbolSort>,
    #[doc(hidden)]
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    Innermost,
    Full,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StartTerms {
    /// Runtime complexity. `None` stands for [`Problem::default_signature`].
    Basic(Option<StartSignature>),
    /// Derivational complexity. `None` stands for all symbols of the rules.
    All(Option<Set<Symbol>>),
}

/// A basic term has its root in `defined` and only `constructors` below.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StartSignature {
    pub constructors: Set<Symbol>,
    pub defined: Set<Symbol>,
}

#[doc(hidden)]
impl Problem {
    /// The innermost runtime complexity problem of these rules.
    pub fn innermost(strict: Vec<Rule>, weak: Vec<Rule>) -> Self {
        Self {
            strict,
            weak,
            strategy: Strategy::Innermost,
            start_terms: StartTerms::Basic(None),
            declared_sorts: Vec::new(),
            origin: Origin::default(),
        }
    }

    /// The strict rules, then the weak ones.
    pub fn rules(&self) -> impl Iterator<Item = &Rule> + Clone {
        self.strict.iter().chain(&self.weak)
    }

    /// The roots of left-hand sides are defined; all other symbols are constructors.
    pub fn default_signature(&self) -> StartSignature {
        let defined: Set<Symbol> = self.rules().filter_map(|rule| rule.lhs.root()).collect();
        let symbols = self.rules().flat_map(Rule::symbols);
        let constructors = symbols.filter(|symbol| !defined.contains(symbol)).collect();
        StartSignature {
            constructors,
            defined,
        }
    }
}
