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

fn main() -> Result<(), Box<dyn Error>> {
    let mut options = Options::default();
    (options.timeout, options.jobs) = (TIMEOUT, NonZero::<usize>::MIN);
    let (mut ratios, mut count) = (Vec::new(), 0);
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
        let (mut cells, mut last) = (String::new(), None);
        for sample in measure(&problem, &EFFORT) {
            let (formula, allowed) =
                allowed(&formulas, &sample).ok_or("a function has no formula")?;
            let steps = sample.cost.steps().map_or(f64::INFINITY, |it| it as f64);
            if steps > allowed {
                return Err(format!("{formula}, but {} takes {steps}", sample.term).into());
            }
            if SIZES.contains(&sample.size) {
                cells += &format!("{steps} | {allowed:.0} | ");
                last = Some((formula, allowed.max(1.0) / steps.max(1.0)));
            }
        }
        let (formula, ratio) = last.ok_or("the start terms are too large")?;
        println!("| {name} | {cells}{ratio:.2} | {formula} |");
        ratios.push(ratio);
    }
    ratios.sort_by(f64::total_cmp);
    println!("\n{} of {count} problems have formulas.", ratios.len());
    if let Some(median) = ratios.get(ratios.len() / 2) {
        let within = |limit: f64| ratios.partition_point(|&ratio| ratio <= limit);
        let (exact, close) = (within(1.0), within(2.0));
        println!(
            "{exact} are exact, {close} within a factor of 2; the median ratio is {median:.2}."
        );
    }
    Ok(())
}
