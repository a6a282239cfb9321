//! Lists the markings of the bounded places, each with the highest value that it comes with.
//!
//! A place is found to be unbounded when a marking strictly covers one on the way to it. The place
//! is then taken to be always full, and the listing starts again.

use super::walk::{Answer, Enabling, MOST_TOKENS, Proceed, Trail};
use crate::meter;
use crate::nets::{Certificate, Net, Place, State};
use crate::sorted::SortDistinct;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

pub fn forward(net: &Net, proceed: Proceed) -> Answer {
    let mut full = FxHashSet::default();
    loop {
        meter::spend(8 * net.size());
        match list(&net.only(|place| !full.contains(&place)), proceed) {
            Err(unbounded) => full.extend(unbounded),
            // It may need tokens that are not there.
            Ok(Answer::Path(_)) if !full.is_empty() => return Answer::Neither,
            Ok(answer) => return answer,
        }
    }
}

/// Fails with some places that are unbounded.
fn list(net: &Net, proceed: Proceed) -> Result<Answer, Vec<Place>> {
    if net.is_broken(&net.initial, net.value) {
        return Ok(Answer::Path(Vec::new()));
    }
    let (enabling, mut trail) = (Enabling::new(net), Trail::default());
    // A marking comes again each time that its value rises.
    let mut visits = vec![(Rc::new(net.initial.clone()), net.value)];
    let mut highest = FxHashMap::from_iter(visits.clone());
    let (mut largest, mut stored, mut next) = (net.initial.total(), 0, trail.add(None));
    while let Some((marking, value)) = visits.get(next).cloned() {
        for (by, after) in enabling.successors(&marking) {
            let value = value.saturating_add(net.transitions[by].gain);
            if highest.get(&after).is_some_and(|&known| known >= value) {
                continue;
            }
            let visit = trail.add(Some((next, by)));
            if net.is_broken(&after, value) {
                return Ok(Answer::Path(trail.path_to(visit)));
            }
            // Only a net with an unbounded place keeps setting records.
            if after.total() > largest {
                largest = after.total();
                let mut earlier = trail
                    .back_from(visit)
                    .map(|link| &*visits[link.0].0)
                    .inspect(|_| meter::spend(4));
                if let Some(less) = earlier.find(|less| after.covers(less)) {
                    return Err(after
                        .places()
                        .filter(|&place| after.at(place) > less.at(place))
                        .collect());
                }
            }
            stored += 16 + after.entries().len();
            let after = Rc::new(after);
            highest.insert(Rc::clone(&after), value);
            visits.push((after, value));
        }
        if !proceed(highest.len()) || stored > MOST_TOKENS {
            return Ok(Answer::Neither);
        }
        next += 1;
    }
    let arcs =
        net.transitions.iter().flat_map(|each| each.takes.places().chain(each.gives.places()));
    let mut places: Vec<_> = arcs.chain(net.initial.places()).chain(net.target.places()).collect();
    places.sort_distinct();
    let last_visits = visits.iter().filter(|(marking, value)| highest[marking] == *value);
    let states = last_visits
        .map(|(marking, most)| State { tokens: marking.entries().to_vec(), most: *most });
    Ok(Answer::Holds(Certificate::Forward { places, states: states.collect() }))
}
