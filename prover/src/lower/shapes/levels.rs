//! Levels: linear forms that tell how deep a recursion goes. Geometric floors are powers of them.

use super::algebra::{Coefficient, Goal, Polynomial, Ratio, System, Unknown, Witness};
use super::analysis::{Analysis, Leaf, START};
use super::case::Call;
use super::floors::{Floors, POWER};
use super::work::Work;
use itertools::Itertools;
use popstar_schema::proof::shapes::Power;
use popstar_schema::term::Map;

/// It is low enough for Fibonacci numbers, and for doubling once in three levels.
pub(super) const BASE: Ratio = Ratio::Small(5, 4);
/// Levels that are further apart are not compared.
const GREATEST_DROP: i32 = 10;
/// So many ways out of a recursion get a level each.
const MOST_EXITS: usize = 12;
const SCALE: i32 = 24;

/// The forms of each lemma. Its level is the least of them.
pub(super) type Levels = Map<usize, Vec<Polynomial>>;

/// A fact that relates two powers at a leaf.
#[derive(Clone)]
pub(super) struct Comparison {
    pub lesser: Power,
    pub greater: Power,
    pub drop: i32,
    pub levels: Vec<(usize, Witness<usize>)>,
    pub fact: Polynomial,
}

/// What is known of the powers at a leaf.
#[derive(Clone, Default)]
pub(super) struct Powers {
    /// Lower bounds, each to be solved for its power. The power's unknown then stands for the excess.
    pub anchors: Vec<(Comparison, Unknown)>,
    pub comparisons: Vec<Comparison>,
    /// The leaf once the anchors are solved.
    pub leaf: Option<Leaf>,
}

/// The choices of levels that are worth trying for lemmas that call each other.
pub(super) fn candidates(
    analysis: &Analysis,
    floors: &Floors,
    group: &[usize],
    work: &Work,
) -> Vec<Levels> {
    if group == [START] {
        return vec![Levels::from_iter([(START, vec![Polynomial::unknown(1)])])];
    }
    let leaves = group
        .iter()
        .flat_map(|&lemma| analysis.lemmas[lemma].leaves());
    let is_exit = |leaf: &Leaf| !leaf.calls.iter().any(|it| group.contains(&it.lemma));
    let (exits, rounds): (Vec<&Leaf>, Vec<&Leaf>) = leaves.partition(|leaf| is_exit(leaf));
    let rank = |argument, role: &dyn Fn(&Leaf) -> Role| {
        rank(analysis, floors, group, argument, role, work)
    };
    let mut candidates = Vec::new();
    if rounds
        .iter()
        .any(|round| may_multiply(analysis, group, round))
    {
        let until = |is_end: &dyn Fn(&Leaf) -> bool, argument| {
            rank(argument, &|leaf| match is_end(leaf) {
                true => Role::Exit,
                false => Role::Round,
            })
        };
        // A recursion that ends when either argument runs out is as deep as the smaller one.
        let least_of = |ends: &[&Leaf]| {
            (2..=MOST_EXITS).contains(&ends.len()).then_some(())?;
            let ranks = (ends.iter()).map(|&end| until(&|leaf| std::ptr::eq(end, leaf), None));
            let mut levels = Levels::default();
            for (lemma, forms) in ranks.flatten().flatten() {
                let all = levels.entry(lemma).or_default();
                *all = all.drain(..).chain(forms).unique().collect();
            }
            (!levels.is_empty()).then_some(levels)
        };
        candidates.extend(until(&is_exit, None).or_else(|| least_of(&exits)));
        // One that branches stops doubling where a single call is left.
        let is_single = |leaf: &&Leaf| {
            let recursive = leaf.calls.iter().filter(|it| group.contains(&it.lemma));
            recursive.count() == 1
        };
        let singles = rounds.iter().copied().filter(is_single).collect_vec();
        if (1..rounds.len()).contains(&singles.len()) {
            candidates.extend(least_of(&[&exits[..], &singles].concat()));
        }
        // In nested recursion, as in Ackermann's function, only the outer argument doubles the cost.
        let arity = analysis.lemmas[group[0]].values.len();
        let is_mixed =
            |levels: &Levels| levels.values().flatten().any(|it| it.slopes().count() > 1);
        if candidates.iter().any(is_mixed) {
            candidates.extend((0..arity).filter_map(|argument| until(&is_exit, Some(argument))));
        }
    }
    let borrows = |leaf: &&Leaf| geometric_call(floors, leaf).is_some();
    if exits.iter().chain(&rounds).any(borrows) {
        candidates.extend(rank(None, &|leaf| match (borrows(&leaf), is_exit(leaf)) {
            (true, _) => Role::Borrower,
            (false, true) => Role::Exit,
            (false, false) => Role::Round,
        }));
    }
    candidates
}

