//! Verdicts as a JUnit report: a rejection is a failure, and an unsupported file an error.

use super::report::{Checked, Summary};
use crate::outputs::verdict::Outcome;
use popstar_schema::term::Printable;

pub fn document(results: &[Checked]) -> String {
    let Summary {
        rejected,
        unsupported,
        ..
    } = Summary::of(results);
    let tests = results.len();
    let suite = format!(
        r#"name="popstar-check" tests="{tests}" failures="{rejected}" errors="{unsupported}""#
    );
    let cases: String = results.iter().map(case).collect();
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<testsuites {suite}>
  <testsuite {suite}>
{cases}  </testsuite>
</testsuites>
"#
    )
}

fn case(Checked { file, verdict }: &Checked) -> String {
    let lines: Vec<String> = verdict.to_string().lines().map(text).collect();
    let (body, word) = (lines.join("\n"), verdict.outcome().word());
    let fault = |tag: &str| {
        let message = text(&verdict.one_line());
        format!(r#"<{tag} type="{word}" message="{message}">{body}</{tag}>"#)
    };
    let content = match verdict.outcome() {
        Outcome::Certified => format!("<system-out>{body}</system-out>"),
        Outcome::Rejected => fault("failure"),
        Outcome::Unsupported => fault("error"),
    };
    let name = text(file);
    format!(
        "    <testcase classname=\"popstar-check\" name=\"{name}\">\n      {content}\n    </testcase>\n"
    )
}

/// XML has no way to write control characters, U+FFFE or U+FFFF.
fn text(line: &str) -> String {
    (Printable(line).to_string())
        .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
