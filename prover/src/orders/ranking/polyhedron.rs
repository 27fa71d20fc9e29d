//! Polyhedra in the non-negative orthant, kept as vertices and rays (the double description
//! method). A linear fact holds everywhere if it holds on these generators.

use smallvec::SmallVec;

/// `form[0] + Σ form[i]·x_i`, for variables from 1. Missing entries are 0.
pub(super) type Form = SmallVec<[i64; 12]>;

/// A ray if entry 0 is zero, and otherwise a vertex with that denominator.
pub(super) type Point = Form;

// A constraint that would pass these limits is ignored, which only makes the polyhedron larger.
const MAX_GENERATORS: usize = 300;
pub(super) const MAX_COORDINATE: i64 = 1 << 20;

pub(super) fn constant(value: i64) -> Form {
    Form::from_slice(&[value])
}

/// `form += factor·other`. Saturated entries end up beyond [`MAX_COORDINATE`].
pub(super) fn add_scaled(form: &mut Form, factor: i64, other: &[i64]) {
    form.resize(form.len().max(other.len()), 0);
    for (entry, &summand) in form.iter_mut().zip(other) {
        *entry = entry.saturating_add(factor.saturating_mul(summand));
    }
}

/// `form` with `values[i - 1]` for its variable i.
pub(super) fn substitute(form: &[i64], values: &[Form]) -> Form {
    let mut result = constant(form[0]);
    form[1..]
        .iter()
        .zip(values)
        .for_each(|(&factor, value)| add_scaled(&mut result, factor, value));
    result
}

pub(super) fn dot(form: &[i64], point: &[i64]) -> i64 {
    form.iter()
        .zip(point)
        .fold(0, |sum, (&a, &b)| sum.saturating_add(a.saturating_mul(b)))
}

/// The least integer that `form` can be on the hull of `points`, if there is one.
pub(super) fn minimum(form: &[i64], points: &[Point]) -> Option<i64> {
    let mut least = i64::MAX;
    for point in points {
        match (dot(form, point), point[0]) {
            (..0, 0) => return None,
            (_, 0) => {}
            (value, denominator) => {
                least =
                    least.min(value.div_euclid(denominator) + i64::from(value % denominator != 0))
            }
        }
    }
    Some(least)
}

fn reduced(mut point: Point) -> Point {
    let divisor = point.iter().fold(0, |divisor, entry| {
        num_integer::gcd(divisor, entry.unsigned_abs())
    });
    if let Ok(divisor @ 2..) = i64::try_from(divisor) {
        point.iter_mut().for_each(|entry| *entry /= divisor);
    }
    point
}

#[derive(Clone, Debug)]
struct Generator {
    point: Point,
    /// One bit for each constraint that holds with equality.
    tight: u128,
}

#[derive(Clone, Debug)]
pub(super) struct Polyhedron {
    generators: Vec<Generator>,
    variables: usize,
    constraints: u32,
}

impl Polyhedron {
    /// The space of no variables.
    pub(super) fn new() -> Self {
        Self {
            generators: vec![Generator {
                point: constant(1),
                tight: 0,
            }],
            variables: 0,
            constraints: 1,
        }
    }

    fn next_bit(&mut self) -> Option<u128> {
        let bit = 1u128.checked_shl(self.constraints)?;
        self.constraints += 1;
        Some(bit)
    }

    /// Adds a variable that may be any natural number, unless there are too many.
    pub(super) fn variable(&mut self) -> Option<Form> {
        let bit = self.next_bit()?;
        self.variables += 1;
        let mut unit = Form::from_elem(0, self.variables);
        unit.push(1);
        self.generators
            .iter_mut()
            .for_each(|generator| generator.tight |= bit);
        self.generators.push(Generator {
            point: unit.clone(),
            tight: bit - 1,
        });
        Some(unit)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.generators
            .iter()
            .all(|generator| generator.point[0] == 0)
    }

