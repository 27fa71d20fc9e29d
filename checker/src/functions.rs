//! Claims about single functions.
//!
//! An upper bound comes from a proof by [modules](crate::steps::modules), whose argument bounds each
//! function by itself: by the bound of its module, by its own contract there, or as a dispatcher by
//! its callees. That proof need not cover the functions that claim no upper bound.
//!
//! A lower bound is proved on the function's slice. The slice has all rules of its own symbols, so
//! it has the same normal forms over them, and its innermost derivations are those of the problem.

use crate::lower;
use crate::meter::Meter;
use crate::orders::contracts::bounds::CostBound;
use crate::orders::contracts::measures::Measures;
use crate::rewriting::Slicer;
use crate::state::{RULE_COPY, Start, State};
use crate::trace::Recorder;
use crate::upper;
use crate::verdict::Failure;
use crate::violation::{Condition, Result, Violation, require};
use popstar_schema::proof::{FunctionClaim, Module, Step, SymbolSort};
use popstar_schema::term::{Map, Set, Symbol};
use popstar_schema::{Answer, Certificate, Problem, StartSignature, StartTerms, UpperBound};
use std::rc::Rc;
use thiserror::Error;

const PART: &str = "functions";

#[derive(Debug, Error)]
pub(crate) enum FunctionViolation {
    #[error("claims about functions need basic start terms, and no variable as a left side")]
    NoProgram,
    #[error("upper bounds for single functions need a proof by modules")]
    NoModules,
    #[error("{0} is no function that a start term may call")]
    NoStartSymbol(Symbol),
    #[error("{0} has two claims")]
    Repeated(Symbol),
    #[error("the claim for {function} is {claim}, but the proof gives only {proved}")]
    TooStrong {
        function: Symbol,
        claim: Answer,
        proved: Answer,
    },
    #[error("the lower bound of {0}: {1}")]
    Lower(Symbol, String),
}

impl Condition for FunctionViolation {}

use FunctionViolation::*;

fn failure(violation: impl Into<Violation>) -> Failure {
    Failure::of(PART, violation)
}

/// Checks each claim, and gives the upper bound for the whole problem if every start symbol has one.
pub(crate) fn check(
    certificate: &Certificate,
    meter: &Meter,
    recorder: Option<&mut Recorder>,
) -> Result<Option<UpperBound>, Failure> {
    let problem = &certificate.problem;
    let (Start::Basic(start), Some(slicer)) = (Start::of(problem), Slicer::new(problem.rules()))
    else {
        return Err(failure(NoProgram));
    };
    let program = Program {
        problem,
        sorts: (problem.declared_sorts.iter().map(|it| (it.symbol, it))).collect(),
        start,
        slicer,
        meter,
    };
    program
        .require_start_symbols(&certificate.functions)
        .map_err(failure)?;
    let upper = program.upper_bounds(certificate, recorder)?;
    for FunctionClaim {
        function,
        claim,
        lower,
    } in &certificate.functions
    {
        let (function, claim) = (*function, *claim);
        let mut proved = Answer {
            lower: None,
            upper: upper.get(&function).copied(),
        };
        if let Some(proof) = lower {
            meter.begin_step();
            let slice = program.slice(function).map_err(failure)?;
            let named = |cause: Failure| match cause.is_unsupported() {
                true => cause,
                false => failure(Lower(function, cause.condition())),
            };
            proved.lower = Some(lower::check(&slice, proof, meter).map_err(named)?);
        }
        if !proved.implies(claim) {
            return Err(failure(TooStrong {
                function,
                claim,
                proved,
            }));
        }
    }
    let roots = program.start.defined.iter();
    let mut functions = roots.filter(|&&root| program.slicer.defines(root));
    Ok(functions.try_fold(UpperBound::Degree(0), |most, it| {
        Some(most.max(*upper.get(it)?))
    }))
}

struct Program<'a> {
    problem: &'a Problem,
    sorts: Map<Symbol, &'a SymbolSort>,
    start: StartSignature,
    slicer: Slicer<'a>,
    meter: &'a Meter,
}

