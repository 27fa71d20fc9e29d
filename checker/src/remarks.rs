//! What a reader should know about a certificate whose bounds are certified.

use crate::polytime::sort_without_value;
use popstar_schema::Certificate;
use popstar_schema::limits::on_large_stack;
use popstar_schema::proof::{PairedRule, Step};
use popstar_schema::term::{Printable, Rule, Set, Variant, shortened};

/// In bytes.
const LONGEST_RULE: usize = 200;

/// The flaws that leave the bounds true. Released certificates have them, so they reject none.
pub fn remarks(certificate: &Certificate) -> Vec<String> {
    on_large_stack(|| {
        let empty_sort = (certificate.polytime.as_ref())
            .and_then(|sorting| sort_without_value(&certificate.problem, sorting))
            .map(|sort| {
                let sort = Printable(sort);
                format!("only the bounds are certified, since the sort {sort} has no value")
            });
        let unpaired = unpaired_free_copy(certificate).map(|rule| {
            let rule = shortened(rule, LONGEST_RULE);
            format!(
                "the rule {rule} is both strict and cost-free, and its cost-free copy has no \
                 tuple, which CeTA demands"
            )
        });
        empty_sort.into_iter().chain(unpaired).collect()
    })
}

/// We drop the cost-free copy of a strict rule, since it adds no derivation. CeTA keeps it.
fn unpaired_free_copy(certificate: &Certificate) -> Option<&Rule> {
    let free: Set<_> = certificate.problem.weak.iter().map(Rule::variant).collect();
    let mut pending = Vec::from_iter(&certificate.upper);
    while let Some(step) = pending.pop() {
        if let Step::DependencyTuples { pairs, .. } | Step::WeakDependencyPairs { pairs, .. } = step
        {
            let paired: Set<_> = pairs.weak.iter().map(variant).collect();
            let lacks_copy =
                |it: &&PairedRule| free.contains(&variant(it)) && !paired.contains(&variant(it));
            if let Some(unpaired) = pairs.strict.iter().find(lacks_copy) {
                return Some(&unpaired.rule);
            }
        }
        pending.extend(step.children());
    }
    None
}

fn variant(paired: &PairedRule) -> Variant<'_, 2> {
    paired.rule.variant()
}
