use super::*;
use crate::analysis::contents::{Change, Growth, Needs, Transition};
use std::collections::BTreeMap;
use std::rc::Rc;

fn random_change(rng: &mut Rng) -> Change {
    let threads = |rng: &mut Rng| -> Vec<_> {
        let amounts = [x(0), x(1), x(7), x(8)].map(|counter| (counter, rng.i64(-1..=2)));
        amounts.into_iter().filter(|_| rng.u8(..3) == 0).collect()
    };
    let mut change = Change { shift: threads(rng), ..Change::default() };
    change.optional = (0..rng.usize(0..=4) / 2).map(|_| threads(rng)).collect();
    for index in [2, 5, 900].into_iter().filter(|_| rng.u8(..3) == 0) {
        change.shift.push((y(index), 1));
        change.happened.push(z(index));
    }
    change
}

/// The concrete results of a change.
fn successors(counts: &Counts, change: &Change) -> Vec<Counts> {
    let successor = |chosen: u32| {
        let mut next: BTreeMap<_, _> =
            counts.iter().map(|&(counter, n)| (counter, n as i64)).collect();
        let optional = change.optional.iter().enumerate().filter(|(bit, _)| chosen >> bit & 1 == 1);
        for &(counter, amount) in optional.flat_map(|(_, terms)| terms).chain(&change.shift) {
            *next.entry(counter).or_default() += amount;
        }
        next.extend(change.happened.iter().map(|&flag| (flag, 1)));
        next.into_iter().map(|(counter, n)| Some((counter, u64::try_from(n).ok()?))).collect()
    };
    (0..1 << change.optional.len()).filter_map(successor).collect()
}

#[test]
fn both_posts_hold_every_successor_and_agree() {
    let (mut stayed, mut escaped) = (0, 0);
    for_random_trials(|rng, components| {
        let base = Rc::new(random_element(rng, components));
        let mut growth = Growth::new(Rc::clone(&base), &|_| false);
        let mut expected = Contents::clone(&base);
        let mut reached = Vec::new();
        let mut exact = true;
        for _ in 0..rng.usize(1..=3) {
            let (assumptions, change) = (random_assumptions(rng), random_change(rng));
            let Some(from) = base.reduce(&assumptions) else { continue };
            let post = from.apply(&change);
            for counts in meaning(&base, &assumptions) {
                for next in successors(counts, &change) {
                    assert!(post.contains(&next), "{change:?} from {base:?} misses {next:?}");
                    reached.push(next);
                }
            }
            let escapes = growth.add_step(&from, &change);
            // `add_step` does not see how two flags that may both be raised already are related.
            exact &= change.translation(&|counter| from.interval(counter)).1.len() <= 1;
            assert!(
                escapes != base.includes(&post) || escapes && !exact,
                "{change:?} from {base:?}"
            );
            *if escapes { &mut escaped } else { &mut stayed } += 1;
            expected = expected.join(&post);
        }
        let grown = growth.finish();
        let joined = grown.as_ref().unwrap_or(&base);
        assert!(joined.includes(&expected) && reached.iter().all(|next| joined.contains(next)));
        if exact {
            assert_eq!(grown, (expected != *base).then_some(expected));
        }
    });
    assert!(stayed > 100 && escaped > 100, "{stayed} stayed and {escaped} escaped");
}

#[test]
fn a_step_that_is_absorbed_adds_nothing_however_the_element_has_grown() {
    let (mut absorbed, mut saturated) = (0, 0);
    for_random_trials(|rng, components| {
        let mut base = random_element(rng, components);
        let transitions = [(); 20].map(|()| {
            let needs = [x(0), x(1), x(7)].into_iter().filter(|_| rng.u8(..3) == 0);
            Transition::new(Needs::from_iter(needs), random_change(rng))
        });
        for _ in 0..4 {
            for transition in &transitions {
                if !transition.is_saturated() && !base.absorbs(transition, &|_| false) {
                    continue;
                }
                let needs = transition.needs.iter().map(|&need| (need, Interval::at_least(1)));
                let guard: Vec<_> = needs.chain([(Counter::BORN, Interval::exactly(1))]).collect();
                let (change, mut growth) =
                    (&transition.change, Growth::new(Rc::new(base.clone()), &|_| false));
                let Some(from) = base.reduce(&guard) else { continue };
                assert!(!growth.add_step(&from, change), "{change:?} from {base:?}");
                absorbed += u32::from(change.size() > 0);
                saturated += u32::from(change.size() > 0 && transition.is_saturated());
            }
            base = base.widen(&base.join(&random_element(rng, components)), &[1]);
        }
    });
    assert!(absorbed > saturated + 100 && saturated > 100, "{absorbed}, {saturated}");
}

#[test]
fn a_patch_makes_one_element_into_another() {
    for_random_trials(|rng, components| {
        let [base, other] = [(); 2].map(|()| random_element(rng, components));
        assert_eq!(base.patched(&other.patch_from(&base)), other);
    });
}

#[test]
fn a_step_from_a_point_is_a_point() {
    for_random_trials(|rng, components| {
        let counts = &GRID[rng.usize(..GRID.len())];
        let change = Change { optional: Vec::new(), ..random_change(rng) };
        let post = Contents::point(components, counts).reduce(&[]).unwrap().apply(&change);
        if let [next] = &successors(counts, &change)[..] {
            assert_eq!(post, Contents::point(components, next));
        }
    });
}

#[test]
fn adding_elements_is_joining_them() {
    for_random_trials(|rng, components| {
        let [base, first, second] = [(); 3].map(|()| random_element(rng, components));
        let mut growth = Growth::new(Rc::new(base.clone()), &|_| false);
        for added in [&base, &first, &second, &first] {
            assert_eq!(growth.add(added), !base.includes(added));
        }
        let joined = base.join(&first).join(&second);
        assert_eq!(growth.finish(), (joined != base).then_some(joined));
    });
}

#[test]
fn a_projection_is_the_hull_of_the_projected_points() {
    for_random_trials(|rng, components| {
        let mut points = random_points(rng);
        let kept: Vec<_> = COUNTERS.into_iter().filter(|_| rng.bool()).collect();
        let projected = hull(components, &points).only(|counter| kept.contains(&counter));
        points.iter_mut().for_each(|counts| counts.retain(|(counter, _)| kept.contains(counter)));
        assert_eq!(projected, hull(components, &points));
    });
}

#[test]
fn a_sum_is_the_hull_of_the_sums_of_points() {
    let is_thread = |counter: Counter| counter.kind() == Kind::Threads;
    for_random_trials(|rng, components| {
        let (ours, theirs) = (random_points(rng), random_points(rng));
        let add = |(a, b): (&Counts, &Counts)| -> Counts {
            COUNTERS.map(|c| (c, count(a, c) + if is_thread(c) { count(b, c) } else { 0 })).to_vec()
        };
        let sums: Vec<_> =
            ours.iter().flat_map(|a| theirs.iter().map(move |b| (a, b))).map(add).collect();
        let sum = hull(components, &ours).sum(&hull(components, &theirs).only(is_thread));
        assert_eq!(sum, hull(components, &sums));
    });
}
