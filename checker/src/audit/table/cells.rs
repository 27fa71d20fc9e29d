//! What one cell of a table claims.

use super::Claim;
use popstar_schema::limits::DEGREE;
use popstar_schema::{LowerBound, StatedAnswer, StatedUpper, UpperBound};

/// The competition's degree for "not polynomial".
const NOT_POLYNOMIAL: u32 = 1000;
/// Its degree for "some polynomial".
const SOME_POLYNOMIAL: u32 = 999;
/// Its degree for infinite cost, which as an upper bound claims nothing.
const INFINITE: u32 = 1001;

const NO_CLAIM: [&str; 15] = [
    "?",
    "STAREXEC-UNKNOWN",
    "MAYBE",
    "TIMEOUT",
    "MEMOUT",
    "ERROR",
    "CRASH",
    "KILLED",
    "UNKNOWN",
    "NONE",
    "NULL",
    "NA",
    "N/A",
    "#N/A",
    "NAN",
];

/// The competition's post-processor puts CeTA's verdict before the answer.
const VERDICTS: [&str; 3] = ["CERTIFIED ", "REJECTED ", "UNSUPPORTED "];

/// Whether `cell` is a usual way to say that there is no result, such as `--` or `timeout (cpu)`.
fn claims_nothing(cell: &str) -> bool {
    let word = cell.split_once(" (").map_or(cell, |(word, _)| word);
    word.chars().all(|c| matches!(c, '-' | '–' | '—'))
        || NO_CLAIM
            .iter()
            .any(|nothing| word.eq_ignore_ascii_case(nothing))
}

/// Whether the cells of a column are a tool's results. One answer shows that. A single bound may be
/// a remark, so it counts only if the other cells are results too.
pub fn are_results<'a>(mut cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    let is_result = |cell: &str| {
        let cell = without_verdict(cell).to_ascii_uppercase();
        cell.starts_with("WORST_CASE") || cell == "TIMEOUT" || cell.parse::<StatedAnswer>().is_ok()
    };
    // A ratio may be `inf`.
    let is_bound = |cell: &str| {
        answer(cell).is_ok() && !claims_nothing(cell) && !cell.eq_ignore_ascii_case("inf")
    };
    cells.clone().any(is_result)
        || cells.clone().any(is_bound) && cells.all(|cell| claim(cell).is_ok())
}

pub fn without_verdict(cell: &str) -> &str {
    let rest = VERDICTS.iter().find_map(|word| cell.strip_prefix(word));
    rest.map_or(cell, str::trim_start)
}

pub fn claim(cell: &str) -> Result<Claim, String> {
    match without_verdict(cell) {
        "YES" | "NO" => Ok(Claim::Termination),
        _ => answer(cell).map(Claim::Bounds),
    }
}

pub fn answer(cell: &str) -> Result<StatedAnswer, String> {
    let cell = without_verdict(cell);
    if claims_nothing(cell) {
        return Ok(StatedAnswer::default());
    }
    let only_upper = |upper| StatedAnswer {
        lower: None,
        upper: Some(upper),
    };
    let only_lower = |lower| StatedAnswer {
        lower: Some(lower),
        upper: None,
    };
    let bound = || {
        cell.parse()
            .map(only_upper)
            .or_else(|_| cell.parse().map(only_lower))
    };
    cell.parse()
        .or_else(|error| bound().map_err(|_| format!("{error}")))
}

pub fn degrees(low: &str, up: &str) -> Result<StatedAnswer, String> {
    Ok(StatedAnswer {
        lower: lower(low)?,
        upper: upper(up)?,
    })
}

pub fn upper(cell: &str) -> Result<Option<StatedUpper>, String> {
    let polynomial = |bound| Ok(Some(StatedUpper::Polynomial(bound)));
    match degree(cell) {
        Some(degree @ ..=DEGREE) => polynomial(UpperBound::Degree(degree)),
        Some(SOME_POLYNOMIAL) => polynomial(UpperBound::Polynomial),
        Some(NOT_POLYNOMIAL | INFINITE) => Ok(None),
        _ if cell.eq_ignore_ascii_case("inf") => Ok(None),
        _ if claims_nothing(cell) => Ok(None),
        _ => cell.parse().map(Some).map_err(|_| no_degree(cell)),
    }
}

pub fn lower(cell: &str) -> Result<Option<LowerBound>, String> {
    match degree(cell) {
        Some(0) => Ok(None),
        Some(degree @ ..=DEGREE) => Ok(Some(LowerBound::Degree(degree))),
        Some(NOT_POLYNOMIAL) => Ok(Some(LowerBound::NonPolynomial)),
        Some(INFINITE) => Ok(Some(LowerBound::Infinite)),
        _ if claims_nothing(cell) => Ok(None),
        _ => cell.parse().map(Some).map_err(|_| no_degree(cell)),
    }
}

/// `2`, or `2.0` or `2,00`. Not `1.000` or `1,000`, which may be one or a thousand.
fn degree(cell: &str) -> Option<u32> {
    let (whole, fraction) = cell.split_once(['.', ',']).unwrap_or((cell, ""));
    whole
        .replace(char::is_whitespace, "")
        .parse()
        .ok()
        .filter(|_| ["", "0", "00"].contains(&fraction))
}

fn no_degree(cell: &str) -> String {
    format!(
        "expected a degree up to {DEGREE}, or without a separator {NOT_POLYNOMIAL} for not polynomial or {INFINITE} for infinite, found `{cell}`"
    )
}
