//! Square matrices, and how fast their powers grow.

use crate::meter::Meter;
use crate::orders::number::{Number, ONE, ZERO};
use crate::rewriting::graph::components;
use crate::violation::Result;
use itertools::iproduct;
use std::cmp::Ordering;
use std::ops::{Index, IndexMut};

#[derive(Clone)]
pub(super) struct Matrix {
    dimension: usize,
    /// Row by row.
    entries: Vec<Number>,
}

impl Matrix {
    pub(super) fn from_fn(
        dimension: usize,
        meter: &Meter,
        mut entry: impl FnMut(usize, usize) -> Result<Number>,
    ) -> Result<Self> {
        meter.spend(8 * (1 + dimension * dimension))?;
        let mut entries = Vec::with_capacity(dimension * dimension);
        for (row, column) in iproduct!(0..dimension, 0..dimension) {
            entries.push(entry(row, column)?);
        }
        Ok(Self { dimension, entries })
    }

    /// `value` times the identity.
    pub(super) fn scalar(dimension: usize, value: &Number, meter: &Meter) -> Result<Self> {
        let entry = |row, column| Ok(if row == column { value.clone() } else { ZERO });
        Self::from_fn(dimension, meter, entry)
    }

    pub(super) fn dimension(&self) -> usize {
        self.dimension
    }

    pub(super) fn entries(&self) -> &[Number] {
        &self.entries
    }

    pub(super) fn is_zero(&self) -> bool {
        self.entries.iter().all(|entry| *entry == ZERO)
    }

    /// Adds `left` times `right`.
    pub(super) fn add_product(&mut self, left: &Self, right: &Self, meter: &Meter) -> Result {
        let dimension = self.dimension;
        meter.spend(self.entries.len())?;
        for (middle, column) in iproduct!(0..dimension, 0..dimension) {
            let factor = &right[(middle, column)];
            if *factor != ZERO {
                meter.spend(dimension)?;
                for row in 0..dimension {
                    let summand = left[(row, middle)].times(factor, meter)?;
                    self[(row, column)] = self[(row, column)].plus(&summand, meter)?;
                }
            }
        }
        Ok(())
    }

    /// For a non-negative matrix M, the least d with ‖Mⁿ‖ ∈ O(n^(d−1)), or `None` if the growth
    /// is exponential. It is the greatest number of components with spectral radius 1 on a path
    /// of M's graph, if no component has a greater radius (Rothblum, *Algebraic Eigenspaces of
    /// Nonnegative Matrices*, 1975).
    pub(super) fn growth(&self, meter: &Meter) -> Result<Option<u32>> {
        let nodes = 0..self.dimension;
        let edges = iproduct!(nodes.clone(), nodes.clone()).filter(|&edge| self[edge] != ZERO);
        let mut longest = vec![0; self.dimension];
        for component in components(self.dimension, edges) {
            let own = match self.radius_against_one(&component, meter)? {
                Ordering::Less => 0,
                Ordering::Equal => 1,
                Ordering::Greater => return Ok(None),
            };
            let into = iproduct!(nodes.clone(), component.iter().copied());
            let into = into.filter(|&edge| self[edge] != ZERO);
            let before = into.map(|(from, _)| longest[from]).max().unwrap_or(0);
            for node in component {
                longest[node] = before + own;
            }
        }
        Ok(longest.into_iter().max())
    }

    /// For an irreducible block B, elimination on I − B meets only positive pivots if the
    /// spectral radius is below 1. If it is 1, the last pivot alone is 0.
    fn radius_against_one(&self, block: &[usize], meter: &Meter) -> Result<Ordering> {
        let last = block.len() - 1;
        let mut rest = Self::from_fn(block.len(), meter, |row, column| {
            let identity = if row == column { ONE } else { ZERO };
            identity.minus(&self[(block[row], block[column])], meter)
        })?;
        for pivot in 0..last {
            if rest[(pivot, pivot)] <= ZERO {
                return Ok(Ordering::Greater);
            }
            for row in pivot + 1..=last {
                let factor = rest[(row, pivot)].over(&rest[(pivot, pivot)], meter)?;
                for column in pivot..=last {
                    let share = factor.times(&rest[(pivot, column)], meter)?;
                    rest[(row, column)] = rest[(row, column)].minus(&share, meter)?;
                }
            }
        }
        Ok(ZERO.cmp(&rest[(last, last)]))
    }
}

impl Index<(usize, usize)> for Matrix {
    type Output = Number;

    fn index(&self, (row, column): (usize, usize)) -> &Number {
        &self.entries[row * self.dimension + column]
    }
}

impl IndexMut<(usize, usize)> for Matrix {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut Number {
        &mut self.entries[row * self.dimension + column]
    }
}
