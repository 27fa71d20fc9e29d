//! Polyhedral cones by the double description method (Motzkin and others, 1953; Chernikova, 1968).
//!
//! Coordinate 0 is the constant: a ray that is positive there is a point of a polyhedron, and one
//! that is 0 there is a direction.

use num_integer::Integer;

pub(super) type Vector = Vec<i64>;

const MOST_RAYS: usize = 160;
/// Products of two entries then fit, with room to add them up.
const GREATEST_ENTRY: i64 = 1 << 24;
const WORDS: usize = 4;

/// The constraints that a ray meets with equality.
#[derive(Clone, Copy, Default)]
struct Tight([u64; WORDS]);

impl Tight {
    fn with(mut self, constraint: usize) -> Self {
        self.0[constraint / 64] |= 1 << (constraint % 64);
        self
    }

    fn and(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }

    fn includes(self, other: Self) -> bool {
        self.and(other).0 == other.0
    }

    fn count(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }
}

pub(super) struct Cone {
    dimension: usize,
    lines: Vec<Vector>,
    rays: Vec<(Vector, Tight)>,
    constraints: usize,
}

pub(super) fn dot(left: &[i64], right: &[i64]) -> i64 {
    let products = left.iter().zip(right).map(|(a, b)| a.saturating_mul(*b));
    products.fold(0, i64::saturating_add)
}

pub(super) fn unit(dimension: usize, index: usize, entry: i64) -> Vector {
    let mut vector = vec![0; dimension];
    vector[index] = entry;
    vector
}

/// The vector without a common divisor, if its entries are then small enough.
pub(super) fn reduced(mut vector: Vector) -> Option<Vector> {
    let divisor = vector.iter().fold(0, |divisor, entry| entry.gcd(&divisor));
    if divisor > 1 {
        vector.iter_mut().for_each(|entry| *entry /= divisor);
    }
    let fits = vector.iter().all(|entry| entry.abs() <= GREATEST_ENTRY);
    fits.then_some(vector)
}

/// a·left − b·right.
fn combined(a: i64, left: &[i64], b: i64, right: &[i64]) -> Option<Vector> {
    let entry = |(l, r): (&i64, &i64)| a.checked_mul(*l)?.checked_sub(b.checked_mul(*r)?);
    reduced(left.iter().zip(right).map(entry).collect::<Option<_>>()?)
}

impl Cone {
    fn space(dimension: usize) -> Self {
        Self {
            dimension,
            lines: (0..dimension).map(|it| unit(dimension, it, 1)).collect(),
            rays: Vec::new(),
            constraints: 0,
        }
    }

    /// The vectors without a negative entry, unless the dimension is too high.
    pub(super) fn orthant(dimension: usize) -> Option<Self> {
        let ray = |index| {
            let others = (0..dimension).filter(|&other| other != index);
            let tight = others.fold(Tight::default(), Tight::with);
            (unit(dimension, index, 1), tight)
        };
        (dimension < 64 * WORDS).then(|| Self {
            dimension,
            lines: Vec::new(),
            rays: (0..dimension).map(ray).collect(),
            constraints: dimension,
        })
    }

    pub(super) fn rays(&self) -> impl Iterator<Item = &Vector> {
        self.rays.iter().map(|ray| &ray.0)
    }

    pub(super) fn has_point(&self) -> bool {
        self.rays().any(|ray| ray[0] > 0)
    }

    /// Keeps the vectors whose product with `constraint` is not negative. If the cone would
    /// become too complicated, it stays as it is.
    pub(super) fn restrict(&mut self, constraint: &[i64]) {
        if self.constraints < 64 * WORDS {
            let crossing = |line: &Vector| dot(line, constraint) != 0;
            let restricted = match self.lines.iter().position(crossing) {
                Some(line) => self.cut_line(line, constraint),
                None => self.cut_rays(constraint),
            };
            self.constraints += usize::from(restricted.is_some());
        }
    }

