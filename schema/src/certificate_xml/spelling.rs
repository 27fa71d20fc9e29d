//! The letter case of element names, as the schema files have it.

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
    let declared = SCHEMAS
        .iter()
        .flat_map(|schema| schema.split("<xs:element name=\"").skip(1))
        .filter_map(|rest| rest.split('"').next());
    let mut table = Vec::new();
    for name in declared.chain(ONLY_READ) {
        table.resize(table.len().max(name.len() + 1), Vec::new());
        table[name.len()].push(name);
    }
    table
});

/// The known name that differs from `name` at most in letter case, or else `name`.
pub(super) fn canonical(name: &str) -> &str {
    let mut candidates = NAMES_BY_LENGTH.get(name.len()).into_iter().flatten();
    let known = candidates.find(|known| known.eq_ignore_ascii_case(name));
    known.copied().unwrap_or(name)
}
