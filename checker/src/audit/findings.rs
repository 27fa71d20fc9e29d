//! Compares the answers for one problem.

use super::entry::Entry;
use crate::outputs::verdict::{Outcome, Verdict};
use popstar_schema::StatedAnswer;
use std::cmp::Reverse;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Certified,
    Implied,
    Unconfirmed,
    Conflict,
    Refuted,
    Rejected,
    OtherProblem,
    Stronger,
    UnknownProblem,
    NoAnswer,
    Unreadable,
}

impl Kind {
    pub const ALL: [Kind; 11] = [
        Kind::Certified,
        Kind::Implied,
        Kind::Unconfirmed,
        Kind::Conflict,
        Kind::Refuted,
        Kind::Rejected,
        Kind::OtherProblem,
        Kind::Stronger,
        Kind::UnknownProblem,
        Kind::NoAnswer,
        Kind::Unreadable,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Kind::Certified => "certified",
            Kind::Implied => "implied",
            Kind::Unconfirmed => "unconfirmed",
            Kind::Conflict => "conflict",
            Kind::Refuted => "refuted",
            Kind::Rejected => "rejected",
            Kind::OtherProblem => "other-problem",
            Kind::Stronger => "stronger-claim",
            Kind::UnknownProblem => "unknown-problem",
            Kind::NoAnswer => "no-answer",
            Kind::Unreadable => "unreadable",
        }
    }

    pub fn is_fault(self) -> bool {
        matches!(
            self,
            Kind::Conflict | Kind::Refuted | Kind::Rejected | Kind::OtherProblem | Kind::Stronger
        )
    }
}

pub struct Finding {
    pub kind: Kind,
    pub detail: String,
}

/// One finding for each entry. The entries for one problem must be next to each other.
pub fn of_all(entries: &[Entry]) -> Vec<Finding> {
    let problems = entries.chunk_by(|left, right| left.problem == right.problem);
    let findings = problems.flat_map(|entries| {
        let knowledge = Knowledge::of(entries);
        entries.iter().map(move |entry| knowledge.finding(entry))
    });
    findings.collect()
}

/// Of some answers, those with the greatest lower and the least upper bound, each with its tool.
/// Whatever any of the answers implies or contradicts about one bound, these do too.
struct Strongest<'a>(Vec<(StatedAnswer, &'a str)>);

impl<'a> Strongest<'a> {
    fn of(entries: &'a [Entry], answer_of: impl Fn(&Entry) -> Option<StatedAnswer>) -> Self {
        let answers = || {
            entries
                .iter()
                .filter_map(|entry| Some((answer_of(entry)?, entry.tool.as_str())))
        };
        let lower = answers().min_by_key(|(answer, _)| Reverse(answer.lower));
        let upper = answers().min_by_key(|(answer, _)| (answer.upper.is_none(), answer.upper));
        Self(lower.into_iter().chain(upper).collect())
    }

    fn contradicting(&self, answer: StatedAnswer) -> Option<&(StatedAnswer, &'a str)> {
        self.0.iter().find(|(other, _)| other.contradicts(answer))
    }

    fn implying(&self, bound: StatedAnswer) -> Option<&(StatedAnswer, &'a str)> {
        self.0.iter().find(|(other, _)| other.implies(bound))
    }
}

/// What is said about one problem.
struct Knowledge<'a> {
    certified: Strongest<'a>,
    /// Of the answers that may still be true.
    standing: Strongest<'a>,
}

impl<'a> Knowledge<'a> {
    fn of(entries: &'a [Entry]) -> Self {
        let certified = Strongest::of(entries, Entry::proved);
        let may_hold = |&answer: &StatedAnswer| {
            !answer.contradicts(answer) && certified.contradicting(answer).is_none()
        };
        let standing = Strongest::of(entries, |entry| entry.answer().filter(may_hold));
        Self {
            certified,
            standing,
        }
    }

    fn finding(&self, entry: &Entry) -> Finding {
        let (kind, detail) = self.classify(entry);
        // Whatever the finding, say why the tool's own certificate does not count.
        let fault = entry
            .verdict
            .iter()
            .filter(|verdict| verdict.outcome() != Outcome::Certified);
        let parts: Vec<String> = detail
            .into_iter()
            .chain(fault.map(Verdict::one_line))
            .collect();
        Finding {
            kind,
            detail: parts.join("; "),
        }
    }

    fn classify(&self, entry: &Entry) -> (Kind, Option<String>) {
        if let Some(complaint) = &entry.not_found {
            return (Kind::Unreadable, Some(complaint.clone()));
        }
        if entry.answer().is_some_and(StatedAnswer::claims_nothing) {
            return (Kind::NoAnswer, None);
        }
        if let Some(cause) = &entry.unmatched {
            return (Kind::UnknownProblem, Some(cause.clone()));
        }
        let answer = entry.answer();
        if let Some((proved, tool)) = answer.and_then(|answer| self.certified.contradicting(answer))
        {
            return (Kind::Refuted, Some(format!("{tool} certifies {proved}")));
        }
        match (&entry.verdict, answer) {
            (Some(Verdict::Certified(proved)), Some(answer))
                if StatedAnswer::from(proved.answer).implies(answer) =>
            {
                (Kind::Certified, None)
            }
            (Some(Verdict::Certified(proved)), _) => (
                Kind::Stronger,
                Some(format!("its certificate proves only {}", proved.answer)),
            ),
            (Some(Verdict::OtherProblem(_)), _) => (Kind::OtherProblem, None),
            (Some(Verdict::Rejected(_)), _) => (Kind::Rejected, None),
            (Some(Verdict::Unreadable(error)), _) if !error.is_unsupported() => {
                (Kind::Rejected, None)
            }
            (_, Some(answer)) => self.classify_uncertified(answer),
            (_, None) => (Kind::Unconfirmed, None),
        }
    }

    fn classify_uncertified(&self, answer: StatedAnswer) -> (Kind, Option<String>) {
        let halves = [
            StatedAnswer {
                upper: None,
                ..answer
            },
            StatedAnswer {
                lower: None,
                ..answer
            },
        ];
        let halves = halves.into_iter().filter(|half| !half.claims_nothing());
        let supports: Vec<Option<_>> = halves.map(|half| self.certified.implying(half)).collect();
        let mut reasons: Vec<String> = (supports.iter().flatten())
            .map(|(proved, tool)| format!("{tool} certifies {proved}"))
            .collect();
        reasons.dedup();
        let reason = (!reasons.is_empty()).then(|| reasons.join(" and "));
        if supports.iter().all(Option::is_some) {
            (Kind::Implied, reason)
        } else if answer.contradicts(answer) {
            (
                Kind::Conflict,
                Some("its lower bound is above its upper bound".to_owned()),
            )
        } else if let Some((other, tool)) = self.standing.contradicting(answer) {
            (Kind::Conflict, Some(format!("{tool} claims {other}")))
        } else {
            (
                Kind::Unconfirmed,
                reason.map(|reason| format!("one of its bounds holds: {reason}")),
            )
        }
    }
}