    fn cut_line(&mut self, index: usize, constraint: &[i64]) -> Option<()> {
        let sign = dot(&self.lines[index], constraint).signum();
        let pivot: Vector = self.lines[index].iter().map(|it| sign * it).collect();
        let height = dot(&pivot, constraint);
        let flatten = |it: &Vector| combined(height, it, dot(it, constraint), &pivot);
        let others = self.lines.iter().enumerate().filter(|it| it.0 != index);
        let lines = others.map(|it| flatten(it.1)).collect::<Option<_>>()?;
        let ray =
            |(ray, tight): &(Vector, Tight)| Some((flatten(ray)?, tight.with(self.constraints)));
        let mut rays: Vec<_> = self.rays.iter().map(ray).collect::<Option<_>>()?;
        let tight = (0..self.constraints).fold(Tight::default(), Tight::with);
        rays.push((pivot, tight));
        (self.lines, self.rays) = (lines, rays);
        Some(())
    }

    fn cut_rays(&mut self, constraint: &[i64]) -> Option<()> {
        let heights: Vec<i64> = self.rays().map(|ray| dot(ray, constraint)).collect();
        let side = |sign: i64| {
            (0..heights.len())
                .filter(|&it| heights[it].signum() == sign)
                .collect::<Vec<_>>()
        };
        let (above, below) = (side(1), side(-1));
        below.first()?;
        let least_tight = (self.dimension - self.lines.len()).saturating_sub(2);
        let mut crossings = Vec::new();
        for &high in &above {
            for &low in &below {
                let common = self.rays[high].1.and(self.rays[low].1);
                let mut on_face = self.rays.iter().filter(|ray| ray.1.includes(common));
                if common.count() < least_tight || on_face.nth(2).is_some() {
                    continue;
                }
                let (upper, lower) = (&self.rays[high].0, &self.rays[low].0);
                let crossing = combined(heights[high], lower, heights[low], upper)?;
                crossings.push((crossing, common.with(self.constraints)));
                if heights.len() - below.len() + crossings.len() > MOST_RAYS {
                    return None;
                }
            }
        }
        for ((ray, tight), height) in std::mem::take(&mut self.rays).into_iter().zip(heights) {
            match height {
                0 => self.rays.push((ray, tight.with(self.constraints))),
                1.. => self.rays.push((ray, tight)),
                _ => {}
            }
        }
        self.rays.extend(crossings);
        Some(())
    }
}

/// The facets of the cone that the vectors generate. Where that cone is too complicated, some
/// of them may cut it.
pub(super) fn facets<'a>(
    dimension: usize,
    generators: impl IntoIterator<Item = &'a Vector>,
) -> Vec<Vector> {
    let mut dual = Cone::space(dimension);
    for generator in generators {
        dual.restrict(generator);
    }
    let both_ways = |line: Vector| [line.iter().map(|it| -it).collect(), line];
    let equations = dual.lines.into_iter().flat_map(both_ways);
    equations
        .chain(dual.rays.into_iter().map(|ray| ray.0))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use itertools::Itertools;

    #[test]
    fn constraints_and_generators_describe_the_same_triangle() {
        // x + y ≤ 2 and y ≤ x.
        let constraints = [vec![2, -1, -1], vec![0, 1, -1]];
        let mut cone = Cone::orthant(3).unwrap();
        constraints.iter().for_each(|it| cone.restrict(it));
        let corners: Vec<Vector> = cone.rays().cloned().sorted().collect();
        assert_eq!(corners, [[1, 0, 0], [1, 1, 1], [1, 2, 0]]);
        let sides: Vec<Vector> = facets(3, &corners).into_iter().sorted().collect();
        assert_eq!(sides, [[0, 0, 1], [0, 1, -1], [2, -1, -1]]);
    }

    #[test]
    fn contradictory_constraints_leave_no_point() {
        let mut cone = Cone::orthant(3).unwrap();
        cone.restrict(&[-1, 1, -1]);
        assert!(cone.has_point());
        cone.restrict(&[0, -1, 1]);
        assert!(!cone.has_point());
    }
}
