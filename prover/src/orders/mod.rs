//! Searches for what pays for steps: orders, ranking functions and automata.

pub(crate) mod automata;
pub(crate) mod contracts;
pub(crate) mod interpretation;
pub(crate) mod orientation;
pub(crate) mod path_order;
pub(crate) mod ranking;
pub(crate) mod weights;

use crate::document::{Comparison, Scene};
use popstar_schema::proof::Order;

/// The kind of the order, as a heading names it after "by".
pub(crate) fn name(order: &Order) -> &'static str {
    match order {
        Order::Interpretation(order) => interpretation::words::name(order),
        Order::Path(order) => path_order::words::name(order),
    }
}

/// Shows the order, and how it compares the two sides of some rules.
pub(crate) fn describe(scene: &mut Scene, order: &Order, comparisons: &[Comparison]) {
    match order {
        Order::Interpretation(order) => interpretation::words::describe(scene, order, comparisons),
        Order::Path(order) => path_order::words::describe(scene, order, comparisons),
    }
}
