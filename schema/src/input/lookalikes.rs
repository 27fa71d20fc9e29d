//! Finds two names that are one in the code page that the file was probably saved in. Reading them
//! apart would answer for another system.

use rustc_hash::FxHashMap;

/// What Windows-1252 makes of the wide and non-breaking spaces of DOS, Mac OS and GBK.
const FOREIGN_BLANKS: [char; 3] = ['ÿ', 'Ê', '¡'];

/// The names of a file that was read as Windows-1252, by what is left without such blanks.
#[derive(Default)]
pub(super) struct Lookalikes<'a>(FxHashMap<&'a str, &'a str>);

impl<'a> Lookalikes<'a> {
    /// Notes a new name, and says why it is ambiguous if it is.
    pub fn admit(&mut self, name: &'a str) -> Option<String> {
        let trimmed = Some(name.trim_matches(FOREIGN_BLANKS)).filter(|rest| !rest.is_empty())?;
        let twin = self.0.insert(trimmed, name).filter(|&twin| twin != name)?;
        Some(format!(
            "`{name}` and `{twin}` differ only by what is a space in another code page"
        ))
    }
}
