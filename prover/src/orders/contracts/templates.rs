//! Polynomial bounds on a cost or on a measure of a result.
//!
//! The bound is a polynomial in the sizes of the arguments, with unknown coefficients. Each case
//! assumes it for its recursive calls and must prove it for the contract's own call, which is
//! linear in the unknowns. Degrees are tried upwards, from what the calls in the cases cost.

use super::Halt;
use super::catalogue::{ContractId, Leaf, Use};
use super::polynomial::{Atom, Monomial, Polynomial, product};
use super::positivity::{Given, Goal, Lp, fractions, greatest_degree};
use super::premises::Fact;
use super::solver::Solver;
use microlp::Variable;
use popstar_schema::term::{Map, Set};

const MOST_MONOMIALS: usize = 500;
/// A monomial is this much dearer than one of the next lower degree.
const PRICE_RATIO: f64 = 12.0;

/// What is to be bounded, for each contract of a group.
pub(super) type Targets = Map<ContractId, Atom>;

/// A case, with the calls for which the bound is assumed.
pub(super) struct Obligation<'a> {
    pub id: ContractId,
    pub index: usize,
    pub leaf: &'a Leaf,
    pub hypotheses: Vec<&'a Use>,
    /// The targets at those calls, less the target at the contract's own call.
    pub fixed: Polynomial,
}

impl Obligation<'_> {
    /// Whether the result of a recursive call feeds another call.
    fn nests(&self) -> bool {
        let case = &self.leaf.case;
        let feeds = |used: &&Use| (0..case.calls.len()).any(|to| case.feeds(used.calls[0], to));
        self.hypotheses.iter().any(feeds)
    }
}

/// Which monomials a bound may have.
#[derive(Clone, Copy)]
struct Form<'a> {
    degree: u32,
    admits: &'a dyn Fn(&[Atom]) -> bool,
    may_subtract: bool,
}

/// A monomial of a bound, with its sign and its unknown coefficient.
type Template = Vec<(Polynomial, Variable)>;

impl<'a> Solver<'a> {
    /// Tells whether the contract has a fact that bounds `output`, and looks for one if not.
    pub(super) fn bound(&mut self, id: ContractId, output: &Atom) -> Result<bool, Halt> {
        if self.bounds(id, output).next().is_none() && !self.sought.contains(&(id, output.clone()))
        {
            let targets = self.targets(id, output);
            self.sought.extend(targets.clone());
            let _ = self.find_bounds(&targets, true)?
                || (*output != Atom::Cost(0)
                    && self.effort.detail.greatest
                    && self.find_bounds(&targets, false)?);
        }
        Ok(self.bounds(id, output).next().is_some())
    }

    /// The same output of each contract in the group that has it and lacks a bound.
    fn targets(&self, id: ContractId, output: &Atom) -> Targets {
        let target = |&member: &ContractId| {
            let head = &self.catalogue.heads[member];
            let is_same = |it: &Atom| match (it, output) {
                (
                    Atom::Size { measure, .. },
                    Atom::Size {
                        measure: wanted, ..
                    },
                ) => measure == wanted,
                _ => it == output,
            };
            let outputs = head.sums(false).into_iter().chain([Atom::Cost(0)]);
            let target = { outputs }
                .find(is_same)
                .filter(|_| head.subject.is_primary())?;
            let is_open = self.bounds(member, &target).next().is_none();
            is_open.then_some((member, target))
        };
        self.groups[id].iter().filter_map(target).collect()
    }