/// What a leaf demands of the level.
enum Role {
    /// It is at most 0.
    Exit,
    /// It is at most 1 above that of each recursive call.
    Round,
    /// It is at most that of a call with a geometric floor.
    Borrower,
}

fn geometric_call<'a>(floors: &Floors, leaf: &'a Leaf) -> Option<&'a Call> {
    (leaf.calls.iter()).find(|call| floors.is_geometric(call.lemma))
}

/// One form for each lemma, as large as the roles of the leaves allow. The steepest slope is 1.
/// With an `argument`, the forms have only its measures.
fn rank(
    analysis: &Analysis,
    floors: &Floors,
    group: &[usize],
    argument: Option<usize>,
    role: &dyn Fn(&Leaf) -> Role,
    work: &Work,
) -> Option<Levels> {
    let mut system = System::default();
    let mut templates: Map<usize, Vec<(Coefficient, Polynomial)>> = Map::default();
    for &lemma in group {
        let conditions = &analysis.lemmas[lemma].conditions;
        let point = conditions
            .region(&conditions.facts)
            .large_point(SCALE, work);
        let one = Polynomial::constant(Ratio::ONE);
        let only = argument.and_then(|it| analysis.lemmas[lemma].values.get(it));
        let free = conditions
            .free()
            .filter(|it| only.is_none_or(|only| only.contains(it)));
        let forms = free.map(Polynomial::unknown).chain([one]);
        let template = forms.map(|form| (system.coefficient(form.value(&point)), form));
        templates.insert(lemma, template.collect());
    }
    for &lemma in group {
        for leaf in analysis.lemmas[lemma].leaves() {
            let mut goals = Vec::new();
            match role(leaf) {
                Role::Exit => goals.push(Goal::default()),
                Role::Round => {
                    for call in leaf.calls.iter().filter(|it| group.contains(&it.lemma)) {
                        let mut goal = Goal::new(Polynomial::constant(Ratio::ONE));
                        for (coefficient, form) in &templates[&call.lemma] {
                            goal.add(*coefficient, &form.at(&call.values));
                        }
                        goals.push(goal);
                    }
                }
                Role::Borrower => {
                    let call = geometric_call(floors, leaf)?;
                    let levels = floors.levels[&call.lemma].iter();
                    goals.extend(levels.map(|level| Goal::new(level.at(&call.values))));
                }
            }
            for mut goal in goals {
                for (coefficient, form) in &templates[&lemma] {
                    goal.add(*coefficient, &form.at(&leaf.values).negated());
                }
                system.require(&goal, &leaf.known.premises, work)?;
            }
        }
    }
    let solution = system.solve(work)?;
    let forms = templates.into_iter().map(|(lemma, template)| {
        let slopes = template.iter().filter(|(_, form)| form.degree() > 0);
        let add =
            |sum: Polynomial, (it, form): &(_, _)| sum.plus_multiple(&solution.value(*it), form);
        (lemma, slopes.fold(Polynomial::default(), add))
    });
    let forms = forms.collect_vec();
    let slopes = forms.iter().flat_map(|(_, form)| form.slopes());
    let steepest = slopes.map(|it| it.1).max().filter(|it| it.is_positive())?;
    let factor = &Ratio::ONE / steepest;
    let scaled = forms
        .iter()
        .map(|(lemma, form)| (*lemma, vec![form.scaled(&factor)]));
    Some(scaled.collect())
}

