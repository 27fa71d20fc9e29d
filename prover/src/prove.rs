//! From a problem to a checked certificate.

use crate::budget::{Budget, Stop, Stopped};
use crate::steps::Proved;
use crate::strategy::findings::{Best, Findings};
use crate::strategy::{auto, methods};
use crate::{Options, Outcome, Strategy, polytime};
use popstar_schema::term::Rule;
use popstar_schema::{Certificate, Problem, StartTerms, limits};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

/// How often the waiting thread looks for a request to stop.
const POLL_INTERVAL: Duration = Duration::from_millis(10);
/// How far finishing may run past the timeout.
const UNNOTICED: Duration = Duration::from_millis(100);

/// Why there is no answer at all, not even `MAYBE`.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ProveError {
    /// The options or the problem ask for something that popstar does not do.
    #[error("{0}")]
    Unsupported(&'static str),
    /// The system refused the thread that the search runs on.
    #[error("the system has no memory or no thread to spare for the search: {0}")]
    NoThread(String),
    /// The bounds for each function were found, but their certificate is too large to check.
    #[error("the bounds for each function cannot be checked, so ask about fewer functions: {0}")]
    BeyondLimits(String),
    /// The checker refused the prover's certificate, or the search broke down: a bug in popstar.
    #[error("internal error, please report it with the problem: {0}")]
    Internal(String),
}

/// Searches for bounds on the innermost runtime complexity of `problem`, and checks the proof.
pub fn prove(problem: &Problem, options: &Options) -> Result<Outcome, ProveError> {
    refuse_unsupported(problem, options)?;
    let widened = options
        .cpf
        .then(|| with_callees_as_start_symbols(problem))
        .flatten();
    let problem = widened.as_ref().unwrap_or(problem);
    let (mut best, cut_short) = search_in_time(problem, options)?;
    loop {
        let outcome = assemble(problem, options, &best, cut_short);
        match verify(&outcome) {
            Ok(()) => return Ok(outcome),
            Err(Refusal::Wrong(cause)) => {
                return Err(ProveError::Internal(format!(
                    "the certificate failed its check: {cause}"
                )));
            }
            Err(Refusal::BeyondLimits(cause)) if best.functions.is_some() => {
                return Err(ProveError::BeyondLimits(cause));
            }
            // A smaller certificate may yet be checked. One with no bound needs no check.
            Err(Refusal::BeyondLimits(cause)) => match best.upper.take() {
                Some(Proved { bound, .. }) => {
                    best.obstacles = vec![format!(
                        "a proof of {bound} was found, but cannot be checked: {cause}"
                    )];
                }
                None => best.lower = None,
            },
        }
    }
}

/// CPF has dependency tuples only where every function is a start symbol. The upper bound for
/// more start symbols implies the one that was asked for.
fn with_callees_as_start_symbols(problem: &Problem) -> Option<Problem> {
    let reached = problem.symbols_reached_from(problem.chosen_start_symbols()?.iter().copied());
    let mut functions = problem.default_signature().defined;
    functions.retain(|function| reached.contains(function));
    let names = functions.iter().map(|function| function.name());
    problem.clone().with_start_symbols(names).ok()
}

fn assemble(problem: &Problem, options: &Options, best: &Best, cut_short: bool) -> Outcome {
    let claim = best.answer();
    let sorting = options.polytime.then(|| polytime::search(problem, claim));
    let certificate = Certificate {
        problem: problem.clone(),
        claim,
        upper: match &best.functions {
            Some(functions) => functions.proof.clone(),
            None => best.upper.as_ref().map(|proved| proved.step.clone()),
        },
        functions: (best.functions.as_ref()).map_or(Vec::new(), |it| it.claims.clone()),
        lower: best.lower.as_ref().map(|(_, proof)| proof.clone()),
        polytime: sorting
            .as_ref()
            .and_then(|sorting| sorting.as_ref().ok().cloned()),
    };
    Outcome {
        xml: certificate.to_xml(),
        certificate,
        obstacles: if claim.upper.is_none() {
            best.obstacles.clone()
        } else {
            Vec::new()
        },
        polytime_obstacle: sorting
            .and_then(Result::err)
            .map(|culprit| culprit.to_string()),
        function_obstacles: (best.functions.as_ref())
            .map(|it| it.obstacles.clone())
            .unwrap_or_default(),
        cut_short,
    }
}

