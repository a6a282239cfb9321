use super::*;
use crate::analysis::contents::affine::{self, Space};
use crate::lattice::laws;

#[test]
fn intervals_are_a_lattice() {
    let element = |rng: &mut Rng| {
        let low = rng.u64(0..8);
        Interval { low, high: (rng.u8(..5) > 0).then(|| low + rng.u64(0..8)) }
    };
    let points: Vec<u64> = (0..20).chain([u64::MAX]).collect();
    laws::check(element, &points, |interval, &point| interval.contains(point));
}

#[test]
fn widening_ends_on_chains_that_keep_growing() {
    let mut current = Interval::exactly(1000);
    let mut seen = vec![];
    for distance in 1..=1000 {
        let next = Interval { low: 1000 - distance, high: Some(1000 + distance) };
        current = current.widen(&current.join(&next), &[1, 500, 1200]);
        seen.push((current.low, current.high));
    }
    seen.dedup();
    assert_eq!(seen, [(500, Some(1200)), (500, None), (1, None), (0, None)]);
}

#[test]
fn affine_spaces_are_a_lattice() {
    let vector = |counts: &Counts| affine::vector(counts.iter().copied());
    let element = |rng: &mut Rng| {
        let points = random_points(rng).into_iter().map(|counts| Space::point(vector(&counts)));
        points.reduce(|joined, next| joined.join(&next)).unwrap()
    };
    let points: Vec<_> = GRID.iter().step_by(5).map(vector).collect();
    laws::check(element, &points, Space::contains);
}

#[test]
fn contents_are_a_lattice_with_any_components() {
    let points: Vec<_> = GRID.iter().step_by(5).collect();
    for components in COMPONENTS {
        laws::check(|rng| random_element(rng, components), &points, |a, counts| a.contains(counts));
    }
}

#[test]
fn a_point_holds_itself_alone() {
    for_random_trials(|rng, components| {
        let counts = &GRID[rng.usize(..GRID.len())];
        assert_eq!(meaning(&Contents::point(components, counts), &[]), [counts]);
    });
}

#[test]
fn a_hull_does_not_depend_on_the_order_of_its_points() {
    for_random_trials(|rng, components| {
        let mut points = random_points(rng);
        let first = hull(components, &points);
        rng.shuffle(&mut points);
        assert_eq!(first, hull(components, &points));
    });
}

#[test]
fn each_half_knows_what_the_other_cannot() {
    let ends = [vec![(x(0), 1)], vec![(x(0), 2), (x(1), 1)]];
    let (off_the_line, past_the_end) = ([(x(0), 2)], [(x(0), 3), (x(1), 2)]);
    let admitted = COMPONENTS.map(|components| {
        let segment = hull(components, &ends);
        (segment.contains(&off_the_line), segment.contains(&past_the_end))
    });
    assert_eq!(admitted, [(false, false), (true, false), (false, true)]);
}

#[test]
fn widening_keeps_flags_at_most_one() {
    for components in COMPONENTS {
        let zero = Contents::point(components, &[]);
        let widened = zero.widen(&hull(components, &[vec![], valuation(1, [0, 0, 0, 1, 0])]), &[]);
        let highs = [BORN, z(2), y(2), x(0)].map(|counter| widened.interval(counter).high);
        assert_eq!(highs, [Some(1), Some(1), None, Some(0)]);
        assert_eq!(widened.counters().collect::<Vec<_>>(), [BORN, z(2), y(2)]);
    }
}
