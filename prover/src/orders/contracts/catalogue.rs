//! All contracts that the functions of a program need, each with its cases, but without facts.

use super::case::{Case, map_call};
use super::measures::{Measures, Suggested, size};
use super::plan::{self, Plan};
use super::polynomial::{Atom, Polynomial};
use super::program::{Program, number, root, variable};
use super::subjects::{Advisor, Request, Subject};
use super::types::{Inference, TypeId, Types};
use super::{Effort, Halt, helpers, unfinished};
use crate::budget::Budget;
use popstar_schema::term::{Map, Set, Symbol, Term, Var};
use std::rc::Rc;

pub(super) type ContractId = usize;

/// For each function, and once more for the program.
const CONTRACTS_PER_FUNCTION: usize = 12;
const SPARE_CONTRACTS: usize = 200;

/// A contract whose calls match some calls of a case.
pub(super) struct Use {
    pub contract: ContractId,
    pub calls: Vec<usize>,
    /// Of the contract's variables.
    values: Vec<Term>,
}

pub(super) struct Leaf {
    pub case: Case,
    pub uses: Vec<Use>,
}

impl Leaf {
    /// A polynomial of a contract that this case uses, at the calls that it matches.
    pub(super) fn at(
        &self,
        used: &Use,
        polynomial: &Polynomial,
        measures: &Measures,
    ) -> Polynomial {
        let cost = |call: usize| Atom::Cost(used.calls[call]).into();
        self.case
            .substitute(polynomial, &used.values, measures, cost)
    }
}

/// A subject at one instance of its functions' types.
pub(super) struct Head {
    pub subject: Subject,
    /// For each call, the types of its arguments and of its result.
    types: Vec<Vec<TypeId>>,
    /// For each variable.
    pub suggested: Vec<Rc<Suggested>>,
    /// Whether some case uses it. If not, only its cost is of interest.
    pub is_used: bool,
}

impl Head {
    /// The sums of the variables in arguments, or of those that are only in results.
    pub(super) fn sums(&self, of_inputs: bool) -> Vec<Atom> {
        let variables = self.suggested.iter().enumerate();
        let chosen = variables.filter(|it| self.subject.is_input(it.0) == of_inputs);
        chosen
            .flat_map(|(variable, it)| it.sums.iter().map(move |&sum| size(sum, variable)))
            .collect()
    }
}

pub(super) struct Body {
    pub plan: Plan,
    pub leaves: Vec<Leaf>,
}

pub(super) struct Catalogue {
    pub measures: Measures,
    pub heads: Vec<Head>,
    pub bodies: Vec<Body>,
    /// For each function, a contract about any call of it.
    pub starts: Map<Symbol, ContractId>,
    instances: Map<Subject, Vec<ContractId>>,
    helpers: Set<Symbol>,
}

impl Catalogue {
    pub(super) fn new(program: &Program, effort: &Effort, budget: &Budget) -> Result<Self, Halt> {
        let mut types = Types::infer(program);
        let mut catalogue = Self {
            measures: Measures::new(effort.detail),
            heads: Vec::new(),
            bodies: Vec::new(),
            starts: Map::default(),
            instances: Map::default(),
            helpers: helpers::choose(program, &types),
        };
        if effort.both_sides {
            for &function in program.functions.keys() {
                let result = types.principal(function)[function.arity()];
                catalogue.measures.suggested(result, &types);
            }
            unfinished::measure_calls(&mut catalogue.measures, program, &types);
        }
        let most = SPARE_CONTRACTS + CONTRACTS_PER_FUNCTION * program.functions.len();
        // Callers go first, since the instances that they need often serve as the general ones.
        let functions = program.groups.iter().rev().flatten();
        for &function in functions.filter(|it| program.starts.contains(*it)) {
            let principal = types.principal(function);
            let suggested = principal.iter();
            let suggested = suggested.map(|&it| catalogue.measures.suggested(it, &types));
            let head = Head {
                subject: Subject::general(function),
                suggested: suggested.collect(),
                types: vec![principal],
                is_used: false,
            };
            let start = catalogue.admit(head);
            catalogue.starts.insert(function, start);
            while catalogue.bodies.len() < catalogue.heads.len() {
                budget.check()?;
                if catalogue.heads.len() > most {
                    return Err(Halt::GaveUp);
                }
                catalogue.add_body(program, &mut types, effort);
            }
        }
        Ok(catalogue)
    }

    /// A contract about the same subject with at least these measures, or else a new one.
    fn admit(&mut self, head: Head) -> ContractId {
        let instances = self.instances.entry(head.subject.clone()).or_default();
        let serves = |&&id: &&ContractId| {
            let mut pairs = self.heads[id].suggested.iter().zip(&head.suggested);
            pairs.all(|(known, wanted)| known.includes(wanted))
        };
        if let Some(&id) = instances.iter().find(serves) {
            self.heads[id].is_used |= head.is_used;
            return id;
        }
        instances.push(self.heads.len());
        self.heads.push(head);
        self.heads.len() - 1
    }

