//! Tests of certified bounds against running systems, and attacks on the checker. See docs/trust.md.

mod attack;
mod campaign;
mod contracts;
mod delicate;
mod formulas;
mod generate;
mod growth;
mod limits;
mod limits_of_contracts;
mod limits_of_shapes;
mod modules;
mod planted;
mod shapes;
mod totals;
mod unfolding;
mod witness;
mod xml;
