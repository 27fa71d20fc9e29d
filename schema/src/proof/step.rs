//! The tree of steps that proves an upper bound.

use super::contracts::Contracts;
use super::{Interpretation, MatchBounds, PathOrder, Ranking, WeakInnermostPairs};
use crate::term::{Position, Rule, Symbol, Term};

/// One step with the proofs of its sub-problems. A step states no degree: the checker computes
/// degrees from the leaves up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    // The steps of CPF. `RuleShifting` is one only with an interpretation as its order.
    /// No strict rule is left.
    Empty,
    RuleShifting {
        order: Order,
        shifted: Vec<Rule>,
        usable: Option<Vec<Rule>>,
        next: Box<Step>,
    },
    UsableRules {
        removed: Vec<Rule>,
        next: Box<Step>,
    },
    NonApplicableRules {
        removed: Vec<Rule>,
        next: Box<Step>,
    },
    /// `first` bounds the steps with `rules`, and `second` those with the other strict rules.
    Split {
        rules: Vec<Rule>,
        first: Box<Step>,
        second: Box<Step>,
    },
    DependencyTuples {
        /// The symbols that have rules but are no start symbols. Plain CPF allows none.
        inner: Vec<Symbol>,
        pairs: Pairs,
        next: Box<Step>,
    },
    WeakDependencyPairs {
        compounds: Vec<Symbol>,
        pairs: Pairs,
        next: Box<Step>,
    },
    MatchBounds(MatchBounds),
    RelativeMatchBounds {
        bounds: MatchBounds,
        shifted: Vec<Rule>,
        next: Box<Step>,
    },

    // The methods of the POP* paper.
    /// A path order orients every rule.
    Direct(PathOrder),
    WeakInnermostPairs(WeakInnermostPairs),

    /// Inequalities between the arguments, results and costs of calls bound every function.
    Contracts(Contracts),
    /// Each module bounds some functions, with only the rules that they reach. A dispatcher calls
    /// only functions that are bounded before it, and only on constructor terms.
    Modules {
        modules: Vec<Module>,
        dispatchers: Vec<Symbol>,
    },

    // Steps on the graph of dependency tuples.
    Unreachable {
        removed: Vec<Rule>,
        next: Box<Step>,
    },
    WeakSuffix {
        removed: Vec<Rule>,
        next: Box<Step>,
    },
    /// Tuples without predecessors that pass on no large argument.
    Heads {
        removed: Vec<Rule>,
        next: Box<Step>,
    },
    /// Each tuple is replaced by one without the calls that have no successor.
    SimplifyRightSides {
        simplified: Vec<(Rule, Rule)>,
        next: Box<Step>,
    },
    /// The predecessors of `estimated` become strict in their place.
    PredecessorEstimation {
        estimated: Vec<Rule>,
        next: Box<Step>,
    },
    /// Each tuple in turn has only predecessors whose bound is known, and becomes weak and known.
    KnowledgePropagation {
        propagated: Vec<Rule>,
        next: Box<Step>,
    },
    /// The graph has no cycle.
    Acyclic,
    /// Every path through the graph of components lies within the tuples of some branch.
    Paths {
        branches: Vec<(Vec<Rule>, Step)>,
    },
    /// `lower_tuples` are closed under successors. The degrees of the two proofs add.
    Decomposition {
        lower_tuples: Vec<Rule>,
        upper: Box<Step>,
        lower: Box<Step>,
    },

    /// The tuples of `cut` divide every derivation into phases. The degrees of the two proofs add.
    Phases {
        cut: Vec<Rule>,
        upper: Box<Step>,
        lower: Box<Step>,
    },

    /// A linear ranking function pays for the `shifted` tuples.
    Ranking {
        ranking: Ranking,
        shifted: Vec<Rule>,
        next: Box<Step>,
    },
    WeightGap {
        interpretation: Interpretation,
        shifted: Vec<Rule>,
        next: Box<Step>,
    },
    /// Replaces one tuple by tuples that cover all its uses.
    Transformation {
        kind: Transformation,
        tuple: Rule,
        replacements: Vec<Rule>,
        next: Box<Step>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Module {
    pub functions: Vec<Symbol>,
    pub proof: Step,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Order {
    Interpretation(Interpretation),
    Path(PathOrder),
}

/// The dependency tuples or pairs of a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pairs {
    pub strict: Vec<PairedRule>,
    pub weak: Vec<PairedRule>,
    /// Terms whose instances stop being normal forms.
    pub innermost_lhss: Vec<Term>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PairedRule {
    pub rule: Rule,
    pub pair: Rule,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Transformation {
    /// One narrowing step anywhere in one call of the right side.
    Narrowing { call: usize },
    /// A case for each rule that may rewrite the subterm at `position` of `call`, and
    /// one with the constant `stuck` in its place for when none does.
    Inlining {
        call: usize,
        position: Position,
        stuck: Option<Symbol>,
    },
    /// A case for each call of the tuple. `start_symbol` is the fresh root of the copy that
    /// serves start terms.
    Instantiation { start_symbol: Option<Symbol> },
}

/// The pattern of the steps that have exactly one sub-problem.
macro_rules! with_one_child {
    ($next:ident) => {
        Step::RuleShifting { next: $next, .. }
            | Step::UsableRules { next: $next, .. }
            | Step::NonApplicableRules { next: $next, .. }
            | Step::DependencyTuples { next: $next, .. }
            | Step::WeakDependencyPairs { next: $next, .. }
            | Step::RelativeMatchBounds { next: $next, .. }
            | Step::Unreachable { next: $next, .. }
            | Step::WeakSuffix { next: $next, .. }
            | Step::Heads { next: $next, .. }
            | Step::SimplifyRightSides { next: $next, .. }
            | Step::PredecessorEstimation { next: $next, .. }
            | Step::KnowledgePropagation { next: $next, .. }
            | Step::Ranking { next: $next, .. }
            | Step::WeightGap { next: $next, .. }
            | Step::Transformation { next: $next, .. }
    };
}

impl Step {
    /// The step's name in verdicts and reports. Users' scripts read it, so it never changes.
    pub fn title(&self) -> &'static str {
        match self {
            Self::Empty => "no strict rules",
            Self::RuleShifting { .. } => "rule shifting",
            Self::UsableRules { .. } => "usable rules",
            Self::NonApplicableRules { .. } => "non-applicable rules",
            Self::Split { .. } => "split",
            Self::DependencyTuples { .. } => "dependency tuples",
            Self::WeakDependencyPairs { .. } => "weak dependency pairs",
            Self::MatchBounds(_) => "match-bounds",
            Self::RelativeMatchBounds { .. } => "relative match-bounds",
            Self::Direct(_) => "path order",
            Self::WeakInnermostPairs(_) => "weak innermost pairs",
            Self::Contracts(_) => "contracts",
            Self::Modules { .. } => "modules",
            Self::Unreachable { .. } => "unreachable tuples",
            Self::WeakSuffix { .. } => "weak suffix",
            Self::Heads { .. } => "heads",
            Self::SimplifyRightSides { .. } => "simplify right sides",
            Self::PredecessorEstimation { .. } => "predecessor estimation",
            Self::KnowledgePropagation { .. } => "knowledge propagation",
            Self::Acyclic => "acyclic graph",
            Self::Paths { .. } => "paths",
            Self::Decomposition { .. } => "decomposition",
            Self::Phases { .. } => "phases",
            Self::Ranking { .. } => "ranking functions",
            Self::WeightGap { .. } => "weight gap",
            Self::Transformation { kind, .. } => match kind {
                Transformation::Narrowing { .. } => "narrowing",
                Transformation::Inlining { .. } => "inlining",
                Transformation::Instantiation { .. } => "instantiation",
            },
        }
    }

    /// The proofs of this step's sub-problems, in order.
    pub fn children(&self) -> Vec<&Step> {
        match self {
            Self::Empty
            | Self::MatchBounds(_)
            | Self::Direct(_)
            | Self::WeakInnermostPairs(_)
            | Self::Contracts(_)
            | Self::Acyclic => Vec::new(),
            with_one_child!(next) => vec![next],
            Self::Split { first, second, .. } => vec![first, second],
            Self::Decomposition { upper, lower, .. } | Self::Phases { upper, lower, .. } => {
                vec![upper, lower]
            }
            Self::Modules { modules, .. } => modules.iter().map(|it| &it.proof).collect(),
            Self::Paths { branches } => branches.iter().map(|(_, proof)| proof).collect(),
        }
    }

    /// The number of steps in this proof.
    pub fn count(&self) -> usize {
        let (mut count, mut pending) = (0, vec![self]);
        while let Some(step) = pending.pop() {
            count += 1;
            pending.extend(step.children());
        }
        count
    }

    /// The number of steps on the longest branch.
    pub fn depth(&self) -> usize {
        1 + self
            .children()
            .into_iter()
            .map(Step::depth)
            .max()
            .unwrap_or(0)
    }

    /// The proof of the only sub-problem, if the step has exactly one.
    pub fn next_mut(&mut self) -> Option<&mut Step> {
        match self {
            with_one_child!(next) => Some(next),
            _ => None,
        }
    }
}
