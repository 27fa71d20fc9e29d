//! Gates for comparing numbers, tuples and multisets. Those with fresh choices inside imply their
//! condition but are not implied by it, so they must not be negated.

use crate::sat::{Formula, Lit};
use itertools::Itertools;

/// Two lists of arguments. An argument takes part only if its literal holds.
pub(super) struct Sides<'a> {
    pub left: &'a [Lit],
    pub right: &'a [Lit],
}

/// A literal for each left argument and each right one.
pub(super) type Table = Vec<Vec<Lit>>;

pub(super) fn same(formula: &mut Formula, left: Lit, right: Lit) -> Lit {
    let cases = [formula.and([left, right]), formula.and([!left, !right])];
    formula.or(cases)
}

/// Compares binary numbers of one width, least significant bit first.
pub(super) fn exceeds(formula: &mut Formula, left: &[Lit], right: &[Lit]) -> Lit {
    left.iter()
        .zip(right)
        .fold(Lit::FALSE, |below, (&left, &right)| {
            let at_least = formula.or([left, !right]);
            let cases = [formula.and([left, !right]), formula.and([at_least, below])];
            formula.or(cases)
        })
}

pub(super) fn at_most_one(
    formula: &mut Formula,
    condition: Lit,
    lits: impl IntoIterator<Item = Lit>,
) {
    let mut earlier = Lit::FALSE;
    for (lit, next) in lits
        .into_iter()
        .filter(|&lit| lit != Lit::FALSE)
        .tuple_windows()
    {
        earlier = formula.or([earlier, lit]);
        formula.clause(&[!condition, !earlier, !next]);
    }
}

/// A fresh choice that implies all of `conditions`.
pub(super) fn choice(formula: &mut Formula, conditions: &[Lit]) -> Lit {
    if conditions.contains(&Lit::FALSE) {
        return Lit::FALSE;
    }
    let chosen = formula.fresh();
    for &condition in conditions {
        formula.clause(&[!chosen, condition]);
    }
    chosen
}

fn column(table: &Table, index: usize) -> impl Iterator<Item = Lit> {
    table.iter().map(move |row| row[index])
}

impl Sides<'_> {
    fn links(&self, formula: &mut Formula, allowed: &Table) -> Table {
        let row = |(&left, allowed): (&Lit, &Vec<Lit>)| {
            let cells = self.right.iter().zip(allowed);
            cells
                .map(|(&right, &allowed)| choice(formula, &[left, right, allowed]))
                .collect()
        };
        self.left.iter().zip(allowed).map(row).collect()
    }

    /// Every right argument has a link.
    fn covered(&self, formula: &mut Formula, links: &Table) -> Lit {
        let linked =
            |(index, &right): (usize, &Lit)| formula.or(column(links, index).chain([!right]));
        let all = self.right.iter().enumerate().map(linked).collect_vec();
        formula.and(all)
    }

    /// Whether `allowed` links the arguments one to one, and the links.
    pub(super) fn permutation(&self, formula: &mut Formula, allowed: &Table) -> (Lit, Table) {
        let links = match (self.left, self.right) {
            (&[left], &[right]) => vec![vec![formula.and([left, right, allowed[0][0]])]],
            _ => self.links(formula, allowed),
        };
        let mut conditions = vec![self.covered(formula, &links)];
        for (row, &left) in links.iter().zip(self.left) {
            conditions.push(formula.or(row.iter().copied().chain([!left])));
            at_most_one(formula, Lit::TRUE, row.iter().copied());
        }
        for index in 0..self.right.len() {
            at_most_one(formula, Lit::TRUE, column(&links, index));
        }
        (formula.and(conditions), links)
    }

    /// A strict decrease in the product order, up to a permutation.
    pub(super) fn product_decreases(
        &self,
        formula: &mut Formula,
        greater: &Table,
        equivalent: &Table,
    ) -> Lit {
        let allowed = either(formula, greater, equivalent);
        let (linked, links) = self.permutation(formula, &allowed);
        let cells = links.iter().flatten().zip(greater.iter().flatten());
        let strict = cells
            .map(|(&link, &greater)| formula.and([link, greater]))
            .collect_vec();
        let strict = formula.or(strict);
        formula.and([linked, strict])
    }

    /// A weak decrease in the multiset order, and what makes it strict in addition. Each left
    /// argument either stays as one equivalent argument or gives way to any number of smaller ones.
    pub(super) fn multiset_decreases(
        &self,
        formula: &mut Formula,
        greater: &Table,
        equivalent: &Table,
    ) -> (Lit, Lit) {
        let allowed = either(formula, greater, equivalent);
        let links = self.links(formula, &allowed);
        let mut gives_way = Vec::new();
        for (index, row) in links.iter().enumerate() {
            let replaced = choice(formula, &[self.left[index]]);
            for (column, &link) in row.iter().enumerate() {
                formula.clause(&[!link, !replaced, greater[index][column]]);
            }
            at_most_one(formula, !replaced, row.iter().copied());
            gives_way.push(replaced);
        }
        (self.covered(formula, &links), formula.or(gives_way))
    }
}

fn either(formula: &mut Formula, first: &Table, second: &Table) -> Table {
    let row = |(first, second): (&Vec<Lit>, &Vec<Lit>)| {
        first
            .iter()
            .zip(second)
            .map(|(&a, &b)| formula.or([a, b]))
            .collect()
    };
    first.iter().zip(second).map(row).collect()
}
