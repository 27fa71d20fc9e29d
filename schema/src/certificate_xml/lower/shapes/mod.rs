//! The content of a `p:shapeLemmas`.

mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;
