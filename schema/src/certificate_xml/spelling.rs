//! The letter case of element names, as the schema files have it.

use rustc_hash::FxHashSet;
use std::sync::LazyLock;

const SCHEMAS: [&str; 4] = [
    include_str!("../../certificate.xsd"),
    include_str!("../../contracts.xsd"),
    include_str!("../../extensions.xsd"),
    include_str!("../../lower-bounds.xsd"),
];

/// What CPF has and we read, but never write.
const ONLY_READ: [&str; 5] = ["compatibility", "integers", "matrices", "max", "min"];

static NAMES_BY_LENGTH: LazyLock<Vec<Vec<&str>>> = LazyLock::new(|| {
    let mut table = Vec::new();
    for name in known_names() {
        table.resize(table.len().max(name.len() + 1), Vec::new());
        table[name.len()].push(name);
    }
    table
});

static NAMES: LazyLock<FxHashSet<&str>> = LazyLock::new(|| known_names().collect());

fn known_names() -> impl Iterator<Item = &'static str> {
    let declared = SCHEMAS
        .iter()
        .flat_map(|schema| schema.split("<xs:element name=\"").skip(1))
        .filter_map(|rest| rest.split('"').next());
    declared.chain(ONLY_READ)
}

/// The known name that differs from `name` at most in letter case, or else `name`.
#[inline]
pub(super) fn canonical(name: &str) -> &str {
    // Terms are most of a certificate.
    if matches!(name, "funapp" | "var" | "name") || NAMES.contains(name) {
        return name;
    }
    let mut candidates = NAMES_BY_LENGTH.get(name.len()).into_iter().flatten();
    let known = candidates.find(|known| known.eq_ignore_ascii_case(name));
    known.copied().unwrap_or(name)
}
