//! What a search gives to its caller.

use crate::strategy::ledger::Obstacle;
use popstar_check::{Formula, check_with_formulas};
use popstar_schema::proof::{FunctionClaim, Step};
use popstar_schema::term::{Map, Symbol};
use popstar_schema::{Answer, Certificate, UpperBound, Warning};

/// A checked answer with its certificate.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub(crate) certificate: Certificate,
    pub(crate) xml: String,
    /// What stood in the way, if there is no upper bound.
    pub(crate) obstacles: Vec<String>,
    /// The same for single functions, if each was asked about.
    pub(crate) function_obstacles: Map<Symbol, Obstacle>,
    /// Why polytime computability is not claimed, if it was asked for.
    pub(crate) polytime_obstacle: Option<String>,
    /// Whether the timeout or a stop request cut the search short.
    pub(crate) cut_short: bool,
}

/// One step in the proof of an upper bound.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProofStep {
    /// The place in the tree of steps: `1` is the root, and `1.2` proves its second sub-problem.
    pub path: String,
    /// The technique, such as `dependency tuples`.
    pub title: &'static str,
    /// What this step and those below it prove. Late steps of a very large proof have none.
    pub bound: Option<UpperBound>,
}

/// What the calls of one function cost.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FunctionBounds {
    /// The function's name.
    pub function: String,
    /// The certified bounds.
    pub answer: Answer,
    /// What stood in the way of an upper bound, in words, if that is known.
    pub obstacle: Option<String>,
}

impl Outcome {
    /// The bounds that were proved.
    pub fn answer(&self) -> Answer {
        self.certificate.claim
    }

    /// The likely slips in the problem, which may have made the answer too low.
    pub fn warnings(&self) -> Vec<Warning> {
        self.certificate.problem.warnings()
    }

    /// What stood in the way, in words, if there is no upper bound.
    pub fn obstacles(&self) -> &[String] {
        &self.obstacles
    }

    /// Whether the timeout or a [`Stop`](crate::Stop) ended the search, so that more time may give
    /// a better answer.
    pub fn was_cut_short(&self) -> bool {
        self.cut_short
    }

    /// The steps that prove the upper bound, each before those below it. Each call runs the
    /// checker, for their bounds. If only some [functions](Self::functions) have an upper bound, the
    /// steps are about those.
    pub fn steps(&self) -> Vec<ProofStep> {
        let mut traced = popstar_check::trace(&self.certificate).steps.into_iter();
        let root = self.certificate.upper.iter();
        let mut pending: Vec<(String, &Step)> = root.map(|step| ("1".to_owned(), step)).collect();
        let mut steps = Vec::new();
        while let Some((path, step)) = pending.pop() {
            let children = step.children().into_iter().enumerate().rev();
            pending.extend(children.map(|(index, child)| (format!("{path}.{}", index + 1), child)));
            steps.push(ProofStep {
                path,
                title: step.title(),
                bound: traced.next().and_then(|traced| traced.bound),
            });
        }
        steps
    }

    /// The bounds of each start symbol, in the order of the rules, if
    /// [`Options::each_function`](crate::Options::each_function) asked for them.
    pub fn functions(&self) -> Vec<FunctionBounds> {
        let bounds = |it: &FunctionClaim| FunctionBounds {
            function: it.function.to_string(),
            answer: it.claim,
            obstacle: self.obstacle_of(it.function),
        };
        self.certificate.functions.iter().map(bounds).collect()
    }

    pub(crate) fn obstacle_of(&self, function: Symbol) -> Option<String> {
        self.function_obstacles.get(&function).map(|it| match it {
            Obstacle::Own(cause) => cause.clone(),
            Obstacle::Callee(callee) => format!("it calls {callee}, which has no upper bound"),
        })
    }

    /// Whether the problem or some function has a bound.
    pub(crate) fn proves_a_bound(&self) -> bool {
        let of_functions = self.certificate.functions.iter().map(|it| it.claim);
        of_functions
            .chain([self.answer()])
            .any(|it| it != Answer::default())
    }

    /// A bound with its constants for each function that contracts bound. Each call
    /// runs the checker.
    pub fn formulas(&self) -> Vec<Formula> {
        check_with_formulas(&self.certificate).map_or(Vec::new(), |(_, formulas)| formulas)
    }

    /// The certificate as XML. For `MAYBE` it holds the problem and no proof.
    pub fn certificate_xml(&self) -> &str {
        &self.xml
    }
}
