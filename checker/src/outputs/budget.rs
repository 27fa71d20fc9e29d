//! `--budget`: holding the bounds of each function against those that it is allowed.

use popstar_check::Overrun;
use popstar_schema::proof::notation::legend;
use serde::Serialize;

/// Why a correct certificate is rejected.
pub fn reason(overruns: &[Overrun], has_rows: bool) -> String {
    if !has_rows {
        let advice = "make it with `popstar prove --each-function`";
        return format!("budget: the certificate has no bounds for single functions; {advice}");
    }
    let mut lines: Vec<String> = overruns.iter().map(|it| format!("budget: {it}")).collect();
    let inputs = overruns.iter().filter_map(|it| it.costly_input.as_deref());
    lines.extend(legend(inputs).map(|legend| format!("  {legend}")));
    // The checker searches for nothing.
    if let Some(open) = overruns.iter().find(|it| !it.is_proved()) {
        let function = open.function;
        lines.push(format!(
            "`popstar measure PROBLEM --start {function}` searches for costly inputs"
        ));
    }
    lines.join("\n")
}

#[derive(Serialize)]
pub struct OverrunRecord<'a> {
    function: String,
    budget: String,
    answer: String,
    refuted: bool,
    costly_input: Option<&'a str>,
}

impl<'a> OverrunRecord<'a> {
    pub fn of(overrun: &'a Overrun) -> Self {
        Self {
            function: overrun.function.to_string(),
            budget: overrun.budget.to_string(),
            answer: overrun.answer.to_string(),
            refuted: overrun.is_proved(),
            costly_input: overrun.costly_input.as_deref(),
        }
    }
}
