//! Which steps to try, and in what order.

pub(crate) mod auto;
pub(crate) mod findings;
pub(crate) mod ledger;
pub(crate) mod methods;
