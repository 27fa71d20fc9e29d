//! Tells how far each problem's formula is from the worst case that `measure` finds:
//! `cargo bench --bench formulas [-- FOLDER]`.
//!
//! For each problem with formulas it takes the costliest start term of each size, and evaluates the
//! formula of that term's function. A ratio of 1 means that the formula is exact there.

mod problems;

use num_traits::ToPrimitive;
use popstar::evaluate::{Effort, Sample, measure};
use popstar::{Formula, Options};
use std::error::Error;
use std::num::NonZero;
use std::time::Duration;

const SIZES: [usize; 2] = [20, 60];
const EFFORT: Effort = Effort {
    max_size: SIZES[1],
    work: 5_000_000,
    seed: 1,
};
const TIMEOUT: Duration = Duration::from_secs(10);

/// The formula for a start term, and its value there.
fn allowed<'a>(formulas: &'a [Formula], sample: &Sample) -> Option<(&'a Formula, f64)> {
    (formulas.iter()).find_map(|formula| Some((formula, formula.at(&sample.term)?.to_f64()?)))
}

fn steps(sample: &Sample) -> f64 {
    sample.cost.steps().map_or(f64::INFINITY, |it| it as f64)
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut options = Options::default();
    (options.timeout, options.jobs) = (TIMEOUT, NonZero::<usize>::MIN);
    let (mut ratios, mut partial, mut count) = (Vec::new(), Vec::new(), 0);
    let [small, large] = SIZES;
    println!(
        "| Problem | Steps at size {small} | Formula | At size {large} | Formula | Ratio | Bound |"
    );
    println!("|---|---:|---:|---:|---:|---:|---|");
    for entry in problems::of_arguments() {
        let (name, problem) = entry?;
        count += 1;
        let formulas = popstar::prove(&problem, &options)?.formulas();
        if formulas.is_empty() {
            continue;
        }
        let samples = measure(&problem, &EFFORT);
        for sample in &samples {
            if let Some((formula, allowed)) = allowed(&formulas, sample)
                && steps(sample) > allowed
            {
                return Err(format!("{formula}, but {} takes {}", sample.term, sample.cost).into());
            }
        }
        let compared = SIZES.map(|size| {
            let sample = samples.iter().find(|it| it.size == size)?;
            Some((steps(sample), allowed(&formulas, sample)?))
        });
        let [Some((few, (_, less))), Some((many, (formula, more)))] = compared else {
            partial.push(name);
            continue;
        };
        let ratio = more.max(1.0) / many.max(1.0);
        let cells = format!("{few} | {less:.0} | {many} | {more:.0} | ");
        println!("| {name} | {cells}{ratio:.2} | {formula} |");
        ratios.push(ratio);
    }
    ratios.sort_by(f64::total_cmp);
    let compared = ratios.len();
    println!("\n{compared} of {count} problems have a formula for their costliest terms.");
    if !partial.is_empty() {
        let names = partial.join(", ");
        println!("These have formulas only for other functions: {names}.");
    }
    if let Some(median) = ratios.get(ratios.len() / 2) {
        let within = |limit: f64| ratios.partition_point(|&ratio| ratio <= limit);
        let (exact, close) = (within(1.0), within(2.0));
        println!(
            "{exact} are exact, {close} within a factor of 2; the median ratio is {median:.2}."
        );
        println!("The greatest is {:.2}.", ratios[compared - 1]);
    }
    Ok(())
}
