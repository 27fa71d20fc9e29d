//! Holds upper bounds against the steps that start terms really take.
//!
//! No finite experiment refutes an asymptotic bound. So a bound counts as refuted only if the costs
//! outgrow it at each of several scales, the larger of which are tried only on suspicion.

use popstar::evaluate::{Cost, Effort, Sample, measure, run};
use popstar_schema::term::Term;
use popstar_schema::{Problem, UpperBound};
use std::cell::OnceCell;

/// The greatest size of start terms, the work, and the evidence needed, at each scale. The last
/// repeats the one before with more work, as a costly family that is found late looks like growth.
const SCALES: [(usize, u64, Leeway); 4] = [
    (24, 20_000, Leeway::Suspect),
    (56, 200_000, Leeway::Suspect),
    (160, 3_000_000, Leeway::Convict),
    (160, 12_000_000, Leeway::Convict),
];
/// By how much the measured degree may pass the claimed one.
const TOLERANCE: f64 = 0.5;
/// The work with which to follow a term that did not finish.
const PATIENCE: u64 = 200_000;
/// No small system has a polynomial of greater degree, or a greater constant factor.
const GREATEST_DEGREE: u32 = 12;
const GREATEST_FACTOR: f64 = 1e6;

/// The costs of one system, measured as far as they are asked for.
pub struct Growth<'a> {
    problem: &'a Problem,
    scales: [OnceCell<Vec<Sample>>; SCALES.len()],
    runaway: OnceCell<Option<Term>>,
}

impl<'a> Growth<'a> {
    pub fn of(problem: &'a Problem) -> Self {
        Self {
            problem,
            scales: Default::default(),
            runaway: OnceCell::new(),
        }
    }

    /// The evidence against `bound`, if there is enough.
    pub fn refutation(&self, bound: UpperBound) -> Option<String> {
        for (scale, (_, _, leeway)) in SCALES.into_iter().enumerate() {
            let samples = self.samples(scale);
            let last = samples.last()?;
            if last.cost == Cost::Infinite {
                return Some(format!("{} loops", last.term));
            }
            let is_unfinished = matches!(last.cost, Cost::AtLeast(_));
            if is_unfinished && let Some(term) = self.runaway() {
                return Some(format!("{term} does not stop"));
            }
            // Counts that the work cut short may hide growth, so they earn a second look.
            let may_hide_growth = is_unfinished && scale == 0;
            if !may_hide_growth && !outgrows(&points(samples), bound, leeway) {
                return None;
            }
        }
        let samples = self.samples(SCALES.len() - 1);
        let shown = [8, 4, 2, 1].map(|part| &samples[(samples.len() - 1) / part]);
        let shown = shown.map(|sample| format!("{} at size {}", sample.cost, sample.size));
        Some(format!(
            "the steps are {}, from {}",
            shown.join(", "),
            samples.last()?.term
        ))
    }

    /// The costliest small start terms.
    pub fn first_samples(&self) -> &[Sample] {
        self.samples(0)
    }

    fn samples(&self, scale: usize) -> &[Sample] {
        let (max_size, work, _) = SCALES[scale];
        let effort = Effort {
            max_size,
            work,
            seed: 0,
        };
        self.scales[scale].get_or_init(|| measure(self.problem, &effort))
    }

    /// A small start term whose count keeps up with any work that is spent on it.
    fn runaway(&self) -> Option<&Term> {
        let search = || {
            let unfinished = |sample: &&Sample| matches!(sample.cost, Cost::AtLeast(_));
            let term = &self.samples(0).iter().find(unfinished)?.term;
            keeps_counting(self.problem, term, PATIENCE).then(|| term.clone())
        };
        self.runaway.get_or_init(search).as_ref()
    }
}

/// Whether `term` loops, or its strict steps double each time the work grows tenfold up to `work`.
pub fn keeps_counting(problem: &Problem, term: &Term, work: u64) -> bool {
    let mut counted = 0;
    for work in [work / 100, work / 10, work] {
        match run(problem, term, work).cost {
            Cost::Infinite => return true,
            Cost::AtLeast(steps) if steps / 2 > counted => counted = steps,
            Cost::AtLeast(_) | Cost::Steps(_) => return false,
        }
    }
    true
}

/// A size, and the steps at that size.
pub type Point = (usize, u64);

fn points(samples: &[Sample]) -> Vec<Point> {
    let point = |sample: &Sample| Some((sample.size, sample.cost.steps()?));
    samples.iter().filter_map(point).collect()
}

/// The degree of the power function through two points.
pub fn degree((size, steps): Point, (later_size, later_steps): Point) -> f64 {
    let factor = (later_steps as f64 + 1.0) / (steps as f64 + 1.0);
    factor.ln() / (later_size as f64 / size as f64).ln()
}

/// Less evidence is needed for another look than for a verdict.
#[derive(Clone, Copy)]
enum Leeway {
    Suspect,
    Convict,
}

fn outgrows(points: &[Point], bound: UpperBound, leeway: Leeway) -> bool {
    let allowed = match bound {
        UpperBound::Degree(degree) => degree,
        UpperBound::Polynomial => GREATEST_DEGREE,
    };
    let is_absurd = |&(size, steps): &Point| {
        steps as f64 > GREATEST_FACTOR * (size as f64).powi(allowed as i32)
    };
    if points.iter().any(is_absurd) {
        return true;
    }
    // A count that has reached the greatest number says nothing about growth.
    let points = &points[..points.partition_point(|&(_, steps)| steps < u64::MAX)];
    let Some(&last) = points.last().filter(|_| points.len() >= 8) else {
        return false;
    };
    let [quarter, half] = [4, 2].map(|part| points[points.len() / part]);
    let (earlier, later) = (degree(quarter, half), degree(half, last));
    let (overall, allowed) = (degree(quarter, last), f64::from(allowed));
    match (bound, leeway) {
        (UpperBound::Degree(0), Leeway::Suspect) => last.1 > quarter.1,
        (UpperBound::Degree(_), Leeway::Suspect) => later.max(overall) > allowed + TOLERANCE / 2.0,
        (UpperBound::Polynomial, Leeway::Suspect) => later.max(overall) > 1.5,
        // A constant bound is reached early, and then the costs stand still.
        (UpperBound::Degree(0), Leeway::Convict) => last.1 > half.1 && half.1 > quarter.1,
        (UpperBound::Degree(_), Leeway::Convict) => later.min(overall) > allowed + TOLERANCE,
        // The measured degree of an exponential doubles with the size.
        (UpperBound::Polynomial, Leeway::Convict) => later > 2.0 && later > 1.4 * earlier,
    }
}
