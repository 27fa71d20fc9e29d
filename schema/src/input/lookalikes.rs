//! Finds two names that their author probably took for one. Reading them apart would answer for
//! another system.

use rustc_hash::FxHashMap;
use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;

/// What Windows-1252 makes of the wide and non-breaking spaces of DOS, Mac OS and GBK.
const FOREIGN_BLANKS: [char; 3] = ['ÿ', 'Ê', '¡'];

#[derive(Default)]
pub(super) struct Lookalikes<'a> {
    /// The names that differ from their plainest spelling, by that spelling.
    by_spelling: FxHashMap<String, &'a str>,
}

impl<'a> Lookalikes<'a> {
    /// Notes a new name, and says why it is ambiguous if it is. `is_taken` knows the earlier names.
    pub fn admit(
        &mut self,
        name: &'a str,
        is_code_page_guessed: bool,
        is_taken: impl Fn(&str) -> bool,
    ) -> Option<String> {
        let plainest = plainest(name, is_code_page_guessed);
        let twin = match self.by_spelling.get(&*plainest) {
            Some(twin) => twin,
            None if plainest == name => return None,
            None if is_taken(&plainest) => &*plainest,
            None => {
                self.by_spelling.insert(plainest.into_owned(), name);
                return None;
            }
        };
        let difference = if twin.nfc().eq(name.nfc()) {
            "in how Unicode composes them; spell them alike"
        } else {
            "by what is a space in another code page"
        };
        Some(format!("`{name}` and `{twin}` differ only {difference}"))
    }
}

fn plainest(name: &str, is_code_page_guessed: bool) -> Cow<'_, str> {
    let trimmed = name.trim_matches(|c| is_code_page_guessed && FOREIGN_BLANKS.contains(&c));
    if trimmed.is_ascii() {
        trimmed.into()
    } else {
        trimmed.nfc().collect()
    }
}
