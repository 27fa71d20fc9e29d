//! One search for an instance: encode, solve, improve, decode.

use super::compare::Encoder;
use super::unknowns::Unknowns;
use super::{Blocked, Filtering, Variant, degree};
use crate::budget::{Budget, Found, Stopped};
use crate::orders::orientation::{Orientation, Oriented};
use crate::rewriting::Calls;
use crate::sat::{Formula, Lit};
use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use popstar_schema::UpperBound;
use popstar_schema::proof::{Order, PathOrder, PathOrderKind, Status};
use popstar_schema::term::{Map, Rule, Set, Symbol};

/// Most large systems fail within their first rules, so the solver is asked after this many, and
/// again each time that there are four times as many.
const FIRST_BATCH: usize = 32;

pub(super) struct Search<'a> {
    orientation: &'a Orientation<'a>,
    variant: Variant,
    conflicts: u32,
    budget: &'a Budget,
    encoder: Encoder<'a>,
    /// The ordinary rules, each with whether it is usable.
    optional: Vec<(&'a Rule, Lit)>,
    /// The rules encoded so far, each with whether it decreases as it must.
    demands: Vec<(&'a Rule, Lit)>,
    /// For each candidate, whether it decreases strictly.
    decreasing: Vec<Lit>,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        orientation: &'a Orientation<'a>,
        variant: Variant,
        filtering: Filtering,
        conflicts: u32,
        budget: &'a Budget,
    ) -> Self {
        let mut formula = Formula::new();
        let mut optional = Vec::new();
        if let Some(system) = orientation.if_usable {
            let rules = system
                .rules()
                .iter()
                .zip(system.usable_from(orientation.rules()));
            optional.extend(rules.map(|(rule, may_be_usable)| {
                (
                    rule,
                    if may_be_usable {
                        formula.fresh()
                    } else {
                        Lit::FALSE
                    },
                )
            }));
        }
        let rules = orientation
            .rules()
            .map(|rule| (rule, Lit::TRUE))
            .chain(optional.iter().copied());
        let unknowns = Unknowns::new(&mut formula, orientation, rules, variant, filtering);
        let encoder = Encoder::new(formula, unknowns, variant, budget);
        Self {
            orientation,
            variant,
            conflicts,
            budget,
            encoder,
            optional,
            demands: Vec::new(),
            decreasing: Vec::new(),
        }
    }

    pub(super) fn run(&mut self) -> Found<Oriented> {
        if !self.encode()? {
            return Ok(None);
        }
        let mut within_degree = match self.variant {
            Variant::SmallPop { max_degree } => self.degree_at_most(max_degree),
            Variant::Pop | Variant::PopWithDegree => Lit::TRUE,
        };
        let Some(mut best) = self.solve(&[within_degree])? else {
            return Ok(None);
        };
        while let (Variant::SmallPop { .. }, UpperBound::Degree(degree)) =
            (self.variant, best.bound)
        {
            within_degree = self.degree_at_most(degree);
            let lower = degree
                .checked_sub(1)
                .map_or(Lit::FALSE, |lower| self.degree_at_most(lower));
            match self.solve(&[lower])? {
                Some(better) => best = better,
                None => break,
            }
        }
        loop {
            let candidates = self
                .orientation
                .candidates
                .iter()
                .zip(self.decreasing.clone());
            let done: Set<&Rule> = best.decreasing.iter().collect();
            let (mut wanted, open): (Vec<Lit>, Vec<Lit>) =
                candidates.partition_map(|(rule, lit)| {
                    if done.contains(rule) {
                        itertools::Either::Left(lit)
                    } else {
                        itertools::Either::Right(lit)
                    }
                });
            wanted.extend([within_degree, self.encoder.formula.or(open)]);
            match self.solve(&wanted)? {
                Some(better) if better.bound <= best.bound => best = better,
                _ => return Ok(Some(best)),
            }
        }
    }

    /// Whether all rules were encoded. They are not once the first ones are found to have no order.
    fn encode(&mut self) -> Result<bool, Stopped> {
        let orientation = self.orientation;
        let candidates =
            orientation.required.len()..orientation.required.len() + orientation.candidates.len();
        let rules = orientation
            .rules()
            .map(|rule| (rule, Lit::TRUE))
            .chain(self.optional.clone());
        let mut batch = FIRST_BATCH;
        for (index, (rule, oriented)) in rules
            .filter(|&(_, oriented)| oriented != Lit::FALSE)
            .enumerate()
        {
            let (strictly, enough) = self.encoder.decrease(rule, index >= candidates.start);
            self.budget.check()?;
            self.decreasing
                .extend(candidates.contains(&index).then_some(strictly));
            let demand = self.encoder.formula.or([!oriented, enough]);
            self.demands.push((rule, demand));
            if let Some(calls) = orientation
                .if_usable
                .and_then(|system| system.calls_of(rule))
            {
                self.make_usable(&calls, oriented);
            }
            if demand == Lit::FALSE || self.encoder.gave_up {
                return Ok(false);
            }
            if self.demands.len() == batch {
                batch *= 4;
                if self.can_meet(0..self.demands.len())? == Some(false) {
                    return Ok(false);
                }
            }
        }
        if !self.decreasing.is_empty() {
            self.encoder.formula.clause(&self.decreasing);
        }
        Ok(true)
    }

    /// If `regarded` holds, so are the rules that may apply where the filtering leaves `calls`.
    fn make_usable(&mut self, calls: &Calls, regarded: Lit) {
        for &index in &calls.rules {
            self.encoder
                .formula
                .clause(&[!regarded, self.optional[index].1]);
        }
        let role = self.encoder.role(calls.symbol);
        for (position, below) in &calls.below {
            let regarded = self.encoder.formula.and([regarded, role.kept[*position]]);
            self.make_usable(below, regarded);
        }
    }

    fn degree_at_most(&mut self, degree: u32) -> Lit {
        self.encoder
            .unknowns
            .degree_at_most(&mut self.encoder.formula, degree)
    }

    fn can_meet(&mut self, demands: std::ops::Range<usize>) -> Result<Option<bool>, Stopped> {
        let assumed = self.demands[demands]
            .iter()
            .map(|&(_, demand)| demand)
            .collect_vec();
        self.encoder
            .formula
            .solve(&assumed, self.conflicts, self.budget)
    }

    fn solve(&mut self, wanted: &[Lit]) -> Found<Oriented> {
        let assumed = self
            .demands
            .iter()
            .map(|&(_, demand)| demand)
            .chain(wanted.iter().copied())
            .collect_vec();
        let found = !assumed.contains(&Lit::FALSE)
            && self
                .encoder
                .formula
                .solve(&assumed, self.conflicts, self.budget)?
                == Some(true);
        Ok(found.then(|| self.decode()))
    }

    fn decode(&self) -> Oriented {
        let (formula, unknowns) = (&self.encoder.formula, &self.encoder.unknowns);
        let holding = |(rule, lit): (&Rule, Lit)| formula.value(lit).then(|| rule.clone());
        let usable = self
            .optional
            .iter()
            .copied()
            .filter_map(holding)
            .collect_vec();
        let decreasing = self
            .orientation
            .candidates
            .iter()
            .zip(self.decreasing.iter().copied())
            .filter_map(holding)
            .collect();
        let rules = self.orientation.rules().chain(&usable).collect_vec();
        let (precedence, filtering) = unknowns.decode(formula, &rules);
        let order = match self.variant {
            Variant::SmallPop { .. } => PathOrder {
                kind: PathOrderKind::SmallPop,
                precedence,
                filtering,
            },
            Variant::Pop | Variant::PopWithDegree => PathOrder {
                kind: PathOrderKind::Pop,
                precedence: separate_strangers(precedence, &rules),
                filtering,
            },
        };
        let symbols = rules.iter().flat_map(|rule| rule.symbols());
        let counted = &symbols.filter(|&f| self.orientation.counts(f)).collect();
        let bound = match self.variant {
            Variant::Pop => UpperBound::Polynomial,
            Variant::PopWithDegree => degree::of_pop(&order, &rules, counted),
            Variant::SmallPop { .. } => degree::of_small_pop(&order, counted),
        };
        Oriented {
            order: Order::Path(order),
            bound,
            decreasing,
            usable,
        }
    }

    /// The first rule that cannot be oriented with those before it, after [`Search::run`] failed.
    pub(super) fn culprit(&mut self) -> Result<Blocked, Stopped> {
        let (mut possible, mut impossible) = (0, self.demands.len());
        if self.encoder.gave_up || self.can_meet(0..impossible)? != Some(false) {
            return Ok(Blocked::Undecided);
        }
        while possible + 1 < impossible {
            let middle = possible.midpoint(impossible);
            match self.can_meet(0..middle)? {
                Some(false) => impossible = middle,
                _ => possible = middle,
            }
        }
        let rule = self.demands[possible].0.clone();
        let is_alone = self.can_meet(possible..impossible)? == Some(false);
        Ok(if is_alone {
            Blocked::Alone(rule)
        } else {
            Blocked::Together(rule)
        })
    }
}

/// Gives ranks of their own to equivalent symbols that no chain of calls connects. The solver makes
/// them equivalent by chance, which misleads a reader and can raise the degree.
fn separate_strangers(mut precedence: Vec<Status>, rules: &[&Rule]) -> Vec<Status> {
    let index: Map<Symbol, usize> = precedence
        .iter()
        .map(|status| status.symbol)
        .zip(0..)
        .collect();
    let mut acquainted = UnionFind::new(precedence.len());
    for rule in rules {
        let Some(&caller) = rule.lhs.root().and_then(|root| index.get(&root)) else {
            continue;
        };
        for &callee in rule.rhs.symbols().filter_map(|symbol| index.get(&symbol)) {
            if precedence[caller].rank == precedence[callee].rank {
                acquainted.union(caller, callee);
            }
        }
    }
    let mut groups = Set::default();
    for (index, status) in precedence.iter_mut().enumerate() {
        status.rank = 1 + groups.insert_full(acquainted.find(index)).0 as u32;
    }
    precedence.sort_by_key(|status| status.rank);
    precedence
}
