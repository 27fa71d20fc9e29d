//! Plots measured step counts against the bounds.

use super::{Axis, Chart};
use crate::document::shortened;
use crate::evaluate::{self, Cost, Effort, Sample};
use maud::{Markup, html};
use popstar_schema::{Answer, Certificate, LowerBound, StartTerms, UpperBound};

const CURVE_POINTS: u32 = 60;

/// Fixed, so that a page is quick to make and always the same.
const EFFORT: Effort = Effort {
    max_size: 30,
    work: 500_000,
    seed: 0,
};

pub(super) struct Plot {
    dots: Vec<Dot>,
    claim: Answer,
}

struct Dot {
    size: f64,
    steps: f64,
    caption: String,
    /// Whether the run was stopped before its end.
    is_partial: bool,
}

struct Curve {
    class: &'static str,
    label: String,
    /// Keeps the labels apart where two curves end together.
    label_drop: f64,
    points: Vec<(f64, f64)>,
}

impl Curve {
    fn end(&self) -> f64 {
        self.points.last().map_or(0.0, |&(_, steps)| steps)
    }
}

impl Plot {
    /// Runs start terms. Gives nothing if that leaves too few dots to show a trend.
    pub(super) fn measure(certificate: &Certificate) -> Option<Self> {
        // The evaluator builds its terms from all constructors, which a stated signature may not allow.
        let problem = &certificate.problem;
        if !matches!(
            problem.start_terms,
            StartTerms::Basic(None) | StartTerms::All(None)
        ) {
            problem.chosen_start_symbols()?;
        }
        let dot = |sample: Sample| {
            let (steps, is_partial) = match sample.cost {
                Cost::Steps(steps) => (steps, false),
                Cost::AtLeast(steps) => (steps, true),
                Cost::Infinite => return None,
            };
            let least = if is_partial { "at least " } else { "" };
            Some(Dot {
                size: sample.size as f64,
                steps: steps as f64,
                caption: shortened(format_args!("{least}{steps} steps from {}", sample.term)),
                is_partial,
            })
        };
        let samples = evaluate::measure(problem, &EFFORT);
        let dots: Vec<Dot> = samples.into_iter().filter_map(dot).collect();
        let claim = certificate.claim;
        (dots.len() > 2).then_some(Self { dots, claim })
    }

    fn last_size(&self) -> f64 {
        self.dots.iter().map(|dot| dot.size).fold(0.0, f64::max)
    }

    fn most_steps(&self) -> f64 {
        self.dots.iter().map(|dot| dot.steps).fold(0.0, f64::max)
    }

    /// The points of a·n^degree + b. The factor makes it rise as far as the dots do, and `pick`
    /// chooses b among the distances to them, so that all lie on one side.
    fn fitted(&self, degree: u32, pick: fn(f64, f64) -> f64) -> Vec<(f64, f64)> {
        let (last_size, most_steps) = (self.last_size(), self.most_steps());
        let shape = |size: f64| most_steps * (size / last_size).powf(degree.into());
        let distances = self.dots.iter().map(|dot| dot.steps - shape(dot.size));
        let shift = distances.fold(0.0, pick);
        let sizes =
            (0..=CURVE_POINTS).map(|at| last_size * f64::from(at) / f64::from(CURVE_POINTS));
        sizes
            .map(|size| (size, (shape(size) + shift).max(0.0)))
            .collect()
    }

    /// One curve for each bound that has a degree.
    fn curves(&self) -> Vec<Curve> {
        let mut curves = Vec::new();
        if let Some(bound @ UpperBound::Degree(degree)) = self.claim.upper {
            curves.push(Curve {
                class: "upper",
                label: bound.to_string(),
                label_drop: -2.0,
                points: self.fitted(degree, f64::max),
            });
        }
        if let Some(bound @ LowerBound::Degree(degree)) = self.claim.lower {
            curves.push(Curve {
                class: "lower",
                label: bound.to_string(),
                label_drop: 11.0,
                points: self.fitted(degree, f64::min),
            });
        }
        curves
    }

    pub(super) fn draw(&self) -> Markup {
        let curves = self.curves();
        let top = curves
            .iter()
            .map(Curve::end)
            .fold(self.most_steps(), f64::max);
        let chart = Chart {
            description: "Measured steps by size of the start term",
            across: Axis::linear("size of the start term", self.last_size()),
            up: Axis::linear("steps", top),
        };
        let marks = html! {
            @for curve in &curves {
                (chart.line(curve.class, curve.points.iter().copied()))
                text class=(curve.class) x=(chart.x(self.last_size()) + 10.0)
                    y=(chart.y(curve.end()) + curve.label_drop) { (curve.label) }
            }
            @for dot in &self.dots {
                circle.partial[dot.is_partial] cx=(chart.x(dot.size)) cy=(chart.y(dot.steps)) r="3" {
                    title { (dot.caption) }
                }
            }
        };
        let caption = html! {
            "Each dot is the most innermost steps found by running basic terms up to that size."
            @if self.dots.iter().any(|dot| dot.is_partial) { " A hollow dot is a run that was stopped early." }
            @if !curves.is_empty() {
                " A bound fixes only the degree of its curve, whose constants are fitted to the dots."
            }
            " The measurement is no part of the proof."
        };
        chart.draw(marks, caption)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_dots_lie_between_the_curves() {
        let dot = |(size, steps)| Dot {
            size,
            steps,
            caption: String::new(),
            is_partial: false,
        };
        let plot = Plot {
            dots: [(10.0, 100.0), (30.0, 100.0), (60.0, 360.0)]
                .map(dot)
                .into(),
            claim: "WORST_CASE(Omega(n^1),O(n^2))".parse().unwrap(),
        };
        let heights = |curve: &Curve| [10, 30, 60].map(|size| curve.points[size].1.round());
        let curves = plot.curves();
        assert_eq!(heights(&curves[0]), [100.0, 180.0, 450.0]);
        assert_eq!(heights(&curves[1]), [0.0, 100.0, 280.0]);
    }
}
