//! A linear rank for each location, by linear programming.
//!
//! The solver works in floating point, so its answer is scaled to integers and tested exactly.

use super::locations::{Locations, Transition};
use super::polyhedron::{Form, Point, dot};
use itertools::Itertools;
use microlp::{ComparisonOp, OptimizationDirection, Problem, Variable};
use popstar_schema::term::{Map, Set};

const MAX_DENOMINATOR: i64 = 24;
/// Low enough that no fraction of a tag is cheaper than a constant.
const PRICE_OF_CONSTANTS: f64 = 0.001;
const MAX_INEQUALITIES: usize = 4_000;

/// The rank of each location that is reached.
pub(super) type Ranks = Map<usize, Form>;

/// The ranks of the locations at the given sizes, each with its sign, sum to at least `least`.
struct Demand {
    shares: Vec<(usize, i64, Point)>,
    least: i64,
}

/// For each location of the transition, its sign and its part of `point`.
fn shares(
    locations: &Locations,
    transition: &Transition,
    point: &Point,
) -> Vec<(usize, i64, Point)> {
    let signed = std::iter::once((transition.source, 1))
        .chain(transition.targets.iter().map(|&target| (target, -1)));
    let mut offset = 1;
    let share = |(location, sign)| {
        let sizes = &point[offset..offset + locations.dimension(locations.tuple_at(location))];
        offset += sizes.len();
        (
            location,
            sign,
            std::iter::once(point[0])
                .chain(sizes.iter().copied())
                .collect(),
        )
    };
    signed.map(share).collect()
}

/// What the ranks must meet to pay for the calls of `tuple`.
fn demands(
    tuple: usize,
    locations: &Locations,
    transitions: &[Transition],
) -> impl Iterator<Item = Demand> {
    let with_children = transitions
        .iter()
        .filter(|transition| !transition.targets.is_empty());
    with_children.flat_map(move |transition| {
        let targets = transition.targets.iter();
        let shifted: Vec<usize> = targets
            .positions(|&target| locations.tuple_at(target) == tuple)
            .collect();
        transition.points.iter().flat_map(move |point| {
            let shares = shares(locations, transition, point);
            let least = i64::from(!shifted.is_empty()) * point[0];
            let without_the_shifted = shifted.iter().exactly_one().ok().map(|&only| {
                let mut shares = shares.clone();
                shares.remove(1 + only);
                Demand { shares, least }
            });
            std::iter::once(Demand { shares, least }).chain(without_the_shifted)
        })
    })
}

/// Whether the ranks never grow, and pay for each call of `tuple`.
pub(super) fn pay_for(
    tuple: usize,
    ranks: &Ranks,
    locations: &Locations,
    transitions: &[Transition],
) -> bool {
    demands(tuple, locations, transitions).all(|Demand { shares, least }| {
        let values = shares
            .iter()
            .map(|(location, sign, sizes)| sign * dot(&ranks[location], sizes));
        values.fold(0, i64::saturating_add) >= least
    })
}

/// Small ranks that pay for `tuple`. If `constant`, those of start terms do not grow with them.
pub(super) fn search(
    tuple: usize,
    constant: bool,
    locations: &Locations,
    transitions: &[Transition],
) -> Option<Ranks> {
    let mut program = Problem::new(OptimizationDirection::Minimize);
    // Each coefficient is the difference of two non-negative unknowns.
    let mut unknowns: Map<usize, Vec<[Variable; 2]>> = Map::default();
    for location in transitions
        .iter()
        .flat_map(|transition| transition.targets.iter().chain([&transition.source]))
    {
        let (place, _) = locations.regions.get_index(*location)?;
        let mut coefficient = |index: usize| {
            let greatest = if constant && index > 0 && place.facts.is_none() {
                0.0
            } else {
                f64::INFINITY
            };
            let price = if index == 0 { PRICE_OF_CONSTANTS } else { 1.0 };
            [
                program.add_var(price, (0.0, greatest)),
                program.add_var(price, (0.0, f64::INFINITY)),
            ]
        };
        unknowns.entry(*location).or_insert_with(|| {
            (0..=locations.dimension(place.tuple))
                .map(&mut coefficient)
                .collect()
        });
    }
    let mut inequalities = Set::default();
    for Demand { shares, least } in demands(tuple, locations, transitions) {
        let mut factors: Map<(usize, usize), i64> = Map::default();
        for (location, sign, sizes) in shares {
            for (index, size) in sizes.iter().enumerate() {
                *factors.entry((location, index)).or_default() += sign * size;
            }
        }
        factors.retain(|_, factor| *factor != 0);
        inequalities.insert((Vec::from_iter(factors), least));
    }
    if inequalities.len() > MAX_INEQUALITIES
        || inequalities
            .iter()
            .any(|(factors, least)| factors.is_empty() && *least > 0)
    {
        return None;
    }
    for (factors, least) in inequalities
        .iter()
        .filter(|(factors, _)| !factors.is_empty())
    {
        let terms = factors.iter().flat_map(|&((location, index), factor)| {
            unknowns[&location][index]
                .into_iter()
                .zip([factor as f64, -factor as f64])
        });
        program.add_constraint(terms.collect::<Vec<_>>(), ComparisonOp::Ge, *least as f64);
    }
    let solution = program.solve().ok()?.into_solution().ok()?;
    (1..=MAX_DENOMINATOR).find_map(|scale| {
        let integer = |&[plus, minus]: &[Variable; 2]| {
            ((solution.var_value(plus) - solution.var_value(minus)) * scale as f64).round() as i64
        };
        let ranks: Ranks = unknowns
            .iter()
            .map(|(&location, unknowns)| (location, unknowns.iter().map(integer).collect()))
            .collect();
        pay_for(tuple, &ranks, locations, transitions).then_some(ranks)
    })
}
