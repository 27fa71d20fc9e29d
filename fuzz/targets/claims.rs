//! Any bytes give a table of claims or an error that can be shown.

#![no_main]

use libfuzzer_sys::fuzz_target;
use popstar_schema::StatedAnswer;

// The reader is private to the checker's binary.
#[path = "../../checker/src/audit/table/mod.rs"]
mod table;

fuzz_target!(|bytes: &[u8]| match table::read("input", bytes) {
    Ok(rows) => {
        for row in rows {
            if let table::Claim::Bounds(answer) = row.claim {
                assert_eq!(answer.to_string().parse::<StatedAnswer>().ok(), Some(answer));
            }
        }
    }
    Err(error) => assert!(error.to_string().contains("input")),
});
