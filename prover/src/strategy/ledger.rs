//! The best bounds of each function so far, and the proof by modules that they add up to.

use crate::orders::contracts::Bounded;
use crate::rewriting::call_graph::CallGraph;
use crate::steps::{Proved, contracts};
use popstar_schema::proof::contracts::Contracts;
use popstar_schema::proof::{FunctionClaim, LowerProof, Module, Step};
use popstar_schema::term::{Map, Set, Symbol};
use popstar_schema::{Answer, LowerBound, UpperBound};
use std::sync::Arc;
use std::time::Duration;

#[derive(Default)]
pub(crate) struct Ledger {
    /// There is none if the search does not go by functions.
    scope: Option<Scope>,
    proofs: Vec<Held>,
    /// The best bound that a function has by a proof of its own, and the place of that proof.
    upper: Map<Symbol, (UpperBound, usize)>,
    lower: Map<Symbol, (LowerBound, LowerProof)>,
    obstacles: Map<Symbol, String>,
    finishing: Duration,
}

pub(crate) struct Scope {
    pub graph: Arc<CallGraph>,
    /// The start symbols.
    pub asked: Set<Symbol>,
    pub each_function: bool,
}

struct Held {
    proof: Proof,
    /// How many functions have their best bound from it.
    users: usize,
    /// About how long it takes to write, check and show.
    finishing: Duration,
}

enum Proof {
    /// It holds for any of its functions without the others.
    Contracts(Contracts),
    Slice(Module),
}

/// Where the bound of a function comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Source {
    Proof(usize),
    Callees,
}

impl Ledger {
    pub(crate) fn new(scope: Scope) -> Self {
        Self {
            scope: Some(scope),
            ..Self::default()
        }
    }

    pub(crate) fn finishing_time(&self) -> Duration {
        self.finishing
    }

    pub(crate) fn own_upper(&self, function: Symbol) -> Option<UpperBound> {
        self.upper.get(&function).map(|it| it.0)
    }

    pub(crate) fn lower(&self, function: Symbol) -> Option<LowerBound> {
        self.lower.get(&function).map(|it| it.0)
    }

    /// At an equal degree these replace an older proof: they give formulas, and a later search for
    /// contracts covers the callees too, so that one proof often serves all.
    pub(crate) fn record_contracts(&mut self, bounded: Bounded, finishing: Duration) {
        let bounds = bounded.degrees.into_iter();
        let bounds = bounds.map(|(function, degree)| (function, UpperBound::Degree(degree)));
        let better = |it: &(Symbol, _)| self.own_upper(it.0).is_none_or(|held| it.1 <= held);
        let better = bounds.filter(better).collect();
        self.record(Proof::Contracts(bounded.proof), better, finishing);
    }

    /// A proof for the slice of `functions`.
    pub(crate) fn record_slice(
        &mut self,
        functions: &[Symbol],
        proved: Proved,
        finishing: Duration,
    ) {
        let better = |&&it: &&Symbol| self.own_upper(it).is_none_or(|held| proved.bound < held);
        let better = functions
            .iter()
            .filter(better)
            .map(|&it| (it, proved.bound))
            .collect();
        let module = Module {
            functions: functions.to_vec(),
            proof: proved.step,
        };
        self.record(Proof::Slice(module), better, finishing);
    }

    fn record(&mut self, proof: Proof, bounds: Vec<(Symbol, UpperBound)>, finishing: Duration) {
        if bounds.is_empty() {
            return;
        }
        for &(function, bound) in &bounds {
            if let Some((_, old)) = self.upper.insert(function, (bound, self.proofs.len())) {
                self.proofs[old].users -= 1;
                if self.proofs[old].users == 0 {
                    self.finishing -= self.proofs[old].finishing;
                }
            }
        }
        self.finishing += finishing;
        self.proofs.push(Held {
            proof,
            users: bounds.len(),
            finishing,
        });
    }

    /// A proof on the slice of the function.
    pub(crate) fn record_lower(&mut self, function: Symbol, bound: LowerBound, proof: LowerProof) {
        if Some(bound) > self.lower(function) {
            self.lower.insert(function, (bound, proof));
        }
    }

    pub(crate) fn record_obstacle(&mut self, function: Symbol, obstacle: String) {
        self.obstacles.insert(function, obstacle);
    }

    /// The bound of each function that has one, callees first.
    fn sources(&self) -> Map<Symbol, (UpperBound, Source)> {
        let mut sources: Map<Symbol, (UpperBound, Source)> = Map::default();
        let Some(Scope { graph, .. }) = &self.scope else {
            return sources;
        };
        for function in graph.functions() {
            let own = self
                .upper
                .get(&function)
                .map(|it| (it.0, Source::Proof(it.1)));
            let by_callees = || {
                let mut callees = graph.callees(function);
                let most = |most: UpperBound, it| Some(most.max(sources.get(&it)?.0));
                Some((
                    callees.try_fold(UpperBound::Degree(0), most)?,
                    Source::Callees,
                ))
            };
            let dispatched = graph.group(function).dispatches.then(by_callees).flatten();
            let best = own.into_iter().chain(dispatched).min_by_key(|it| it.0);
            sources.extend(best.map(|it| (function, it)));
        }
        sources
    }

