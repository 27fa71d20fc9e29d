//! CPF's `interpretation`.

mod read;
mod write;

pub(super) use read::number as read_number;
pub(super) use read::read;
pub(super) use write::number as write_number;
pub(super) use write::write;
