//! How many problems are solved within each time.

use crate::batch::Record;
use crate::report::{Axis, Chart};
use itertools::Itertools;
use maud::{Markup, html};
use popstar_schema::Answer;

const LINE_HEIGHT: f64 = 14.0;
/// The time axis is logarithmic, and starts at ten to this power.
const FIRST_DECADE: i32 = -3;

pub(super) fn draw(records: &[Record]) -> Markup {
    let times = |is_solved: fn(Answer) -> bool| -> Vec<f64> {
        let solved = records.iter().filter(|record| is_solved(record.answer()));
        solved
            .map(|record| record.seconds)
            .sorted_by(f64::total_cmp)
            .collect()
    };
    let mut curves = vec![
        ("upper", times(|answer| answer.upper.is_some())),
        ("lower", times(|answer| answer.lower.is_some())),
    ];
    curves.retain(|(_, times)| !times.is_empty());
    curves.sort_by_key(|(_, times)| times.len());
    let Some(most) = curves.last().map(|(_, times)| times.len()) else {
        return html! {};
    };
    let all_times = records.iter().map(|record| record.seconds);
    let chart = Chart {
        description: "Problems solved over time",
        across: Axis::logarithmic("seconds", FIRST_DECADE, all_times.fold(0.0, f64::max)),
        up: Axis::linear("problems", most as f64),
    };
    let end = chart.across.end();
    let staircase = |class, times: &[f64]| {
        let steps = times
            .iter()
            .zip(0..)
            .map(|(&time, before)| (time, f64::from(before)));
        let corners = steps.flat_map(|(time, before)| [(time, before), (time, before + 1.0)]);
        chart.line(class, corners.chain([(end, times.len() as f64)]))
    };
    let y = |count: usize| chart.y(count as f64);
    // The label of the higher curve makes way for that of the lower.
    let label_y = |row: usize, count| y(count).min(y(curves[0].1.len()) - LINE_HEIGHT * row as f64);
    let marks = html! {
        @for (row, (bound, times)) in curves.iter().enumerate() {
            (staircase(bound, times))
            text class=(bound) x=(chart.x(end) + 8.0) y=(label_y(row, times.len()) + 4.0) {
                (times.len()) " " (bound)
            }
        }
    };
    let caption = html! { "The problems that got a bound, by the wall time of their whole run." };
    chart.draw(marks, caption)
}
