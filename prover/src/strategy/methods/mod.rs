//! The strategies that follow one fixed method, from Avanzini and Moser, *Dependency Pairs and
//! Polynomial Path Orders*: `direct` orients the rules, `widp` the weak innermost dependency pairs,
//! and `widg` each path in the graph of those pairs.

mod candidates;
mod direct;
mod obligation;
mod obstacle;
mod paths;

use crate::budget::{Budget, Stopped};
use crate::rewriting::components::Algorithm;
use crate::rewriting::{Graph, Slice};
use crate::steps::weak_innermost_pairs::Pairs;
use crate::steps::{Proved, usable_rules};
use crate::strategy::findings::Findings;
use crate::{OrderKind, Strategy};
use candidates::Candidates;
use obligation::Obligations;
use obstacle::{Failure, Obstacle};
use popstar_schema::{Problem, UpperBound};

/// Beyond this many pairs, the graph and an order for each path take far longer than an order for
/// each pair alone or one for all, and either may settle the matter.
const MANY_PAIRS: usize = 200;

/// Offers its proof or its obstacles to `findings`. No orders means POP*. The methods bound the
/// calls of all functions that the start symbols reach.
pub(crate) fn search(
    problem: &Problem,
    method: Strategy,
    orders: &[OrderKind],
    budget: &Budget,
    findings: &Findings,
) -> Result<(), Stopped> {
    let name = match method {
        Strategy::Direct => "direct",
        Strategy::Widp => "widp",
        Strategy::Widg | Strategy::Auto => "widg",
    };
    let Slice { problem, removed } = Slice::of(problem);
    let slicing = usable_rules::removing(removed);
    let offer = |proved| findings.offer_upper(slicing.close(proved));
    match prove(&problem, method, &Candidates::of(orders), budget, &offer) {
        Ok(()) => {}
        Err(Failure::Stopped) => return Err(Stopped),
        Err(Failure::Blocked(obstacle)) => {
            findings.note_obstacle(format_args!("{name}: {obstacle}"))
        }
    }
    Ok(())
}

fn prove(
    problem: &Problem,
    method: Strategy,
    candidates: &Candidates,
    budget: &Budget,
    offer: &dyn Fn(Proved),
) -> Result<(), Failure> {
    if let Some(rule) = problem.rules().find(|rule| !rule.is_well_formed()) {
        return Err(Obstacle::IllFormed(rule.clone()).into());
    }
    if method == Strategy::Direct {
        let mut direct = direct::Direct::new(problem, candidates, budget);
        return improve(candidates, offer, |limit| direct.prove(limit)).map(drop);
    }
    let pairs = Pairs::of(problem);
    let mut obligations = Obligations::new(&pairs, candidates, budget);
    if method == Strategy::Widp {
        return improve(candidates, offer, |limit| obligations.all_at_once(limit)).map(drop);
    }
    obligations.refuse_unpaid_pairs()?;
    if pairs.pairs.len() > MANY_PAIRS {
        obligations.refuse_unorientable_pairs()?;
        match improve(candidates, offer, |limit| obligations.all_at_once(limit)) {
            Ok(bound) if candidates.next_limit(bound).is_none() => return Ok(()),
            Err(Failure::Stopped) => return Err(Failure::Stopped),
            Ok(_) | Err(Failure::Blocked(_)) => {}
        }
    }
    let graph = Graph::estimate(
        pairs.pairs.iter(),
        &pairs.system,
        Algorithm::Kosaraju,
        || budget.check(),
    )?;
    improve(candidates, offer, |limit| {
        paths::cover(&graph, &mut obligations, limit, budget)
    })
    .map(drop)
}

/// Takes any proof first, then asks for lower degrees until there is none. Returns the best bound.
fn improve(
    candidates: &Candidates,
    offer: &dyn Fn(Proved),
    mut prove_within: impl FnMut(UpperBound) -> Result<Proved, Failure>,
) -> Result<UpperBound, Failure> {
    let mut proved = prove_within(UpperBound::Polynomial)?;
    loop {
        let bound = proved.bound;
        offer(proved);
        proved = match candidates.next_limit(bound).map(&mut prove_within) {
            Some(Ok(better)) => better,
            Some(Err(Failure::Stopped)) => return Err(Failure::Stopped),
            Some(Err(Failure::Blocked(_))) | None => return Ok(bound),
        };
    }
}
