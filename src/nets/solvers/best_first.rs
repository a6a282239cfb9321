//! Looks for a path to a violation, always going on from the marking that the state equation puts
//! nearest to one. It proves nothing.

use super::equation::{Distance, Equation};
use super::walk::{Answer, Enabling, MOST_TOKENS, Proceed, Trail};
use crate::nets::Net;
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// One firing, in the units of a [`Distance`].
const STEP: u64 = 16;

pub fn best_first(net: &Net, proceed: Proceed) -> Answer {
    let (enabling, mut equation, mut trail) =
        (Enabling::new(net), Equation::new(net), Trail::default());
    let mut visits = vec![Rc::new((net.initial.clone(), net.value))];
    let mut seen = FxHashSet::from_iter(visits.clone());
    // A marking waits under an estimate, since most never need their own linear program.
    let mut queue = BinaryHeap::from([Reverse((0, trail.add(None)))]);
    let mut stored = 0;
    while let Some(Reverse((_, index))) = queue.pop() {
        let (marking, value) = &*Rc::clone(&visits[index]);
        if net.is_broken(marking, *value) {
            return Answer::Path(trail.path_to(index));
        }
        if !proceed(visits.len()) || stored > MOST_TOKENS {
            break;
        }
        let gain = (net.bound + 1).saturating_sub(*value);
        let Distance::AtLeast(distance) = equation.distance(marking, &net.target, Some(gain))
        else {
            continue;
        };
        for (by, after) in enabling.successors(marking) {
            let visit = Rc::new((after, value.saturating_add(net.transitions[by].gain)));
            if seen.insert(Rc::clone(&visit)) {
                let estimate = match equation.fires(by) {
                    true => distance.saturating_sub(STEP),
                    false => distance.saturating_add(STEP),
                };
                queue.push(Reverse((estimate, trail.add(Some((index, by))))));
                stored += 16 + visit.0.entries().len();
                visits.push(visit);
            }
        }
    }
    Answer::Neither
}
