//! The frame of every plot: two axes with their ticks, as SVG.

use itertools::Itertools;
use maud::{Markup, html};

const WIDTH: f64 = 720.0;
const HEIGHT: f64 = 260.0;
const LEFT: f64 = 64.0;
const RIGHT: f64 = WIDTH - 96.0;
const TOP: f64 = 26.0;
const BOTTOM: f64 = HEIGHT - 40.0;

pub(crate) struct Axis {
    name: &'static str,
    /// In ascending order. The first and the last are the ends of the axis.
    ticks: Vec<f64>,
    scale: fn(f64) -> f64,
}

impl Axis {
    /// From 0 to a round number, in at most six steps of 1, 2, 5, 10, 20, ….
    pub fn linear(name: &'static str, greatest: f64) -> Self {
        let greatest = greatest.max(1.0);
        let unit = 10f64.powf((greatest / 6.0).log10().floor()).max(1.0);
        let mut candidates = [1.0, 2.0, 5.0].into_iter().map(|factor| factor * unit);
        let step = (candidates.find(|step| greatest <= 6.0 * step)).unwrap_or(10.0 * unit);
        let steps = 0..=(greatest / step).ceil() as u32;
        Self {
            name,
            ticks: steps.map(|index| f64::from(index) * step).collect(),
            scale: |value| value,
        }
    }

    /// From ten to the power `first` over at least one decade, up to a power of ten.
    pub fn logarithmic(name: &'static str, first: i32, greatest: f64) -> Self {
        let last = (greatest.log10().ceil() as i32).max(first + 1);
        Self {
            name,
            ticks: (first..=last).map(|power| 10f64.powi(power)).collect(),
            scale: f64::log10,
        }
    }

    pub fn end(&self) -> f64 {
        self.ticks[self.ticks.len() - 1]
    }

    /// A value below the axis is put at its start.
    fn place(&self, value: f64, from: f64, to: f64) -> f64 {
        let [start, value, end] = [self.ticks[0], value, self.end()].map(self.scale);
        let share = ((value - start) / (end - start)).max(0.0);
        (10.0 * (from + share * (to - from))).round() / 10.0
    }
}

pub(crate) struct Chart {
    /// For those who cannot see it.
    pub description: &'static str,
    pub across: Axis,
    pub up: Axis,
}

impl Chart {
    pub fn x(&self, value: f64) -> f64 {
        self.across.place(value, LEFT, RIGHT)
    }

    pub fn y(&self, value: f64) -> f64 {
        self.up.place(value, BOTTOM, TOP)
    }

    /// A line through pairs of values.
    pub fn line(&self, class: &str, points: impl Iterator<Item = (f64, f64)>) -> Markup {
        let places = points.map(|(x, y)| format!("{},{}", self.x(x), self.y(y)));
        html! { polyline class=(class) points=(places.dedup().join(" ")) {} }
    }

    /// The frame around `marks`.
    pub fn draw(&self, marks: Markup, caption: Markup) -> Markup {
        html! {
            figure {
                svg.plot role="img" aria-label=(self.description) viewBox={ "0 0 " (WIDTH) " " (HEIGHT) } {
                    @for &tick in &self.up.ticks {
                        line.grid x1=(LEFT) x2=(RIGHT) y1=(self.y(tick)) y2=(self.y(tick)) {}
                        text x=(LEFT - 8.0) y=(self.y(tick) + 4.0) text-anchor="end" { (tick) }
                    }
                    @for &tick in &self.across.ticks {
                        text x=(self.x(tick)) y=(BOTTOM + 17.0) text-anchor="middle" { (tick) }
                    }
                    text x=(LEFT - 8.0) y="11" text-anchor="end" { (self.up.name) }
                    text x=((LEFT + RIGHT) / 2.0) y=(HEIGHT - 5.0) text-anchor="middle" {
                        (self.across.name)
                    }
                    (marks)
                }
                figcaption { (caption) }
            }
        }
    }
}
