//! Linear constraints over non-negative rational variables, decided exactly.
//!
//! This is the simplex method on a dictionary. Every variable and every constraint is a row, which
//! must not be negative. Rows are written in terms of some of them, the parameters. If all
//! constants are non-negative, parameters of 0 are a solution. If a row has a negative constant and
//! no positive coefficient, there is none. Bland's rule reaches one of the two.

use super::form::{Form, product};
use crate::meter::Meter;
use crate::violation::{Result, Unsupported, require};
use num_integer::Integer;

const MOST_ENTRIES: usize = 1 << 14;

/// Constraints that have a solution.
#[derive(Clone, Default)]
pub(crate) struct Polyhedron {
    rows: Vec<Row>,
    /// The row of each parameter. Forms number the parameters from 1.
    parameters: Vec<usize>,
    /// The row of each variable that a constraint has mentioned.
    variables: Vec<Option<usize>>,
}

/// A form over the parameters, divided by a positive number.
#[derive(Clone)]
struct Row {
    form: Form,
    divisor: i128,
}

impl Polyhedron {
    /// These constraints with `form ≥ 0` for each of `forms`, if that has a solution.
    pub(crate) fn with(&self, forms: &[Form], meter: &Meter) -> Result<Option<Self>> {
        meter.spend(self.entries())?;
        let mut result = self.clone();
        for form in forms {
            for (var, _) in form.summands() {
                result.introduce(var);
            }
            let row = result.row_of(form, meter)?;
            result.rows.push(row);
            require!(
                result.entries() <= MOST_ENTRIES,
                Unsupported::TooLarge("a system of constraints")
            );
        }
        Ok(result.solve(meter)?.then_some(result))
    }

    /// Whether no solution has `form ≤ −1`. Then `form ≥ 0` holds in all integer solutions.
    pub(crate) fn entails(&self, form: &Form, meter: &Meter) -> Result<bool> {
        let opposite = Form::constant(-1).minus(form, meter)?;
        // Most claims that fail do so in the solution at hand.
        if self.row_of(&opposite, meter)?.form.at(0) >= 0 {
            return Ok(false);
        }
        Ok(self.with(&[opposite], meter)?.is_none())
    }

    pub(crate) fn entails_all(&self, forms: &[Form], meter: &Meter) -> Result<bool> {
        for form in forms {
            if !self.entails(form, meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn entries(&self) -> usize {
        self.rows.len() * (1 + self.parameters.len()) + self.variables.len()
    }

    fn introduce(&mut self, var: usize) {
        self.variables
            .resize(self.variables.len().max(var + 1), None);
        if self.variables[var].is_none() {
            self.variables[var] = Some(self.rows.len());
            self.parameters.push(self.rows.len());
            self.rows.push(Row {
                form: Form::variable(self.parameters.len()),
                divisor: 1,
            });
        }
    }

    /// `form` in terms of the parameters, with 0 for the variables that have no row.
    fn row_of(&self, form: &Form, meter: &Meter) -> Result<Row> {
        let mut sum = Row {
            form: Form::constant(form.at(0)),
            divisor: 1,
        };
        for (var, factor) in form.summands() {
            if let Some(&Some(row)) = self.variables.get(var) {
                let row = &self.rows[row];
                sum.form
                    .combine(row.divisor, product(factor, sum.divisor)?, &row.form, meter)?;
                sum.divide(row.divisor)?;
            }
        }
        Ok(sum)
    }

    fn solve(&mut self, meter: &Meter) -> Result<bool> {
        while let Some(broken) = self.rows.iter().position(|row| row.form.at(0) < 0) {
            meter.spend(self.rows.len())?;
            let pivot = self.rows[broken].clone();
            let raising = pivot.form.summands().filter(|&(_, factor)| factor > 0);
            let Some((column, factor)) = raising.min_by_key(|&(c, _)| self.parameters[c - 1])
            else {
                return Ok(false);
            };
            // The broken row becomes the parameter of this column.
            self.parameters[column - 1] = broken;
            for row in &mut self.rows {
                let share = row.form.at(column);
                if share != 0 {
                    row.form.combine(factor, -share, &pivot.form, meter)?;
                    row.form.0[column] = product(share, pivot.divisor)?;
                    row.divide(factor)?;
                }
            }
        }
        Ok(true)
    }
}

impl Row {
    fn divide(&mut self, by: i128) -> Result {
        self.divisor = product(self.divisor, by)?;
        if self.divisor > 1 {
            let entries = &mut self.form.0;
            let common = entries
                .iter()
                .fold(self.divisor, |common, entry| common.gcd(entry));
            entries.iter_mut().for_each(|entry| *entry /= common);
            self.divisor /= common;
        }
        Ok(())
    }
}