    pub(super) fn generators(&self) -> usize {
        self.generators.len()
    }

    /// Keeps the part where `form ≥ 0`, and tells whether that cut anything off.
    pub(super) fn constrain(&mut self, form: &[i64]) -> bool {
        let values: SmallVec<[i64; 32]> = self
            .generators
            .iter()
            .map(|generator| dot(form, &generator.point))
            .collect();
        if values.iter().all(|&value| value >= 0)
            || values
                .iter()
                .any(|value| value.unsigned_abs() > MAX_COORDINATE as u64)
        {
            return false;
        }
        let Some(bit) = self.next_bit() else {
            return false;
        };
        let with_values = || self.generators.iter().zip(&values);
        let mut kept = Vec::new();
        for (inside, &above) in with_values().filter(|&(_, &value)| value >= 0) {
            kept.push(Generator {
                point: inside.point.clone(),
                tight: inside.tight | if above == 0 { bit } else { 0 },
            });
            for (outside, &below) in with_values().filter(|&(_, &value)| above > 0 && value < 0) {
                let common = inside.tight & outside.tight;
                let adjacent = self
                    .generators
                    .iter()
                    .filter(|other| other.tight & common == common)
                    .nth(2)
                    .is_none();
                if adjacent {
                    let mut point = Point::new();
                    add_scaled(&mut point, above, &outside.point);
                    add_scaled(&mut point, -below, &inside.point);
                    kept.push(Generator {
                        point: reduced(point),
                        tight: common | bit,
                    });
                }
            }
        }
        if kept.len() > MAX_GENERATORS
            || kept
                .iter()
                .flat_map(|generator| &generator.point)
                .any(|&entry| entry > MAX_COORDINATE)
        {
            self.constraints -= 1;
            return false;
        }
        self.generators = kept;
        true
    }

    /// Keeps the part where the two are equal.
    pub(super) fn equate(&mut self, left: &Form, right: &Form) {
        for (greater, smaller) in [(left, right), (right, left)] {
            let mut difference = greater.clone();
            add_scaled(&mut difference, -1, smaller);
            self.constrain(&difference);
        }
    }

    /// Points whose hull is the set of values that `forms` take together.
    pub(super) fn image(&self, forms: &[Form]) -> Vec<Point> {
        let map = |point: &Point| {
            reduced(
                std::iter::once(point[0])
                    .chain(forms.iter().map(|form| dot(form, point)))
                    .collect(),
            )
        };
        let mut points: Vec<Point> = self
            .generators
            .iter()
            .map(|generator| map(&generator.point))
            .collect();
        points.sort_unstable();
        points.dedup();
        points
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn minima_are_those_of_the_integer_hull_of_a_triangle() {
        let mut polyhedron = Polyhedron::new();
        let variables = [
            polyhedron.variable().unwrap(),
            polyhedron.variable().unwrap(),
        ];
        assert!(polyhedron.constrain(&[7, -2, -2]));
        assert!(
            !polyhedron.constrain(&[4, -1, 0]),
            "x ≤ 4 follows from 2x + 2y ≤ 7"
        );
        assert_eq!(
            minimum(&[0, -1, -1], &polyhedron.image(&variables)),
            Some(-3)
        );
        polyhedron.constrain(&[-4, 1, 0]);
        assert!(polyhedron.is_empty());
    }

    #[test]
    fn a_difference_is_unbounded_until_it_is_constrained() {
        let mut polyhedron = Polyhedron::new();
        let [x, y] = [
            polyhedron.variable().unwrap(),
            polyhedron.variable().unwrap(),
        ];
        assert_eq!(
            minimum(&[0, 1, -1], &polyhedron.image(&[x.clone(), y.clone()])),
            None
        );
        polyhedron.equate(&x, &substitute(&[2, 1], std::slice::from_ref(&y)));
        assert_eq!(minimum(&[0, 1, -1], &polyhedron.image(&[x, y])), Some(2));
    }
}
