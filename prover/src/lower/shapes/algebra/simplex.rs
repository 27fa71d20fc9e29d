//! The simplex method on sparse rows of exact numbers.
//!
//! Only the objective is in floating point. So a solution may miss the optimum, but it always meets
//! the constraints exactly, and can go into a certificate as it is.

use super::Ratio;
use crate::lower::shapes::work::Work;
use fastrand::Rng;
use std::cmp::Ordering;

/// How far a variable goes when nothing stops it, and how often that may happen.
const FAR: i32 = 64;
const MOST_RAYS: usize = 24;
/// Smaller gains, relative to the greatest weight, are rounding errors.
const TOLERANCE: f64 = 1e-10;

/// A basic variable as a sum of the others, sorted by variable. All variables are non-negative.
struct Row {
    basic: u32,
    constant: Ratio,
    /// The coefficient of an infinitesimal in the constant. Being random, it prevents cycles.
    nudge: f64,
    entries: Vec<(u32, Ratio)>,
}

impl Row {
    fn entry(&self, variable: u32) -> Option<usize> {
        self.entries.binary_search_by_key(&variable, |it| it.0).ok()
    }
}

#[derive(Default)]
pub(super) struct Program {
    rows: Vec<Row>,
    /// The weight of each variable that is not basic.
    objective: Vec<f64>,
}

impl Program {
    /// A new non-negative variable, with its weight in the objective.
    pub fn variable(&mut self, weight: f64) -> u32 {
        self.objective.push(weight);
        self.objective.len() as u32 - 1
    }

    /// Requires `constant` + `entries` ≥ 0. No variable may be listed twice.
    pub fn require(&mut self, constant: Ratio, mut entries: Vec<(u32, Ratio)>) {
        if constant.is_negative() || entries.iter().any(|(_, it)| it.is_negative()) {
            entries.sort_unstable_by_key(|it| it.0);
            let basic = self.variable(0.0);
            self.rows.push(Row {
                basic,
                constant,
                nudge: 1.0,
                entries,
            });
        }
    }

    /// The value of each variable. `None` if there is no solution, or the work is used up.
    pub fn maximise(mut self, work: &Work) -> Option<Vec<Ratio>> {
        let greatest = self.objective.iter().fold(0.0, |max, it| it.abs().max(max));
        // Least indices on both sides make this phase end.
        while let Some(row) = (0..self.rows.len())
            .filter(|&row| self.rows[row].constant.is_negative())
            .min_by_key(|&row| self.rows[row].basic)
        {
            let mut entries = self.rows[row].entries.iter();
            let entering = entries.find(|(_, it)| it.is_positive())?.0;
            self.pivot(row, entering, work)?;
        }
        let mut rng = Rng::with_seed(0);
        (self.rows.iter_mut()).for_each(|row| row.nudge = 1.0 + rng.f64());
        let mut rays = 0;
        while let Some(entering) = self.entering(greatest * TOLERANCE) {
            if let Some(row) = self.leaving(entering) {
                self.pivot(row, entering, work)?;
            } else if rays < MOST_RAYS {
                rays += 1;
                self.require(Ratio::whole(FAR), vec![(entering, Ratio::whole(-1))]);
            } else {
                break;
            }
        }
        let mut values = vec![Ratio::ZERO; self.objective.len()];
        for row in self.rows {
            values[row.basic as usize] = row.constant;
        }
        Some(values)
    }

    fn entering(&self, least_gain: f64) -> Option<u32> {
        let gains = (0..).zip(&self.objective).filter(|it| *it.1 > least_gain);
        gains.max_by(|a, b| a.1.total_cmp(b.1)).map(|it| it.0)
    }

    /// The row that reaches 0 first as `entering` grows.
    fn leaving(&self, entering: u32) -> Option<usize> {
        let limits = self.rows.iter().enumerate().filter_map(|(index, row)| {
            let slope = &row.entries[row.entry(entering)?].1;
            let limit = || (&row.constant / &-slope, row.nudge / -slope.to_f64(), index);
            slope.is_negative().then(limit)
        });
        let first = limits.min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        first.map(|(.., index)| index)
    }

    fn pivot(&mut self, index: usize, entering: u32, work: &Work) -> Option<()> {
        let mut solved = self.rows.swap_remove(index);
        let (_, slope) = solved.entries.remove(solved.entry(entering)?);
        let place = solved.entries.partition_point(|it| it.0 < solved.basic);
        (solved.entries).insert(place, (solved.basic, Ratio::whole(-1)));
        let factor = &Ratio::whole(-1) / &slope;
        (solved.entries.iter_mut()).for_each(|(_, it)| *it = &*it * &factor);
        solved.constant = &solved.constant * &factor;
        solved.nudge *= factor.to_f64();
        solved.basic = entering;

        let size: usize = solved.entries.iter().map(|(_, it)| it.work()).sum();
        let mut spent = self.rows.len() / 2 + self.objective.len() / 16;
        for row in &mut self.rows {
            if let Some(at) = row.entry(entering) {
                let (_, factor) = row.entries.remove(at);
                row.constant = &row.constant + &(&factor * &solved.constant);
                row.nudge += factor.to_f64() * solved.nudge;
                row.entries = merged(std::mem::take(&mut row.entries), &factor, &solved.entries);
                spent += 2 + row.entries.len() / 4 + size.max(solved.entries.len() * factor.work());
                work.spend(std::mem::take(&mut spent))?;
            }
        }
        let weight = std::mem::take(&mut self.objective[entering as usize]);
        for (variable, slope) in &solved.entries {
            self.objective[*variable as usize] += weight * slope.to_f64();
        }
        self.rows.push(solved);
        work.spend(spent + 4)
    }
}

/// `left` + `factor` · `right`.
fn merged(left: Vec<(u32, Ratio)>, factor: &Ratio, right: &[(u32, Ratio)]) -> Vec<(u32, Ratio)> {
    let mut sum = Vec::with_capacity(left.len() + right.len());
    let mut right = right.iter().peekable();
    for (variable, mut value) in left {
        while let Some((other, slope)) = right.next_if(|it| it.0 <= variable) {
            match other.cmp(&variable) {
                Ordering::Equal => value = &value + &(factor * slope),
                _ => sum.push((*other, factor * slope)),
            }
        }
        if !value.is_zero() {
            sum.push((variable, value));
        }
    }
    sum.extend(right.map(|(variable, slope)| (*variable, factor * slope)));
    sum
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Budget;

    /// Maximises x + y under rows of a constant and two slopes.
    fn solve(rows: &[[i32; 3]]) -> Option<Vec<Ratio>> {
        let mut program = Program::default();
        let (x, y) = (program.variable(1.0), program.variable(1.0));
        for row in rows {
            let [constant, a, b] = row.map(Ratio::whole);
            program.require(constant, vec![(x, a), (y, b)]);
        }
        let values = program.maximise(&Work::new(1_000, &Budget::default()))?;
        Some(values[..2].to_vec())
    }

    #[test]
    fn the_optimum_is_exact() {
        let values = solve(&[[4, -1, -2], [5, -3, -1], [-1, 1, 1]]);
        assert_eq!(values, Some(vec![Ratio::new(6, 5), Ratio::new(7, 5)]));
    }

    #[test]
    fn contradictory_rows_have_no_solution() {
        assert_eq!(solve(&[[1, -1, -1], [-2, 1, 1]]), None);
    }

    #[test]
    fn an_unbounded_program_ends_at_a_solution() {
        let values = solve(&[[1, -1, 1]]).unwrap();
        assert!(&values[0] - &values[1] <= Ratio::ONE && values[1] >= Ratio::whole(FAR));
    }
}
