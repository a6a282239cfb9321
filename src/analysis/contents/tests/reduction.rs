use super::nets::{Net, guard};
use super::*;

fn assert_keeps(contents: &Contents, assumptions: &[(Counter, Interval)], kept: &[Counts]) {
    let reduced = contents.reduce(assumptions);
    for counts in kept {
        let reduced = reduced.as_ref().unwrap_or_else(|| panic!("{contents:?} lost {counts:?}"));
        for counter in COUNTERS.into_iter().chain(contents.counters()) {
            let interval = reduced.interval(counter);
            assert!(interval.contains(count(counts, counter)), "{contents:?} lost {counts:?}");
            assert!(contents.interval(counter).includes(&interval));
        }
    }
}

#[test]
fn reduction_keeps_the_meaning() {
    for_random_trials(|rng, components| {
        let contents = random_element(rng, components);
        for _ in 0..3 {
            let assumptions = random_assumptions(rng);
            let kept: Vec<_> = meaning(&contents, &assumptions).into_iter().cloned().collect();
            assert_keeps(&contents, &assumptions, &kept);
        }
    });
}

#[test]
fn reduction_keeps_the_meaning_of_a_large_class() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..100 {
        let points = random_points(&mut rng);
        let small = hull(Components::Product, &points);
        let large = || hull(Components::Product, &points.iter().map(padded).collect::<Vec<_>>());
        let used = large();
        for _ in 0..6 {
            let assumptions = random_assumptions(&mut rng);
            let candidates = meaning(&small, &assumptions).into_iter().map(padded);
            let kept: Vec<_> = candidates.filter(|counts| used.contains(counts)).collect();
            assert_keeps(&used, &assumptions, &kept);
            let intervals = |contents: &Contents| {
                contents.reduce(&assumptions).map(|reduced| COUNTERS.map(|c| reduced.interval(c)))
            };
            assert_eq!(intervals(&used), intervals(&large()), "earlier reductions left a trace");
        }
    }
}

#[test]
fn reduction_finds_nearly_all_emptiness_in_small_boxes() {
    let mut rng = Rng::with_seed(3);
    let (mut empty, mut found) = (0, 0);
    for _ in 0..1000 {
        let contents = hull(Components::Product, &random_points(&mut rng));
        let assumptions = random_assumptions(&mut rng);
        if meaning(&contents, &assumptions).is_empty() {
            empty += 1;
            found += usize::from(contents.reduce(&assumptions).is_none());
        }
    }
    assert!(empty > 100 && found * 100 >= empty * 95, "{found} of {empty}");
}

#[test]
fn steps_and_their_flags_narrow_each_other() {
    let contents = hull(Components::Intervals, &[vec![], valuation(0, [0, 0, 0, 3, 0])]);
    let under =
        |assumed, interval, asked| contents.reduce(&[(assumed, interval)]).unwrap().interval(asked);
    assert_eq!(under(y(2), Interval::at_least(2), z(2)), Interval::exactly(1));
    assert_eq!(under(y(2), Interval::ZERO, z(2)), Interval::ZERO);
    assert_eq!(under(z(2), Interval::exactly(1), y(2)), Interval { low: 1, high: Some(3) });
    assert_eq!(under(z(2), Interval::ZERO, y(2)), Interval::ZERO);
}

#[test]
fn bounds_are_rounded_to_integers() {
    let line = hull(Components::Equalities, &[vec![], vec![(x(0), 1), (x(1), 3)]]);
    let under =
        |low, high| line.reduce(&[(x(1), Interval { low, high })]).map(|r| r.interval(x(0)));
    assert_eq!(under(1, Some(8)), Some(Interval { low: 1, high: Some(2) }));
    assert_eq!(under(1, Some(2)), None);
}

#[test]
fn a_counter_that_was_never_met_is_zero() {
    let zero = Contents::point(Components::Product, &[]);
    assert!(zero.reduce(&[(x(0), Interval::at_least(1))]).is_none());
    assert_eq!(
        zero.reduce(&[(x(0), Interval::at_least(0))]).unwrap().interval(x(0)),
        Interval::ZERO
    );
}

#[test]
fn the_cell_reduces_as_in_the_paper() {
    let reduced = Net::cell().fixpoint().reduce(&guard(&[5, 10])).unwrap();
    let values = [y(0), x(10), x(6), x(2)].map(|counter| reduced.interval(counter));
    assert_eq!(values, [1, 1, 0, 0].map(Interval::exactly));
}

#[test]
fn mutual_exclusion_is_found_whatever_the_numbering() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..50 {
        let mut places: Vec<u32> = (0..9).collect();
        rng.shuffle(&mut places);
        let [left, right, both, idle_a, idle_b, idle_c, a, b, c] = places[..] else {
            unreachable!()
        };
        let mut net = Net::new(&[left, right, both, idle_a, idle_b, idle_c]);
        for (needs, busy) in
            [([idle_a, left, both], a), ([idle_b, left, right], b), ([idle_c, right, both], c)]
        {
            net.step(&needs, &[busy]).step(&[busy], &needs);
        }
        let fixpoint = net.fixpoint();
        assert!([a, b, c].iter().all(|&busy| fixpoint.reduce(&guard(&[busy])).is_some()));
        assert!([[a, b], [b, c], [a, c]].iter().all(|two| fixpoint.reduce(&guard(two)).is_none()));
    }
}

#[test]
fn a_lock_with_many_clients_has_one_holder() {
    let fixpoint = Net::lock(40).fixpoint();
    assert!(fixpoint.reduce(&guard(&[3, 1007])).is_some());
    assert!(fixpoint.reduce(&guard(&[1003, 1007])).is_none());
    let outputs: Vec<_> = (1000..=1040).map(|place| (x(place), 1.into())).collect();
    assert_eq!(fixpoint.reduce(&guard(&[])).unwrap().maximum(&outputs), Some(1.into()));
}