    pub(super) fn find_bounds(
        &mut self,
        targets: &Targets,
        by_induction: bool,
    ) -> Result<bool, Halt> {
        let mut obligations = Vec::new();
        for &id in targets.keys() {
            for (index, leaf) in self.leaves(id) {
                obligations.push(self.obligation(id, index, leaf, targets, by_induction)?);
            }
        }
        let inputs = self.relevant_inputs(targets, &obligations)?;
        let mut least = 0;
        for it in &obligations {
            let assumed = it.fixed.positive().flatten().map(|it| (it.clone(), 0));
            let degrees = self.update(it.id, it.index).degrees(assumed);
            match greatest_degree(it.fixed.negative(), &degrees) {
                Some(degree) => least = least.max(degree),
                None => return Ok(false),
            }
        }
        let is_recursive = obligations.iter().any(|it| !it.hypotheses.is_empty());
        let Some(loops) = self.nested_loops(&obligations, &inputs) else {
            return Ok(false);
        };
        // An argument that grows by another in each round doubles the degree of what it costs.
        let growth = if self.effort.detail.shape {
            least.max(1)
        } else {
            1
        };
        let most = least + loops.depth + growth * u32::from(is_recursive);
        let of_a_round = least;
        let least = least.max(is_recursive.into());
        for degree in least..=most.min(self.most_degree.max(1)) {
            self.budget.check()?;
            // A sum over all rounds raises only the powers of counters, which keeps it small.
            let is_sum = growth > 1 && degree > of_a_round + loops.depth;
            let admits = |monomial: &[Atom]| {
                let others = monomial.iter().filter(|it| !loops.counters.contains(*it));
                !is_sum || others.count() <= of_a_round as usize
            };
            let form = Form {
                degree,
                admits: &admits,
                may_subtract: !is_sum,
            };
            if let Some(facts) = self.solve_templates(targets, &obligations, &inputs, form) {
                for (&id, polynomial) in targets.keys().zip(facts) {
                    self.facts[id].push(Fact {
                        polynomial,
                        products: Some(degree),
                    });
                }
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn obligation(
        &mut self,
        id: ContractId,
        index: usize,
        leaf: &'a Leaf,
        targets: &Targets,
        by_induction: bool,
    ) -> Result<Obligation<'a>, Halt> {
        let measures = &self.catalogue.measures;
        let target = |id: ContractId| Polynomial::from(targets[&id].clone());
        let mut fixed = leaf.case.at_root(&target(id), measures).scaled(-1);
        let mut wanted: Set<Atom> = fixed.atoms().cloned().collect();
        self.bound_wanted(id, index, &mut wanted)?;
        let mut hypotheses = Vec::new();
        for used in &leaf.uses {
            if by_induction && targets.contains_key(&used.contract) {
                let value = leaf.at(used, &target(used.contract), measures);
                if value.atoms().any(|it| wanted.contains(it)) {
                    fixed.add(1, &value);
                    hypotheses.push(used);
                }
            }
        }
        Ok(Obligation {
            id,
            index,
            leaf,
            hypotheses,
            fixed,
        })
    }

    /// Adds what the wanted atoms depend on, and seeks bounds for the results among them.
    fn bound_wanted(
        &mut self,
        id: ContractId,
        index: usize,
        wanted: &mut Set<Atom>,
    ) -> Result<(), Halt> {
        let catalogue = self.catalogue;
        let leaf = &catalogue.bodies[id].leaves[index];
        loop {
            self.update(id, index).close(wanted);
            let sought = self.sought.len();
            for used in &leaf.uses {
                let head = &catalogue.heads[used.contract];
                for output in head
                    .sums(false)
                    .iter()
                    .filter(|_| head.subject.is_primary())
                {
                    let value = leaf.at(used, &output.clone().into(), &catalogue.measures);
                    if value.atoms().any(|it| wanted.contains(it)) {
                        self.bound(used.contract, output)?;
                    }
                }
            }
            if self.sought.len() == sought {
                return Ok(());
            }
        }
    }

    /// The sizes that the targets may depend on, or that may change on the way to a recursive call
    /// in a way that ends the recursion.
    fn relevant_inputs(
        &mut self,
        targets: &Targets,
        obligations: &[Obligation<'a>],
    ) -> Result<Map<ContractId, Set<Atom>>, Halt> {
        let measures = &self.catalogue.measures;
        let mut relevant: Map<ContractId, Set<Atom>> =
            targets.keys().map(|&id| (id, Set::default())).collect();
        loop {
            let before: usize = relevant.values().map(Set::len).sum();
            for it in obligations {
                let mut wanted: Set<Atom> = it.fixed.negative().flatten().cloned().collect();
                for used in &it.hypotheses {
                    for input in &relevant[&used.contract] {
                        let value = it.leaf.at(used, &input.clone().into(), measures);
                        self.update(it.id, it.index).bound_maxima(&value);
                        wanted.extend(value.atoms().cloned());
                    }
                }
                self.bound_wanted(it.id, it.index, &mut wanted)?;
                let premises = &self.premises[it.id][it.index].polynomials;
                for input in &self.inputs[it.id] {
                    let value = it.leaf.case.at_root(&input.clone().into(), measures);
                    let is_tested = |atom: &Atom| {
                        let mut strict = premises.iter().filter(|it| it.coefficient(&[]) < 0);
                        strict.any(|it| it.positive().flatten().any(|it| it == atom))
                    };
                    let may_shrink = !it.hypotheses.is_empty()
                        && (value.coefficient(&[]) > 0 || value.atoms().any(is_tested));
                    if may_shrink || value.atoms().any(|it| wanted.contains(it)) {
                        relevant[&it.id].insert(input.clone());
                    }
                }
            }
            if relevant.values().map(Set::len).sum::<usize>() == before {
                return Ok(relevant);
            }
        }
    }

    /// Of two bounds with the same degree, the cheaper is the sharper: a distance is at most a count,
    /// and a greatest element lies between any one count and the sum of all elements.
    fn price(&self, input: &Atom) -> f64 {
        match input {
            Atom::Max(operands) if operands.iter().any(Polynomial::has_negative_coefficient) => 0.7,
            Atom::Max(_) => 1.1,
            Atom::Size { measure, .. } if self.catalogue.measures.sums_elements(*measure) => 1.6,
            _ => 1.0,
        }
    }

    /// The monomials up to the degree, each with its own degree and its price.
    fn monomials(&self, inputs: &Set<Atom>, degree: u32) -> Option<Vec<(Monomial, u32, f64)>> {
        let degree_of = |atom: &Atom| match atom {
            Atom::Size { measure, .. } => self.catalogue.measures.get(*measure).degree,
            _ => 1,
        };
        let mut monomials = vec![(Monomial::new(), 0, 1.0)];
        for input in inputs {
            let factor = self.price(input);
            let mut next = 0;
            while let Some((monomial, own, price)) = monomials.get(next).cloned() {
                let raised = own + degree_of(input);
                if raised <= degree {
                    let monomial = product(&monomial, std::slice::from_ref(input));
                    monomials.push((monomial, raised, price * factor));
                }
                next += 1;
                if next > MOST_MONOMIALS {
                    return None;
                }
            }
        }
        Some(monomials)
    }

    fn template(&self, inputs: &Set<Atom>, form: Form, lp: &mut Lp) -> Option<Template> {
        let (mut template, degree) = (Template::new(), form.degree);
        let monomials = self.monomials(inputs, degree)?.into_iter();
        for (monomial, own, factor) in monomials.filter(|it| (form.admits)(&it.0)) {
            let price = factor * PRICE_RATIO.powi(own as i32 - degree as i32 + 2).max(0.01);
            // Halving a list is paid for by n(n − 1), and by no polynomial without a minus.
            if form.may_subtract && degree > 1 && own < degree && !monomial.is_empty() {
                let negative = Polynomial::term(-1, monomial.clone());
                template.push((negative, lp.unknown(price / PRICE_RATIO)));
            }
            template.push((Polynomial::term(1, monomial), lp.unknown(price)));
        }
        Some(template)
    }

    /// One fact for each target.
    fn solve_templates(
        &self,
        targets: &Targets,
        obligations: &[Obligation],
        inputs: &Map<ContractId, Set<Atom>>,
        form: Form,
    ) -> Option<Vec<Polynomial>> {
        let (measures, degree) = (&self.catalogue.measures, form.degree);
        let mut lp = Lp::new(self.effort.most_entries);
        let mut templates: Map<ContractId, Template> = Map::default();
        for (&id, inputs) in inputs {
            let mut template = self.template(inputs, form, &mut lp)?;
            // The result of a nested call keeps what the outer call will spend.
            if targets[&id] == Atom::Cost(0) && obligations.iter().any(Obligation::nests) {
                let outputs = self.catalogue.heads[id].sums(false).into_iter().collect();
                for (monomial, ..) in self.monomials(&outputs, degree)?.into_iter().skip(1) {
                    template.push((Polynomial::term(-1, monomial), lp.unknown(0.0)));
                }
            }
            templates.insert(id, template);
        }
        for it in obligations {
            self.budget.check().ok()?;
            let mut unknown: Map<Variable, Polynomial> = Map::default();
            for (monomial, coefficient) in &templates[&it.id] {
                unknown.insert(*coefficient, it.leaf.case.at_root(monomial, measures));
            }
            for used in &it.hypotheses {
                for (monomial, coefficient) in &templates[&used.contract] {
                    let assumed = it.leaf.at(used, monomial, measures);
                    unknown.entry(*coefficient).or_default().add(-1, &assumed);
                }
            }
            let goal = Goal {
                fixed: it.fixed.clone(),
                unknown: unknown.into_iter().filter(|it| !it.1.is_zero()).collect(),
            };
            let premises = &self.premises[it.id][it.index];
            let assumed = it.fixed.positive().flatten().map(|it| (it.clone(), degree));
            let degrees = premises.degrees(assumed);
            let given = Given {
                premises: &premises.polynomials,
                products: Some((&degrees, degree)),
            };
            lp.require(&goal, given, |_| 0.0)?;
        }
        let values = lp.solve(templates.values().flatten().map(|it| it.1))?;
        let (denominator, numerators) = fractions(&values)?;
        let mut numerators = numerators.into_iter();
        let fact = |(id, template): (&ContractId, &Template)| {
            let mut fact = Polynomial::from(targets[id].clone()).scaled(-denominator);
            for ((monomial, _), numerator) in template.iter().zip(&mut numerators) {
                fact.add(numerator, monomial);
            }
            fact
        };
        Some(templates.iter().map(fact).collect())
    }
}