    pub(crate) fn upper_bounds(&self) -> Map<Symbol, UpperBound> {
        self.sources()
            .into_iter()
            .map(|it| (it.0, it.1.0))
            .collect()
    }

    /// The bound for all start symbols.
    pub(crate) fn upper_bound(&self) -> Option<UpperBound> {
        let (mut asked, bounds) = (self.scope.as_ref()?.asked.iter(), self.upper_bounds());
        asked.try_fold(UpperBound::Degree(0), |most, it| {
            Some(most.max(*bounds.get(it)?))
        })
    }

    /// A proof for those start symbols that have a bound, unless there are none.
    pub(crate) fn proof(&self) -> Option<Step> {
        let (scope, sources) = (self.scope.as_ref()?, self.sources());
        let mut needed = scope.asked.clone();
        let mut dispatchers = Vec::new();
        let mut chosen: Map<usize, Set<Symbol>> = Map::default();
        for (&function, &(_, source)) in sources.iter().rev() {
            match source {
                _ if !needed.contains(&function) => {}
                Source::Proof(place) => _ = chosen.entry(place).or_default().insert(function),
                Source::Callees => {
                    needed.extend(scope.graph.callees(function));
                    dispatchers.push(function);
                }
            }
        }
        dispatchers.reverse();
        let mut modules = self.modules(chosen, scope.each_function);
        let place = |function: &Symbol| needed.get_index_of(function);
        modules
            .iter_mut()
            .for_each(|it| it.functions.sort_by_key(place));
        modules.sort_by_key(|it| place(&it.functions[0]));
        match &modules[..] {
            [] if dispatchers.is_empty() => None,
            [
                Module {
                    proof: proof @ Step::Contracts(_),
                    ..
                },
            ] if dispatchers.is_empty() && !scope.each_function => Some(proof.clone()),
            _ => Some(Step::Modules {
                modules,
                dispatchers,
            }),
        }
    }

    fn modules(&self, chosen: Map<usize, Set<Symbol>>, each_function: bool) -> Vec<Module> {
        // For one bound on all, a function that some slice covers anyway needs no contract.
        let mut covered: Set<Symbol> = Set::default();
        for &place in chosen.keys().filter(|_| !each_function) {
            if let Proof::Slice(module) = &self.proofs[place].proof {
                covered.extend(&module.functions);
            }
        }
        let module = |(place, mut functions): (usize, Set<Symbol>)| match &self.proofs[place].proof
        {
            Proof::Slice(module) => Some(module.clone()),
            Proof::Contracts(proof) => {
                functions.retain(|it| !covered.contains(it));
                (!functions.is_empty()).then(|| Module {
                    proof: contracts::restricted(proof, &functions),
                    functions: functions.into_iter().collect(),
                })
            }
        };
        chosen.into_iter().filter_map(module).collect()
    }

    /// One for each start symbol, if each function was asked about.
    pub(crate) fn claims(&self) -> Vec<FunctionClaim> {
        let Some(scope) = self.scope.as_ref().filter(|it| it.each_function) else {
            return Vec::new();
        };
        let upper = self.upper_bounds();
        let claim = |&function: &Symbol| FunctionClaim {
            function,
            claim: Answer {
                lower: self.lower(function),
                upper: upper.get(&function).copied(),
            },
            lower: self.lower.get(&function).map(|it| it.1.clone()),
        };
        scope.asked.iter().map(claim).collect()
    }

    /// What is known to stand in the way of each function without an upper bound, callees first.
    pub(crate) fn obstacles(&self) -> Map<Symbol, Obstacle> {
        let mut obstacles = Map::default();
        let Some(Scope { graph, .. }) = &self.scope else {
            return obstacles;
        };
        let upper = self.upper_bounds();
        for function in graph.functions().filter(|it| !upper.contains_key(it)) {
            let members = graph.group(function).functions.iter();
            let own = [&function]
                .into_iter()
                .chain(members)
                .find_map(|it| self.obstacles.get(it));
            let callee = graph
                .callees(function)
                .find(|it| obstacles.contains_key(it));
            let obstacle = callee
                .map(Obstacle::Callee)
                .or(own.cloned().map(Obstacle::Own));
            obstacles.extend(obstacle.map(|it| (function, it)));
        }
        obstacles
    }
}

/// Why a function has no upper bound.
#[derive(Clone, Debug)]
pub(crate) enum Obstacle {
    /// In words.
    Own(String),
    /// It calls this function, which has none.
    Callee(Symbol),
}