impl Program<'_> {
    fn require_start_symbols(&self, claims: &[FunctionClaim]) -> Result {
        let mut seen = Set::default();
        for &FunctionClaim { function, .. } in claims {
            let is_start = self.start.defined.contains(&function) && self.slicer.defines(function);
            require!(is_start, NoStartSymbol(function));
            require!(seen.insert(function), Repeated(function));
        }
        Ok(())
    }

    fn upper_bounds(
        &self,
        certificate: &Certificate,
        recorder: Option<&mut Recorder>,
    ) -> Result<Map<Symbol, UpperBound>, Failure> {
        let mut bounds = Map::default();
        let (proof, modules, dispatchers) = match &certificate.upper {
            None => return Ok(bounds),
            Some(
                proof @ Step::Modules {
                    modules,
                    dispatchers,
                },
            ) => (proof, modules, dispatchers),
            Some(_) => return Err(failure(NoModules)),
        };
        let mut state = State::new(self.problem);
        state.start = Rc::new(Start::Basic(StartSignature {
            constructors: self.start.constructors.clone(),
            defined: Set::default(),
        }));
        let (_, parts) = upper::check_with_parts(state, proof, self.meter, recorder)?;
        for (module, bound) in modules.iter().zip(parts) {
            self.meter.begin_step();
            let own = self.by_contracts(module).map_err(failure)?;
            for &function in &module.functions {
                let bound = own.get(&function).map_or(bound, |&it| bound.min(it));
                lower_to(&mut bounds, function, bound);
            }
        }
        for &dispatcher in dispatchers {
            let symbols = self
                .slicer
                .rules_of(dispatcher)
                .flat_map(|it| it.rhs.symbols());
            let callees = symbols.filter(|&it| self.slicer.defines(it));
            let bound = callees.map(|it| bounds[&it]).max();
            lower_to(
                &mut bounds,
                dispatcher,
                bound.unwrap_or(UpperBound::Degree(0)),
            );
        }
        Ok(bounds)
    }

    /// The bound of each function, if the module's proof, which has been checked, is by contracts.
    fn by_contracts(&self, module: &Module) -> Result<Map<Symbol, UpperBound>> {
        let mut bounds = Map::default();
        let Step::Contracts(proof) = &module.proof else {
            return Ok(bounds);
        };
        let constructors = self
            .slicer
            .slice(&module.functions, self.meter)?
            .constructors;
        let measures = Measures::checked(&proof.measures, &constructors, self.meter)?;
        for index in 0..proof.bounds.len() {
            let bound = CostBound::of(index, proof, &measures, self.meter)?;
            lower_to(
                &mut bounds,
                bound.function,
                UpperBound::Degree(bound.degree),
            );
        }
        Ok(bounds)
    }

    /// The slice of the function, with only start terms that the problem has too.
    fn slice(&self, function: Symbol) -> Result<Problem> {
        let mut slice = self.slicer.slice(&[function], self.meter)?;
        self.meter.spend(RULE_COPY * slice.rules.len())?;
        let (strict, weak) = slice.split_at(self.problem.strict.len());
        (slice.constructors).retain(|it| self.start.constructors.contains(it));
        let declared = slice.constructors.iter().chain([&function]);
        let declared = declared.filter_map(|it| self.sorts.get(it));
        let names = (declared.clone()).flat_map(|it| it.args.iter().chain([&it.result]));
        self.meter
            .spend(names.map(|name| size_of::<String>() + name.len()).sum())?;
        let declared_sorts: Vec<SymbolSort> = declared.map(|&it| it.clone()).collect();
        // A problem without declarations would admit every start term.
        let is_sorted = self.sorts.is_empty() || self.sorts.contains_key(&function);
        require!(is_sorted, NoStartSymbol(function));
        Ok(Problem {
            declared_sorts,
            start_terms: StartTerms::Basic(Some(StartSignature {
                constructors: slice.constructors,
                defined: Set::from_iter([function]),
            })),
            ..Problem::innermost(strict, weak)
        })
    }
}

fn lower_to(bounds: &mut Map<Symbol, UpperBound>, function: Symbol, bound: UpperBound) {
    let held = bounds.entry(function).or_insert(bound);
    *held = bound.min(*held);
}
