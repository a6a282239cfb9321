//! Checks a certificate against a net, exactly, and trusts nothing that the solvers did.
//!
//! It has its own arithmetic on markings. Counts and weights fit in 32 bits and gains in 64, so no
//! sum of their products overflows 128.

use super::{Certificate, Net, Pattern, Place, State, WeightedSum};
use crate::meter;
use crate::sorted::StableSort;
use rustc_hash::{FxHashMap, FxHashSet};

/// Sorted, with no place twice and no count of 0.
type Bag = Vec<(Place, i128)>;
type Checked = Result<(), &'static str>;

/// Says why not, if the certificate does not show the net's claim.
pub fn check(net: &Net, certificate: &Certificate) -> Checked {
    match certificate {
        Certificate::Linear(sum) => backward(net, std::slice::from_ref(sum), &[]),
        Certificate::Forward { places, states } => forward(net, places, states),
        Certificate::Backward { sums, patterns } => backward(net, sums, patterns),
    }
}

fn require(condition: bool, fault: &'static str) -> Checked {
    match meter::is_over() {
        true => Err("the budget ended before the check did"),
        false => condition.then_some(()).ok_or(fault),
    }
}

fn bag(entries: &[(Place, u32)]) -> Bag {
    add(&Bag::new(), 1, &entries.iter().map(|entry| (entry.0, entry.1.into())).collect())
}

/// `left + factor × right`, without the counts that are not positive.
fn add(left: &Bag, factor: i128, right: &Bag) -> Bag {
    meter::spend(8 + 2 * (left.len() + right.len()));
    let mut terms = left.clone();
    terms.extend(right.iter().map(|term| (term.0, factor * term.1)));
    terms.stable_sort();
    let runs = terms.chunk_by(|a, b| a.0 == b.0);
    let sums = runs.map(|run| (run[0].0, run.iter().map(|term| term.1).sum()));
    sums.filter(|sum: &(Place, i128)| sum.1 > 0).collect()
}

fn count(bag: &Bag, place: Place) -> i128 {
    bag.binary_search_by_key(&place, |entry| entry.0).map_or(0, |index| bag[index].1)
}

fn includes(large: &Bag, small: &Bag) -> bool {
    meter::spend(1);
    small.iter().all(|entry| count(large, entry.0) >= entry.1)
}

fn weigh(weights: &Bag, tokens: &Bag) -> i128 {
    meter::spend(tokens.len());
    tokens.iter().map(|entry| count(weights, entry.0) * entry.1).sum()
}

/// Things filed under the last place of a bag of theirs.
struct Index<T>(FxHashMap<Option<Place>, Vec<(Bag, T)>>);

impl<T> Index<T> {
    fn new(entries: impl Iterator<Item = (Bag, T)>) -> Self {
        let mut files = FxHashMap::<_, Vec<_>>::default();
        for entry in entries {
            files.entry(entry.0.last().map(|last| last.0)).or_default().push(entry);
        }
        Self(files)
    }

    /// Those whose bag is included in `tokens`.
    fn within<'a>(&'a self, tokens: &'a Bag) -> impl Iterator<Item = &'a (Bag, T)> {
        let keys = tokens.iter().map(|entry| Some(entry.0)).chain([None]);
        keys.filter_map(|key| self.0.get(&key)).flatten().filter(|entry| includes(tokens, &entry.0))
    }
}

fn forward(net: &Net, places: &[Place], states: &[State]) -> Checked {
    let kept: FxHashSet<_> = places.iter().collect();
    let seen = |entries| bag(entries).into_iter().filter(|entry| kept.contains(&entry.0)).collect();
    let transitions = Index::new(net.transitions.iter().map(|transition| {
        (seen(transition.takes.entries()), (seen(transition.gives.entries()), transition.gain))
    }));
    let listed: FxHashMap<Bag, i128> =
        states.iter().map(|state| (bag(&state.tokens), state.most.into())).collect();
    let allows = |tokens: &Bag, value: i128| listed.get(tokens).is_some_and(|&most| value <= most);

    let target: Bag = seen(net.target.entries());
    require(allows(&seen(net.initial.entries()), net.value.into()), "the start is not listed")?;
    for (tokens, &most) in &listed {
        require(
            most <= net.bound.into() || !includes(tokens, &target),
            "a listed state breaks the assertion",
        )?;
        for (takes, (gives, gain)) in transitions.within(tokens) {
            let next = add(&add(tokens, -1, takes), 1, gives);
            require(allows(&next, most + i128::from(*gain)), "a step leaves the listed states")?;
        }
    }
    Ok(())
}

fn backward(net: &Net, sums: &[WeightedSum], patterns: &[Pattern]) -> Checked {
    let (initial, value) = (bag(net.initial.entries()), i128::from(net.value));
    let transitions = net.transitions.iter().map(|transition| {
        (bag(transition.takes.entries()), bag(transition.gives.entries()), transition.gain.into())
    });
    let transitions: Vec<(Bag, Bag, i128)> = transitions.collect();

    let mut ceilings = Vec::new();
    for sum in sums {
        let (weights, factor) = (bag(&sum.places), i128::from(sum.value));
        let raises = |(takes, gives, gain): &(Bag, Bag, i128)| {
            weigh(&weights, gives) + factor * gain > weigh(&weights, takes)
        };
        require(!transitions.iter().any(raises), "a step raises a weighted sum")?;
        ceilings.push((weigh(&weights, &initial) + factor * value, weights, factor));
    }

    // No bound on the value, `None`, is below every other.
    let patterns = || patterns.iter().map(|each| (bag(&each.tokens), each.least.map(i128::from)));
    let listed = Index::new(patterns());
    let is_listed = |tokens: &Bag, least| listed.within(tokens).any(|entry| entry.1 <= least);
    let never_occurs = |tokens: &Bag, least: Option<i128>| {
        is_listed(tokens, least)
            || ceilings.iter().any(|(ceiling, weights, factor)| {
                let value = least.or((*factor == 0).then_some(0));
                value.is_some_and(|value| weigh(weights, tokens) + factor * value > *ceiling)
            })
    };
    require(!is_listed(&initial, Some(value)), "a pattern holds at the start")?;
    let violation = Some(i128::from(net.bound) + 1);
    require(
        never_occurs(&bag(net.target.entries()), violation),
        "nothing rules out a breach of the assertion",
    )?;

    // Any other transition leads into a pattern only from within it.
    let mut raising = FxHashMap::<Option<Place>, Vec<_>>::default();
    for transition @ (takes, gives, gain) in &transitions {
        let places = add(gives, -1, takes).into_iter().map(|entry| Some(entry.0));
        for key in places.chain((*gain > 0).then_some(None)) {
            raising.entry(key).or_default().push(transition);
        }
    }
    for (tokens, least) in patterns() {
        let keys = tokens.iter().map(|entry| Some(entry.0)).chain(least.map(|_| None));
        for (takes, gives, gain) in keys.filter_map(|key| raising.get(&key)).flatten() {
            let before = add(&add(&tokens, -1, gives), 1, takes);
            let closed = never_occurs(&before, least.map(|least| least - gain));
            require(closed, "a step leads into a pattern from outside them")?;
        }
    }
    Ok(())
}
