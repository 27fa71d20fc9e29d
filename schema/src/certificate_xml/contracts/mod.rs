//! The content of `p:contracts`, as `contracts.xsd` describes it.

mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;