    fn add_body(&mut self, program: &Program, types: &mut Types, effort: &Effort) {
        let id = self.bodies.len();
        let head = &self.heads[id];
        let subject = head.subject.clone();
        let results = subject.calls.iter().flat_map(|call| call.result.vars());
        let is_measured = |&it: &usize| !head.suggested[it].sums.is_empty();
        let measured: Vec<usize> = results.map(number).filter(is_measured).collect();
        let planned = plan::make(
            &subject,
            &measured,
            &Advisor {
                program,
                types,
                effort,
            },
            &self.helpers,
            &self.measures,
        );
        let (plan, cases) = planned.unwrap_or((Plan::Leaf(0), Vec::new()));
        let mut leaves = Vec::new();
        for case in cases {
            let advisor = Advisor {
                program,
                types,
                effort,
            };
            let requests = advisor.requests(&subject, &case);
            let uses = self.uses(id, &case, requests, program, types);
            leaves.push(Leaf { case, uses });
        }
        self.bodies.push(Body { plan, leaves });
    }

    /// Finds the types of the calls of a case, and a contract for each request at those types.
    fn uses(
        &mut self,
        owner: ContractId,
        case: &Case,
        requests: Vec<Request>,
        program: &Program,
        types: &mut Types,
    ) -> Vec<Use> {
        if requests.is_empty() {
            return Vec::new();
        }
        let head = &self.heads[owner];
        let mut inference = Inference::default();
        let mut own = Map::default();
        for (call, slots) in head.subject.calls.iter().zip(&head.types) {
            let slots: Vec<_> = slots
                .iter()
                .map(|&it| inference.import(it, types))
                .collect();
            let call = map_call(call, &mut |var| case.values[number(var)].clone());
            inference.constrain_call(&call, &slots, program);
            own.insert(root(&call), slots);
        }
        let mut nodes = Vec::new();
        for call in case.calls.iter().map(|it| &it.call) {
            let slots = own.get(&root(call)).cloned();
            let slots = slots.unwrap_or_else(|| inference.instance(root(call), types));
            inference.constrain_call(call, &slots, program);
            nodes.push(slots);
        }
        inference.fold();
        let mut export = |slots: Vec<_>| -> Vec<TypeId> {
            let slots = slots.into_iter();
            slots.map(|it| inference.export(it, types)).collect()
        };
        let call_types: Vec<Vec<TypeId>> = nodes.into_iter().map(&mut export).collect();
        let used = |Request { subject, calls }: Request| {
            let values = subject.matching(case, &calls);
            let values = values.expect("a request matches its calls");
            let slots: Vec<_> = calls.iter().map(|&it| call_types[it].clone()).collect();
            let variables = variable_types(&subject, &slots, program, types).into_iter();
            let suggested = variables.map(|it| self.measures.suggested(it, types));
            let head = Head {
                suggested: suggested.collect(),
                subject,
                types: slots,
                is_used: true,
            };
            Use {
                contract: self.admit(head),
                calls,
                values,
            }
        };
        requests.into_iter().map(used).collect()
    }

    /// Whether this measure of the contract's result can be bounded from below.
    pub(super) fn has_floor(&self, id: ContractId, output: &Atom) -> bool {
        let (&Atom::Size { measure, .. }, [call]) = (output, &self.heads[id].subject.calls[..])
        else {
            return false;
        };
        self.measures.of_call(measure, root(call)).is_some()
    }

    /// Whether it has cases. A subject with too many has none, and so no facts either.
    pub(super) fn is_analysed(&self, id: ContractId) -> bool {
        !matches!(self.bodies[id].plan, Plan::Leaf(_))
    }
}

fn variable_types(
    subject: &Subject,
    slots: &[Vec<TypeId>],
    program: &Program,
    types: &mut Types,
) -> Vec<TypeId> {
    let is_general = |call: &popstar_schema::proof::contracts::Call| {
        let terms = call.term.args().iter().chain([&call.result]);
        terms.cloned().eq((0..slots[0].len()).map(variable))
    };
    if matches!(&subject.calls[..], [call] if is_general(call)) {
        return slots[0].clone();
    }
    let mut inference = Inference::default();
    for (call, slots) in subject.calls.iter().zip(slots) {
        let slots: Vec<_> = slots
            .iter()
            .map(|&it| inference.import(it, types))
            .collect();
        inference.constrain_call(call, &slots, program);
    }
    inference.fold();
    let variables = 0..subject.variables as u32;
    (variables.map(|it| inference.type_of(Var::Fresh(it), types))).collect()
}
