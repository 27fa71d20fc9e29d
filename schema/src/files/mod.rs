//! Reading files within the size limit, and writing them.

#[cfg(feature = "write-files")]
mod write;

#[cfg(feature = "write-files")]
pub use write::write_atomically;

use crate::ReadError;
use crate::limits::FILE_BYTES;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// The name under which messages refer to `path`.
pub fn name_of(path: &Path) -> String {
    if path == Path::new("-") {
        "standard input".to_owned()
    } else {
        path.display().to_string()
    }
}

/// The bytes of a file, or of standard input for `-`. Stops just past [`FILE_BYTES`], so that
/// decoding refuses an endless input.
pub fn read(path: &Path) -> Result<Vec<u8>, ReadError> {
    let cap = FILE_BYTES as u64 + 1;
    let mut bytes = Vec::new();
    let result = if path == Path::new("-") {
        io::stdin().lock().take(cap).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| {
            bytes.reserve_exact(file.metadata()?.len().min(cap) as usize);
            file.take(cap).read_to_end(&mut bytes)
        })
    };
    match result {
        Ok(_) => Ok(bytes),
        Err(error) => Err(ReadError::in_file(&name_of(path), error)),
    }
}
