//! Finding linear ranking functions that heed guards, such as `x - y` in a loop that counts y up
//! while `x > y`. No monotone interpretation can express those.
//!
//! Normal forms are abstracted to their sizes. Abstract interpretation gives a summary of each
//! function and the locations of each tuple; a linear program gives the ranks.

mod locations;
mod outcomes;
mod polyhedron;
mod ranks;
mod region;
mod relevance;
mod sizes;
mod summaries;
pub(crate) mod words;

pub(crate) use locations::Precision;
pub(crate) use sizes::Measure;

use crate::budget::{Budget, Found};
use crate::rewriting::goal::TupleGoal;
use locations::Locations;
use outcomes::{Evaluator, Work};
use polyhedron::Form;
use popstar_schema::proof::{Linear, Location, Ranking, Summary};
use popstar_schema::term::Term;
use ranks::Ranks;
use relevance::Relevance;
use summaries::Summaries;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Abstraction {
    pub measure: Measure,
    pub precision: Precision,
    /// Whether the bound must be O(1) rather than linear.
    pub constant: bool,
    /// The limit on the analysis, in operations on the vertices of polyhedra.
    pub work: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Ranked {
    pub ranking: Ranking,
    pub degree: u32,
    /// The strict tuples that the ranks pay for.
    pub paid: Vec<usize>,
}

pub(crate) fn search(goal: &TupleGoal, abstraction: Abstraction, budget: &Budget) -> Found<Ranked> {
    let found = analyse(
        goal,
        abstraction,
        &Work {
            left: abstraction.work.into(),
            budget,
        },
    );
    budget.check().map(|()| found)
}

fn analyse(goal: &TupleGoal, abstraction: Abstraction, work: &Work) -> Option<Ranked> {
    let relevance = Relevance::of(goal);
    let args = goal
        .tuples()
        .iter()
        .flat_map(|tuple| tuple.calls())
        .flat_map(|call| relevance.args(call));
    let summaries = summaries::analyse(
        args.flat_map(Term::symbols),
        &goal.rules,
        sizes::of_constructors(goal, abstraction.measure),
        abstraction.precision,
        work,
    )?;
    let evaluator = Evaluator {
        rules: &goal.rules,
        sizes: &summaries.sizes,
        summaries: &summaries.cases,
        work,
    };
    let locations = Locations::analyse(goal, &relevance, &evaluator, abstraction.precision)?;
    let transitions = locations.transitions()?;
    let size: usize = transitions
        .iter()
        .map(|transition| transition.points.len())
        .sum();
    let mut affordable = goal
        .strict()
        .take_while(|_| work.spend(size * locations.regions.len()).is_some());
    let ranks = affordable
        .find_map(|tuple| ranks::search(tuple, abstraction.constant, &locations, &transitions))?;
    let mut at_start = ranks.iter().filter(|&(&location, _)| {
        locations
            .regions
            .get_index(location)
            .is_some_and(|(place, _)| place.facts.is_none())
    });
    Some(Ranked {
        degree: u32::from(at_start.any(|(_, rank)| rank[1..].iter().any(|&factor| factor > 0))),
        paid: goal
            .strict()
            .filter(|&tuple| ranks::pay_for(tuple, &ranks, &locations, &transitions))
            .collect(),
        ranking: certificate(&summaries, &locations, &ranks),
    })
}

fn linear(form: &Form) -> Linear {
    Linear {
        constant: form[0],
        coefficients: form[1..].to_vec(),
    }
}

fn certificate(summaries: &Summaries, locations: &Locations, ranks: &Ranks) -> Ranking {
    let location = |(&index, rank): (&usize, &Form)| {
        let tuple = locations.goal.tuples()[locations.tuple_at(index)]
            .rule
            .clone();
        let over_all_arguments = |form: &Form| {
            let mut coefficients = vec![0; tuple.lhs.args().len()];
            locations
                .relevance
                .positions(&tuple.lhs)
                .zip(&form[1..])
                .for_each(|(arg, &factor)| coefficients[arg] = factor);
            Linear {
                constant: form[0],
                coefficients,
            }
        };
        let invariant = locations.regions[index]
            .constraints()
            .iter()
            .map(over_all_arguments)
            .collect();
        Location {
            invariant,
            rank: over_all_arguments(rank),
            tuple,
        }
    };
    let summaries_of_functions = summaries.cases.iter().map(|(&symbol, cases)| Summary {
        symbol,
        cases: cases
            .values()
            .map(|case| case.constraints().iter().map(linear).collect())
            .collect(),
    });
    let mut ranked: Vec<(&usize, &Form)> = ranks.iter().collect();
    ranked.sort_by_key(|&(&index, _)| (locations.tuple_at(index), index));
    Ranking {
        sizes: summaries
            .sizes
            .iter()
            .map(|(&symbol, size)| (symbol, linear(size)))
            .collect(),
        summaries: summaries_of_functions.collect(),
        locations: ranked.into_iter().map(location).collect(),
    }
}
