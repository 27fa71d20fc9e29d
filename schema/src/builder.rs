//! Building a problem from terms and rules, with the checks that the readers make of a file.

use crate::Problem;
use crate::input::name_fault;
use crate::limits::{ARITY, NAMES, TERM_DEPTH, TOTAL_TERM_SIZE};
use crate::term::{Map, Printable, Rule, Term, shortened};

/// Collects the parts of a [`Problem`]. It asks for innermost runtime complexity.
///
/// ```
/// use popstar_schema::{Problem, Rule, Term};
///
/// let (x, zero) = (Term::variable("x"), Term::constant("0"));
/// let s = |n| Term::function("s", [n]);
/// let double = |n| Term::function("double", [n]);
/// let problem = Problem::builder()
///     .rules([
///         Rule::new(double(zero.clone()), zero),
///         Rule::new(double(s(x.clone())), s(s(double(x)))),
///     ])
///     .build()?;
///
/// let text = "(VAR x) (RULES double(0) -> 0  double(s(x)) -> s(s(double(x))))";
/// assert_eq!(problem, Problem::read("double.trs", text.as_bytes())?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ProblemBuilder {
    strict: Vec<Rule>,
    weak: Vec<Rule>,
}

/// Why some rules make no problem. It names the rule and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}rule {number}: {cause}", if *.is_cost_free { "cost-free " } else { "" })]
pub struct BuildError {
    is_cost_free: bool,
    /// Among the rules of its kind, from 1.
    number: usize,
    cause: String,
}

impl Problem {
    /// Starts a problem without rules.
    pub fn builder() -> ProblemBuilder {
        ProblemBuilder::default()
    }
}

impl ProblemBuilder {
    /// Adds rules of which each step costs 1.
    pub fn rules(mut self, rules: impl IntoIterator<Item = Rule>) -> Self {
        self.strict.extend(rules);
        self
    }

    /// Adds rules whose steps cost nothing, such as those of a built-in comparison.
    pub fn cost_free_rules(mut self, rules: impl IntoIterator<Item = Rule>) -> Self {
        self.weak.extend(rules);
        self
    }

    /// The problem of these rules. As in a file, a variable that only a right side has stands for
    /// any term.
    ///
    /// # Errors
    /// If a name is empty or holds a control character, is used with two numbers of arguments, or
    /// is both a variable and a symbol; or if the rules exceed the limits on size that files have.
    pub fn build(self) -> Result<Problem, BuildError> {
        let Self { strict, weak } = self;
        let mut census = Census::default();
        let checked = census.admit_all(&strict, false);
        match checked.and_then(|()| census.admit_all(&weak, true)) {
            Ok(()) => Ok(Problem::innermost(strict, weak)),
            Err(error) => {
                let rules = strict.into_iter().chain(weak);
                Term::dismantle(rules.flat_map(|rule| [rule.lhs, rule.rhs]).collect());
                Err(error)
            }
        }
    }
}

/// What the rules so far hold.
#[derive(Default)]
struct Census {
    /// The arity of each name; `None` for a variable.
    names: Map<String, Option<usize>>,
    size: usize,
}

impl Census {
    fn admit_all(&mut self, rules: &[Rule], is_cost_free: bool) -> Result<(), BuildError> {
        rules.iter().zip(1..).try_for_each(|(rule, number)| {
            self.admit(rule).map_err(|cause| BuildError {
                is_cost_free,
                number,
                cause,
            })
        })
    }

    fn admit(&mut self, rule: &Rule) -> Result<(), String> {
        let beyond = |what: &str, limit: usize| Err(format!("more than {limit} {what}"));
        // Sizes come first: a term with shared parts may be too large to walk.
        self.size = self.size.saturating_add(rule.size());
        if rule.lhs.depth().max(rule.rhs.depth()) > TERM_DEPTH {
            return beyond("levels in a term", TERM_DEPTH);
        } else if self.size > TOTAL_TERM_SIZE {
            return beyond("symbols in the rules, when written out", TOTAL_TERM_SIZE);
        }
        for term in rule.lhs.subterms().chain(rule.rhs.subterms()) {
            let (name, arity) = (term.name(), term.root().map(|root| root.arity()));
            let about = |fault| format!("`{}`: {fault}", Printable(&shortened(&name, 100)));
            match self.names.get(&*name) {
                Some(&earlier) if earlier == arity => {}
                Some(&earlier) => {
                    let (here, before) = (role(arity), role(earlier));
                    return Err(about(format!("used {here}, and before {before}")));
                }
                None if arity > Some(ARITY) => return beyond("arguments", ARITY).map_err(about),
                None if self.names.len() == NAMES => return beyond("names", NAMES),
                None => {
                    name_fault(&name).map(about).map_or(Ok(()), Err)?;
                    self.names.insert(name.into_owned(), arity);
                }
            }
        }
        Ok(())
    }
}

fn role(arity: Option<usize>) -> String {
    match arity {
        None => "as a variable".to_owned(),
        Some(0) => "as a constant".to_owned(),
        Some(1) => "with 1 argument".to_owned(),
        Some(count) => format!("with {count} arguments"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn f(args: impl IntoIterator<Item = Term>) -> Term {
        Term::function("f", args)
    }

    /// The error for the cost-free rule `g -> rhs` beside the rule `f(x) -> x`.
    fn refusal(rhs: Term) -> String {
        let x = Term::variable("x");
        let builder = Problem::builder()
            .rules([Rule::new(f([x.clone()]), x)])
            .cost_free_rules([Rule::new(Term::constant("g"), rhs)]);
        builder.build().unwrap_err().to_string()
    }

    #[test]
    fn each_fault_names_its_rule_and_its_cause() {
        let a = || Term::constant("a");
        let deep = (0..200_000).fold(a(), |term, _| f([term]));
        let shared = (0..100).fold(a(), |term, _| Term::function("pair", [term.clone(), term]));
        let refused = [
            f([a(), a()]),
            Term::constant("x"),
            Term::constant(""),
            Term::variable("a\u{1b}"),
            Term::function("wide", vec![a(); ARITY + 1]),
            deep,
            shared,
        ];
        insta::assert_snapshot!(refused.map(refusal).join("\n"), @r"
        cost-free rule 1: `f`: used with 2 arguments, and before with 1 argument
        cost-free rule 1: `x`: used as a constant, and before as a variable
        cost-free rule 1: ``: a name cannot be empty
        cost-free rule 1: `a\u{1b}`: a name cannot hold the character U+001B
        cost-free rule 1: `wide`: more than 1000 arguments
        cost-free rule 1: more than 2000 levels in a term
        cost-free rule 1: more than 10000000 symbols in the rules, when written out
        ");
    }
}
