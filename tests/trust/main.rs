//! Tests of certified bounds against running systems, and attacks on the checker. See docs/trust.md.

mod attack;
mod campaign;
mod generate;
mod growth;
mod limits;
mod planted;
mod totals;
mod unfolding;
mod witness;
mod xml;