fn refuse_unsupported(problem: &Problem, options: &Options) -> Result<(), ProveError> {
    let refusal = if problem.strategy != popstar_schema::Strategy::Innermost
        || (problem.start_terms != StartTerms::Basic(None)
            && problem.chosen_start_symbols().is_none())
    {
        "only innermost runtime complexity, from all basic terms of some functions, can be proved"
    } else if options.cpf && options.strategy != Strategy::Auto {
        "plain CPF has no step for the strategies direct, widp and widg"
    } else if options.each_function && (options.cpf || options.strategy != Strategy::Auto) {
        "a bound for each function needs the default strategy, and more than plain CPF"
    } else if options.each_function && problem.rules().any(|rule| rule.lhs.root().is_none()) {
        "a rule with a variable as its left side belongs to no function"
    } else if options.cpf && options.polytime {
        "plain CPF cannot claim polytime computability"
    } else {
        return Ok(());
    };
    Err(ProveError::Unsupported(refusal))
}

/// The search runs on a thread of its own, so that the answer is on time even while the search is
/// inside one long operation. That thread ends at its next look at the budget.
fn search_in_time(problem: &Problem, options: &Options) -> Result<(Best, bool), ProveError> {
    let (start, time_to_finish) = (Instant::now(), Stop::default());
    let budget = Budget::until(start.checked_add(options.timeout))
        .or_until(&options.stop)
        .or_until(&time_to_finish);
    let findings = Arc::new(Findings::new(options));
    let (sender, ended) = mpsc::channel();
    let search = {
        let (problem, options, budget, findings) = (
            problem.clone(),
            options.clone(),
            budget.clone(),
            findings.clone(),
        );
        move || {
            sender.send(match options.strategy {
                Strategy::Auto => auto::search(&problem, &options, &budget, &findings),
                method => methods::search(&problem, method, &options.orders, &budget, &findings),
            })
        }
    };
    let thread = std::thread::Builder::new().stack_size(limits::stack_bytes());
    thread
        .spawn(search)
        .map_err(|error| ProveError::NoThread(error.to_string()))?;
    let symbols = problem.rules().map(Rule::size).sum();
    let end = loop {
        let finishing = findings.finishing_time(symbols);
        let reserve = finishing.saturating_sub(UNNOTICED).min(options.timeout / 2);
        if start.elapsed() + reserve > options.timeout {
            time_to_finish.request();
        }
        match ended.recv_timeout(POLL_INTERVAL) {
            Ok(end) => break end,
            Err(mpsc::RecvTimeoutError::Timeout) if budget.check().is_ok() => {}
            Err(mpsc::RecvTimeoutError::Timeout) => break Err(Stopped),
            Err(mpsc::RecvTimeoutError::Disconnected) => {
                return Err(ProveError::Internal("the search broke down".into()));
            }
        }
    };
    Ok((findings.take(), end.is_err()))
}

enum Refusal {
    Wrong(String),
    BeyondLimits(String),
}

impl Refusal {
    fn new(is_unsupported: bool, cause: impl ToString) -> Self {
        let kind = if is_unsupported {
            Self::BeyondLimits
        } else {
            Self::Wrong
        };
        kind(cause.to_string())
    }
}

/// Checks the very bytes that the user will get.
fn verify(outcome: &Outcome) -> Result<(), Refusal> {
    if !outcome.proves_a_bound() {
        return Ok(());
    }
    let certificate = Certificate::read("certificate", outcome.xml.as_bytes())
        .map_err(|error| Refusal::new(error.is_unsupported(), error.cause()))?;
    popstar_check::check(&certificate)
        .map(drop)
        .map_err(|failure| Refusal::new(failure.is_unsupported(), failure))
}
