//! Writing a file so that nothing is left half-written.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

/// Gives `path` the new contents in full, or leaves it as it was. A link is followed. A device or
/// a pipe cannot be replaced, and is written to.
pub fn write_atomically(path: &Path, contents: impl AsRef<[u8]>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|file| !file.is_file()) {
        return fs::write(path, contents);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|folder| *folder != Path::new(""));
    let folder = folder.unwrap_or(Path::new("."));
    let fill = |mut file: &File| {
        if let Some(existing) = &existing {
            file.set_permissions(existing.permissions())?;
        }
        file.write_all(contents.as_ref())
    };
    let mut drafts = tempfile::Builder::new();
    drafts.prefix(".popstar-").suffix(".tmp");
    #[cfg(target_os = "linux")]
    if let Ok(file) = nameless::create(folder) {
        fill(&file)?;
        if let Ok(draft) = drafts.make_in(folder, |draft| nameless::link(&file, draft)) {
            return Ok(draft.persist(path)?);
        }
    }
    let draft = drafts.make_in(folder, |draft| File::create_new(draft))?;
    fill(draft.as_file())?;
    Ok(draft.persist(path).map(drop)?)
}

/// A file that gets its name only when it is whole, so that even a kill leaves no partial draft.
/// Some file systems have no such files.
#[cfg(target_os = "linux")]
mod nameless {
    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::MetadataExt;
    use std::path::Path;

    pub fn create(folder: &Path) -> io::Result<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(open(folder, flags, Mode::from_raw_mode(0o666))?);
        // Before Linux 6.0, some file systems ignore the umask here.
        match file.metadata()?.mode() & 0o002 {
            0 => Ok(file),
            _ => Err(io::ErrorKind::Unsupported.into()),
        }
    }

    pub fn link(file: &File, path: &Path) -> io::Result<()> {
        let own_path = format!("/proc/self/fd/{}", file.as_raw_fd());
        Ok(linkat(CWD, own_path, CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn writing_replaces_the_file_and_leaves_no_draft() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("proof.xml");
        write_atomically(&path, "a longer text").unwrap();
        write_atomically(&path, "short").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"short");
        assert!(write_atomically(&folder.path().join("missing/proof.xml"), "text").is_err());
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}
