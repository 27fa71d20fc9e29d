//! The answer in plain words: what the bounds mean, which function costs most, and on which input.

use crate::document::{Item, Line, Section};
use crate::lower::words::{WorstInput, worst_input};
use itertools::Itertools;
use popstar_check::Formula;
use popstar_schema::proof::notation::legend;
use popstar_schema::{Answer, Certificate, LowerBound, UpperBound};
use std::cmp::Reverse;

pub(super) const TITLE: &str = "Summary";
const FORMULAS_SHOWN: usize = 8;
const NAMES_SHOWN: usize = 5;

/// For a certified claim about innermost runtime complexity.
pub(super) fn section(certificate: &Certificate, formulas: &[Formula]) -> Section {
    let mut section = Section::new(TITLE);
    if let Some(symbols) = certificate.problem.chosen_start_symbols() {
        let line = Line::from("This is only about the calls of ");
        section.say(line.code(some_of(symbols.iter())).prose("."));
    }
    section.say(meaning(certificate.claim));
    let claims = certificate.functions.iter();
    let bounded = claims.filter(|it| it.claim.upper.is_some()).count();
    if bounded > 0 && certificate.claim.upper.is_none() {
        let all = certificate.functions.len();
        let have = if bounded == 1 { "has" } else { "have" };
        section.say(format!(
            "That is about all functions together: {bounded} of the {all} {have} an upper bound."
        ));
    }
    let input = certificate.lower.as_ref().and_then(worst_input);
    let is_settled = is_settled(certificate.claim);
    name_functions(&mut section, input.as_ref(), certificate, formulas);
    if let Some(input) = &input {
        let caption = if is_settled { "Worst" } else { "Costly" };
        section.list(format_args!("{caption} input"), [with_legend(&input.terms)]);
    }
    section
}

/// The formulas of the costliest functions, for a text that does not list them all.
pub(super) fn list_formulas(section: &mut Section, formulas: &[Formula]) {
    let costliest_first = formulas.iter().sorted_by_key(|it| Reverse(it.bound()));
    let mut rest = costliest_first.peekable();
    let shown = rest.by_ref().take(FORMULAS_SHOWN);
    let mut items = Vec::from_iter(shown.map(|formula| Item::new("", formula.to_string())));
    if let Some(bound) = rest.peek().map(|next| next.bound()) {
        let more = format!("and {} more, each within {bound}", rest.len());
        items.push(Item::new("", more));
    }
    section.list("The cost of each function", items);
}

/// Whether the answer leaves no polynomial degree open.
pub(crate) fn is_settled(answer: Answer) -> bool {
    match (answer.lower, answer.upper) {
        (Some(LowerBound::Degree(lower)), Some(UpperBound::Degree(upper))) => lower == upper,
        (Some(LowerBound::NonPolynomial | LowerBound::Infinite), _) => true,
        (_, upper) => upper == Some(UpperBound::Degree(0)),
    }
}

fn meaning(answer: Answer) -> String {
    let at_most = match answer.upper {
        Some(UpperBound::Degree(0)) => {
            return "The steps of a call are bounded by a constant, however large its data.".into();
        }
        Some(UpperBound::Degree(degree)) => Some(format!("about {}", power(degree))),
        Some(UpperBound::Polynomial) => Some("polynomially many".to_owned()),
        None => None,
    };
    let upper = at_most.map(|it| format!("No call on data of size n takes more than {it} steps"));
    match (upper, answer.lower) {
        (_, Some(LowerBound::Infinite)) => "Some call can take infinitely many steps.".into(),
        (_, Some(LowerBound::NonPolynomial)) => {
            "The steps of some calls grow faster than any polynomial in the size of their data."
                .into()
        }
        (Some(upper), Some(_)) if is_settled(answer) => {
            format!("{upper}, and some calls take that many.")
        }
        (Some(upper), Some(LowerBound::Degree(degree))) => format!(
            "{upper}, and some take at least about {}. The true cost lies in between.",
            power(degree)
        ),
        (Some(upper), None) => format!("{upper}. No lower bound was proved."),
        (None, Some(LowerBound::Degree(degree))) => format!(
            "Some calls on data of size n take at least about {} steps. No upper bound was proved.",
            power(degree)
        ),
        (None, None) => "No bound was proved.".into(),
    }
}

fn power(degree: u32) -> String {
    match degree {
        1 => "n".into(),
        _ => format!("n^{degree}"),
    }
}

/// A function is said to dominate only if the bounds meet. Else each bound names its own source.
fn name_functions(
    section: &mut Section,
    input: Option<&WorstInput>,
    certificate: &Certificate,
    formulas: &[Formula],
) {
    let is_settled = is_settled(certificate.claim);
    let claims = certificate.functions.iter();
    let bounds: Vec<(String, Option<UpperBound>)> = match claims.len() {
        0 => (formulas.iter().map(|it| (it.function(), Some(it.bound())))).collect(),
        _ => (claims.map(|it| (it.function.to_string(), it.claim.upper))).collect(),
    };
    let is_highest =
        |bound: Option<UpperBound>| bound.is_some() && bound == certificate.claim.upper;
    let highest = bounds.iter().filter(|it| is_highest(it.1)).collect_vec();
    let names = || some_of(highest.iter().map(|(function, _)| function));
    let mut say = |words, names| section.say(Line::from(words).code(names).prose("."));
    match input.map(|input| input.function.to_string()) {
        Some(_) if is_settled && highest.len() > 1 => {
            say(
                "The functions that dominate, with bounds of that degree, are ",
                names(),
            );
        }
        Some(function) if is_settled => say("The function that dominates is ", function),
        function => {
            if let Some(function) = function {
                say("The lower bound comes from ", function);
            }
            if (1..bounds.len()).contains(&highest.len()) {
                say("The upper bound comes from ", names());
            }
        }
    }
}

fn with_legend(terms: &str) -> Item {
    let item = Item::code(terms);
    legend([terms].into_iter())
        .into_iter()
        .fold(item, Item::detail)
}

/// The first few names, and the number of the others.
pub(super) fn some_of(mut names: impl Iterator<Item = impl std::fmt::Display>) -> String {
    let shown = names.by_ref().take(NAMES_SHOWN).join(", ");
    match names.count() {
        0 => shown,
        rest => format!("{shown} and {rest} more"),
    }
}