/// Compares the power at a leaf of `lemma` with 1, and with the power of each call.
pub(super) fn powers(
    floors: &Floors,
    group: &[usize],
    lemma: usize,
    leaf: &Leaf,
    work: &Work,
) -> Powers {
    let is_relevant = |call: &Call| group.contains(&call.lemma) || floors.is_geometric(call.lemma);
    let calls = leaf
        .calls
        .iter()
        .positions(is_relevant)
        .map(Power::Call)
        .collect_vec();
    let (mut leaf, mut powers) = (leaf.clone(), Powers::default());
    for &power in calls.iter().chain(&[Power::Own]) {
        let Some(anchor) = compare(&floors.levels, lemma, &leaf, Power::One, power, work) else {
            continue;
        };
        let values = match power {
            Power::Call(call) => &mut leaf.calls[call].values,
            _ => &mut leaf.values,
        };
        let value = &mut values[usize::from(POWER)];
        let unknown = value.summands()[0].0[0];
        *value = value
            .shifted(1)
            .scaled(&(&Ratio::ONE / &anchor.fact.slope(unknown)));
        powers.anchors.push((anchor, unknown));
    }
    let greater = calls.into_iter().chain([Power::One]);
    let compare = |greater| compare(&floors.levels, lemma, &leaf, Power::Own, greater, work);
    powers.comparisons = greater.filter_map(compare).collect();
    powers.leaf = Some(leaf);
    powers
}

fn compare(
    levels: &Levels,
    lemma: usize,
    leaf: &Leaf,
    lesser: Power,
    greater: Power,
    work: &Work,
) -> Option<Comparison> {
    let levelled = |power| {
        let (lemma, values) = match power {
            Power::One => {
                return Some((
                    Polynomial::constant(Ratio::ONE),
                    vec![Polynomial::default()],
                ));
            }
            Power::Own => (lemma, &leaf.values),
            Power::Call(call) => (leaf.calls[call].lemma, &leaf.calls[call].values),
        };
        let forms = levels.get(&lemma)?.iter().map(|it| it.at(values));
        Some((values[usize::from(POWER)].clone(), forms.collect_vec()))
    };
    let ((low, low_levels), (high, high_levels)) = (levelled(lesser)?, levelled(greater)?);
    let closest = |level: &Polynomial| {
        let least = |(index, other)| Some((-leaf.known.least(&level.minus(other), work)?, index));
        low_levels.iter().enumerate().filter_map(least).min()
    };
    let drops: Vec<(i32, usize)> = high_levels.iter().map(closest).collect::<Option<_>>()?;
    let drop = drops.iter().map(|it| it.0).max()?.max(-GREATEST_DROP);
    (drop <= GREATEST_DROP).then_some(())?;
    let reasons = drops.iter().zip(&high_levels).map(|(&(_, index), level)| {
        let gap = level.minus(&low_levels[index]).shifted(drop);
        Some((index, leaf.known.prove(&gap, work)?))
    });
    let step = if drop > 0 { BASE } else { &Ratio::ONE / &BASE };
    let factor = (0..drop.abs()).fold(Ratio::ONE, |it, _| &it * &step);
    Some(Comparison {
        lesser,
        greater,
        drop,
        levels: reasons.collect::<Option<_>>()?,
        fact: high.scaled(&factor).minus(&low),
    })
}

/// Whether a round may multiply the number of calls, or a measure of an argument or of the result.
fn may_multiply(analysis: &Analysis, group: &[usize], round: &Leaf) -> bool {
    let recursive = round
        .calls
        .iter()
        .filter(|it| group.contains(&it.lemma))
        .collect_vec();
    let has_open_result = |call: &Call| {
        let lemma = &analysis.lemmas[call.lemma];
        lemma.outcomes[call.outcome]
            .free()
            .any(|it| usize::from(it) > lemma.cost())
    };
    let [call] = recursive[..] else { return true };
    let arguments = &call.values[..analysis.lemmas[call.lemma].cost()];
    let total = arguments
        .iter()
        .fold(Polynomial::default(), |sum, it| sum.plus(it));
    let own = round
        .values
        .iter()
        .fold(Polynomial::default(), |sum, it| sum.plus(it));
    round.calls.iter().any(has_open_result)
        || total
            .minus(&own)
            .slopes()
            .any(|(it, slope)| slope.is_positive() && !arguments[0].mentions(it))
}
