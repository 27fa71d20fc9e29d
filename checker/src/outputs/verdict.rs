//! The verdict on one file: its proof, its problem and its answer line taken together.

use super::budget;
use itertools::Itertools;
use popstar_check::{Failure, Formula, FunctionRow, Overrun};
use popstar_check::{check_problem, check_with_formulas, function_rows, overruns, remarks};
use popstar_schema::certificate_xml::{Overrides, read_output};
use popstar_schema::input::{CostBudget, StartNames};
use popstar_schema::{Answer, Certificate, Problem, ReadError, StartTerms, StatedAnswer, Strategy};
use std::fmt::{self, Display, Formatter};

/// A reason may quote a rule of many thousand symbols.
const LONGEST_LINE: usize = 500;

#[derive(Clone)]
pub enum Verdict {
    Certified(Proved),
    Rejected(String),
    OtherProblem(String),
    /// The proof is correct, and does not show that these functions keep to their budget.
    OverBudget(String, Vec<Overrun>),
    /// The checker cannot decide.
    Undecided(String),
    Unreadable(ReadError),
}

#[derive(Clone)]
pub struct Proved {
    pub claim: Answer,
    /// The claim, or more.
    pub answer: Answer,
    pub question: String,
    /// The type of each symbol, if polytime computability is certified.
    pub polytime: Option<Vec<String>>,
    pub remarks: Vec<String>,
    pub formulas: Vec<Formula>,
    pub functions: Vec<FunctionRow>,
}

/// The three verdicts of CeTA.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Certified,
    Rejected,
    Unsupported,
}

impl Outcome {
    pub fn word(self) -> &'static str {
        match self {
            Self::Certified => "CERTIFIED",
            Self::Rejected => "REJECTED",
            Self::Unsupported => "UNSUPPORTED",
        }
    }
}

/// Judges a certificate, and the answer line before it if there is one. Without a `problem`, `start`
/// applies to the certificate's own.
pub fn of_output(
    name: &str,
    bytes: &[u8],
    overrides: &Overrides,
    problem: Option<&Problem>,
    start: &StartNames,
    budget: Option<&CostBudget>,
) -> Verdict {
    let output = match read_output(name, bytes, overrides) {
        Ok(output) => output,
        Err(error) => return Verdict::Unreadable(error),
    };
    let own = (problem.is_none() && !start.is_empty())
        .then(|| start.impose(name, output.certificate.problem.clone()));
    let own = match own.transpose() {
        Ok(own) => own,
        Err(error) => return Verdict::Unreadable(error),
    };
    let problem = problem.or(own.as_ref());
    let asked = problem.unwrap_or(output.certificate.problem());
    let allowances = match budget.map(|it| it.allowances(asked)).transpose() {
        Ok(allowances) => allowances.unwrap_or_default(),
        Err(error) => return Verdict::Unreadable(error),
    };
    match (
        of_certificate(&output.certificate, problem),
        output.answer_line,
    ) {
        (Verdict::Certified(Proved { answer, .. }), Some(line))
            if !StatedAnswer::from(answer).implies(line) =>
        {
            Verdict::Rejected(format!(
                "the answer line says {line}, but the proof gives only {answer}"
            ))
        }
        (Verdict::Certified(proved), _) => match overruns(&proved.functions, &allowances) {
            none if none.is_empty() => Verdict::Certified(proved),
            some => Verdict::OverBudget(budget::reason(&some, !proved.functions.is_empty()), some),
        },
        (verdict, _) => verdict,
    }
}

pub fn of_certificate(certificate: &Certificate, problem: Option<&Problem>) -> Verdict {
    if let Some(Err(failure)) = problem.map(|problem| check_problem(certificate, problem)) {
        return failed(&failure, Verdict::OtherProblem);
    }
    match check_with_formulas(certificate) {
        Ok((verified, formulas)) => Verdict::Certified(Proved {
            claim: verified.claim,
            answer: verified.proved,
            question: question(problem.unwrap_or(certificate.problem())),
            polytime: (certificate.polytime.as_ref())
                .filter(|_| verified.polytime)
                .map(|sorting| sorting.symbols.iter().map(ToString::to_string).collect()),
            remarks: remarks(certificate),
            functions: function_rows(certificate, &formulas),
            formulas,
        }),
        Err(failure) => failed(&failure, Verdict::Rejected),
    }
}

fn failed(failure: &Failure, wrong: fn(String) -> Verdict) -> Verdict {
    let verdict = if failure.is_unsupported() {
        Verdict::Undecided
    } else {
        wrong
    };
    verdict(failure.to_string())
}

/// A certificate chooses its own question, so a bound means little without it.
fn question(problem: &Problem) -> String {
    let strategy = match problem.strategy {
        Strategy::Innermost => "innermost",
        Strategy::Full => "full",
    };
    let (measure, has_own_symbols) = match &problem.start_terms {
        StartTerms::Basic(signature) => ("runtime", signature.is_some()),
        StartTerms::All(signature) => ("derivational", signature.is_some()),
    };
    let start = match problem.chosen_start_symbols() {
        Some(symbols) => format!(" of calls of {}", symbols.iter().format(", ")),
        None if has_own_symbols => " over the start symbols that the certificate lists".to_owned(),
        None => String::new(),
    };
    format!("{strategy} {measure} complexity{start}")
}

impl Verdict {
    pub fn outcome(&self) -> Outcome {
        match self {
            Self::Certified(_) => Outcome::Certified,
            Self::Rejected(_) | Self::OtherProblem(_) | Self::OverBudget(..) => Outcome::Rejected,
            Self::Undecided(_) | Self::Unreadable(_) => Outcome::Unsupported,
        }
    }

    pub fn one_line(&self) -> String {
        match self {
            Self::Unreadable(error) => format!("{error:#}"),
            _ => {
                let text = self.to_string().replace('\n', "; ");
                match text.char_indices().nth(LONGEST_LINE) {
                    Some((end, _)) => format!("{}...", &text[..end]),
                    None => text,
                }
            }
        }
    }
}

impl Display for Verdict {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Certified(proved) => write!(f, "{proved}"),
            Self::Rejected(reason)
            | Self::OtherProblem(reason)
            | Self::OverBudget(reason, _)
            | Self::Undecided(reason) => f.write_str(reason),
            Self::Unreadable(error) => write!(f, "{error}"),
        }
    }
}

impl Display for Proved {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{} for {}", self.claim, self.question)?;
        if self.answer != self.claim {
            write!(f, "\nthe proof even gives {}", self.answer)?;
        }
        if let Some(types) = &self.polytime {
            let claim = "the functions are computable in polynomial time on well-sorted values";
            write!(
                f,
                "\npolytime: {claim}, with the sorts {}",
                types.join(", ")
            )?;
        }
        (self.remarks.iter()).try_for_each(|remark| write!(f, "\nremark: {remark}"))
    }
}
