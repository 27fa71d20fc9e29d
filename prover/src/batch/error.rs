//! Why a batch cannot go on. A problem that fails is no such cause: it gets a record.

use popstar_schema::term::Printable;
use popstar_schema::{ReadError, files};
use std::path::{Path, PathBuf};
use std::{fmt, io};

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error(transparent)]
    Find(ReadError),
    #[error("cannot write {}: {cause}", Printable(&.path.display().to_string()))]
    Write { path: PathBuf, cause: io::Error },
    #[error("cannot run a process for the next problem: {0}")]
    Worker(io::Error),
    #[error("{0}")]
    Usage(&'static str),
}

impl Error {
    pub(super) fn writing(path: &Path) -> impl FnOnce(io::Error) -> Self {
        let path = path.to_owned();
        |cause| Self::Write { path, cause }
    }

    pub(super) fn in_file(path: &Path, cause: impl fmt::Display) -> Self {
        Self::Find(ReadError::in_file(&files::name_of(path), cause))
    }
}
