//! A cheap test that a recursion ends, which saves solving for polynomials that cannot exist.

use super::catalogue::ContractId;
use super::polynomial::{Atom, Polynomial};
use super::positivity::{Goal, Lp};
use super::solver::Solver;
use super::templates::Obligation;
use microlp::Variable;
use popstar_schema::term::{Map, Set};

/// Low enough that no decrease is given up for a smaller rank.
const PRICE_OF_A_COEFFICIENT: f64 = 1e-4;

#[derive(Default)]
pub(super) struct Loops {
    pub depth: u32,
    /// The sizes in the ranking function.
    pub counters: Set<Atom>,
}

impl Solver<'_> {
    /// A lexicographic linear ranking function (Alias, Darte, Feautrier and Gonnord,
    /// 2010) that falls along each recursive call that has something to pay for.
    pub(super) fn nested_loops(
        &self,
        obligations: &[Obligation],
        inputs: &Map<ContractId, Set<Atom>>,
    ) -> Option<Loops> {
        let measures = &self.catalogue.measures;
        let calls = obligations.iter();
        let calls = calls.flat_map(|it| it.hypotheses.iter().map(move |&used| (it, used)));
        let mut open: Vec<_> = calls.collect();
        let mut loops = Loops::default();
        while open.iter().any(|it| it.0.fixed.has_negative_coefficient()) {
            let mut lp = Lp::new(self.effort.most_entries);
            let mut rank = |inputs: &Set<Atom>| -> Vec<(Variable, Polynomial)> {
                let terms = inputs.iter().map(|it| it.clone().into());
                let terms = terms.chain([Polynomial::constant(1)]);
                terms
                    .map(|it| (lp.unknown(PRICE_OF_A_COEFFICIENT), it))
                    .collect()
            };
            let ranks: Map<ContractId, _> = inputs.iter().map(|it| (*it.0, rank(it.1))).collect();
            let mut decreases = Vec::new();
            for &(it, used) in &open {
                let decrease = lp.unknown_up_to(1.0, -1.0);
                let mut unknown = Map::from_iter([(decrease, Polynomial::constant(-1))]);
                for (coefficient, term) in &ranks[&it.id] {
                    unknown.insert(*coefficient, it.leaf.case.at_root(term, measures));
                }
                for (coefficient, term) in &ranks[&used.contract] {
                    let after = it.leaf.at(used, term, measures);
                    unknown.entry(*coefficient).or_default().add(-1, &after);
                }
                let goal = Goal {
                    fixed: Polynomial::default(),
                    unknown: unknown.into_iter().collect(),
                };
                lp.require(&goal, self.premises[it.id][it.index].sums(), |_| 0.0)?;
                decreases.push(decrease);
            }
            let terms = ranks.values().flatten();
            let count = decreases.len();
            let mut decreases =
                lp.solve(decreases.into_iter().chain(terms.clone().map(|it| it.0)))?;
            let used = terms
                .zip(decreases.split_off(count))
                .filter(|it| it.1 > PRICE_OF_A_COEFFICIENT);
            loops
                .counters
                .extend(used.flat_map(|((_, term), _)| term.atoms()).cloned());
            decreases.iter().find(|&&it| it > 0.5)?;
            let mut decreases = decreases.into_iter();
            open.retain(|_| decreases.next().is_some_and(|it| it <= 0.5));
            loops.depth += 1;
        }
        Some(loops)
    }
}
