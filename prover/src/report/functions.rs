//! The bounds of each function: their rows, and the proofs of the lower ones.

use crate::document::{Numbering, Section, shortened};
use crate::{Outcome, lower};
use popstar_check::{Formula, FunctionRow, function_rows, function_table};
use popstar_schema::proof::Step;
use popstar_schema::term::{Map, Set, Symbol};
use popstar_schema::{Certificate, Problem, UpperBound};

#[derive(Default)]
pub(crate) struct Functions {
    /// Costliest first.
    pub rows: Vec<FunctionRow>,
    obstacles: Map<Symbol, String>,
    /// For a dispatcher, the callee whose upper bound it has.
    sources: Map<Symbol, Symbol>,
}

impl Functions {
    pub(crate) fn of_outcome(outcome: &Outcome, formulas: &[Formula]) -> Self {
        let claims = outcome.certificate.functions.iter();
        let unbounded = claims.filter(|it| it.claim.upper.is_none());
        let obstacle = |function| match outcome.obstacle_of(function) {
            Some(obstacle) => shortened(obstacle),
            None if outcome.cut_short => "the search was cut short".to_owned(),
            None => "no technique applies".to_owned(),
        };
        Self {
            obstacles: (unbounded.map(|it| (it.function, obstacle(it.function)))).collect(),
            ..Self::of_certified(&outcome.certificate, formulas)
        }
    }

    pub(super) fn of_certified(certificate: &Certificate, formulas: &[Formula]) -> Self {
        let rows = function_rows(certificate, formulas);
        Self {
            sources: sources(certificate, &rows),
            obstacles: Map::default(),
            rows,
        }
    }

    /// What stood in the way of an upper bound.
    pub(super) fn obstacle(&self, function: Symbol) -> Option<&str> {
        self.obstacles.get(&function).map(String::as_str)
    }

    /// What a row says in the place of a formula.
    pub(super) fn note(&self, row: &FunctionRow) -> Option<String> {
        let source = || self.sources.get(&row.symbol());
        let obstacle = self.obstacle(row.symbol()).map(str::to_owned);
        obstacle
            .or_else(|| source().map(|callee| format!("it has the bound of its callee {callee}")))
    }

    /// The table, after an empty line, if there are rows.
    pub(super) fn lines(&self) -> Vec<String> {
        if self.rows.is_empty() {
            return Vec::new();
        }
        let table = function_table(&self.rows, |row| self.note(row));
        [String::new()].into_iter().chain(table).collect()
    }

    #[cfg(feature = "cli")]
    pub(crate) fn records(&self) -> Vec<popstar_check::FunctionRecord> {
        let record = |row: &FunctionRow| popstar_check::FunctionRecord {
            obstacle: self.obstacle(row.symbol()).map(str::to_owned),
            ..popstar_check::FunctionRecord::of(row)
        };
        self.rows.iter().map(record).collect()
    }
}

fn sources(certificate: &Certificate, rows: &[FunctionRow]) -> Map<Symbol, Symbol> {
    let Some(Step::Modules { dispatchers, .. }) = &certificate.upper else {
        return Map::default();
    };
    if rows.is_empty() {
        return Map::default();
    }
    let bounded = |row: &FunctionRow| Some((row.symbol(), row.answer().upper?));
    let bounds: Map<Symbol, UpperBound> = rows.iter().filter_map(bounded).collect();
    let calls = calls(&certificate.problem);
    let source = |&dispatcher: &Symbol| {
        let (bound, mut callees) = (bounds.get(&dispatcher)?, calls.get(&dispatcher)?.iter());
        let callee = callees.find(|&callee| bounds.get(callee) == Some(bound))?;
        Some((dispatcher, *callee))
    };
    dispatchers.iter().filter_map(source).collect()
}

/// Each function, with those in the right sides of its rules.
pub(super) fn calls(problem: &Problem) -> Map<Symbol, Set<Symbol>> {
    let functions: Set<Symbol> = problem.rules().filter_map(|it| it.lhs.root()).collect();
    let mut calls: Map<Symbol, Set<Symbol>> = Map::default();
    for rule in problem.rules() {
        if let Some(caller) = rule.lhs.root() {
            let callees = rule.rhs.symbols().filter(|it| functions.contains(it));
            calls.entry(caller).or_default().extend(callees);
        }
    }
    calls
}

pub(super) fn lower_bounds(
    certificate: &Certificate,
    numbering: &mut Numbering,
) -> Option<Section> {
    let mut section = Section::new("Lower bounds of single functions");
    section.say("Each is proved with only the rules that its function reaches.");
    for claim in &certificate.functions {
        if let Some(proof) = &claim.lower {
            let mut own = lower::words::section(certificate, proof, numbering);
            own.title = format!("{}, by {}", claim.function, lower::words::method(proof));
            own.bound = claim.claim.lower.map(|bound| bound.to_string());
            section.children.push(own);
        }
    }
    (!section.children.is_empty()).then_some(section)
}
