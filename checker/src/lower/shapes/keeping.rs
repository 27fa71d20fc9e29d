//! The work of keeping things in memory. Open cases and blocks stay there, so the meter must take a
//! unit for each byte or two.

use crate::orders::polynomial::Polynomial;
use popstar_schema::term::Term;

/// For a case, or for a variable of it.
pub(super) const ENTRY: usize = 100;
/// For a polynomial with a few monomials.
pub(super) const POLYNOMIAL: usize = 256;
const MONOMIAL: usize = 48;
const SYMBOL: usize = 48;

pub(super) fn polynomials<'p>(polynomials: impl IntoIterator<Item = &'p Polynomial>) -> usize {
    let work = |it: &Polynomial| {
        let monomials = it.monomials();
        let parts =
            monomials.map(|(unknowns, number)| MONOMIAL + 2 * unknowns.len() + number.bytes());
        POLYNOMIAL + parts.sum::<usize>()
    };
    polynomials.into_iter().map(work).sum()
}

/// The term must be admitted.
pub(super) fn term(term: &Term) -> usize {
    SYMBOL * term.size()
}
