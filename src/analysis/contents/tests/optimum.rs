use super::nets::{Net, guard};
use super::*;
use crate::analysis::contents::Fact;
use num_bigint::BigInt;

fn objective(weights: &[(Counter, i64)]) -> Vec<(Counter, BigInt)> {
    weights.iter().map(|&(counter, weight)| (counter, weight.into())).collect()
}

fn random_weights(rng: &mut Rng) -> Vec<(Counter, i64)> {
    (0..rng.usize(1..=4))
        .map(|_| (COUNTERS[rng.usize(..COUNTERS.len())], rng.i64(-2..=3)))
        .collect()
}

fn best<'a>(
    points: impl IntoIterator<Item = &'a Counts>,
    weights: &[(Counter, i64)],
) -> Option<BigInt> {
    let value =
        |counts: &Counts| weights.iter().map(|&(c, w)| w * count(counts, c) as i64).sum::<i64>();
    points.into_iter().map(value).max().map(BigInt::from)
}

fn holds(fact: &Fact, counts: &Counts) -> bool {
    match *fact {
        Fact::Equality(ref equality) => equality.holds(counts),
        Fact::AtMost(counter, high) => count(counts, counter) <= high,
        Fact::AtLeast(counter, low) => count(counts, counter) >= low,
    }
}

#[test]
fn the_maximum_is_a_bound_and_its_facts_are_true_and_imply_it() {
    for_random_trials(|rng, components| {
        let contents = random_element(rng, components);
        let (assumptions, weights) = (random_assumptions(rng), random_weights(rng));
        let points = meaning(&contents, &assumptions);
        if points.is_empty() {
            return;
        }
        let reduced = contents.reduce(&assumptions).unwrap();
        let Some(maximum) = reduced.maximum(&objective(&weights)) else { return };
        let facts = reduced.justify(&objective(&weights), &maximum);
        let case = format!("{weights:?} ≤ {maximum} by {facts:?} in {contents:?}, {assumptions:?}");
        let all_hold = |counts: &&Counts| facts.iter().all(|fact| holds(fact, counts));
        assert!(points.iter().all(all_hold), "{case}");
        assert!(best(GRID.iter().filter(all_hold), &weights) <= Some(maximum.clone()), "{case}");
        let enough = &maximum + rng.i32(-2..=2);
        let bound = reduced.bound(&objective(&weights), &enough).unwrap();
        assert!(best(points.clone(), &weights) <= Some(bound.clone()), "{case}");
        assert!(bound <= maximum.max(enough), "{case}");
    });
}

#[test]
fn the_maximum_in_a_small_box_is_mostly_reached() {
    let mut rng = Rng::with_seed(6);
    let mut reached = 0;
    for _ in 0..500 {
        let contents = hull(Components::Product, &random_points(&mut rng));
        let weights = random_weights(&mut rng);
        let maximum = contents.reduce(&[]).unwrap().maximum(&objective(&weights));
        assert!(maximum.is_some(), "a box has a maximum");
        reached += usize::from(maximum == best(meaning(&contents, &[]), &weights));
    }
    assert!(reached >= 400, "{reached} of 500");
}

#[test]
fn a_bound_from_the_nearest_rows_of_a_large_class_holds_and_is_no_worse() {
    let mut rng = Rng::with_seed(8);
    for _ in 0..100 {
        let points: Vec<_> = random_points(&mut rng).iter().map(padded).collect();
        let reduced = hull(Components::Product, &points).reduce(&[]).unwrap();
        let mut weights = random_weights(&mut rng);
        weights.push((x(rng.u32(100..200)), rng.i64(-1..=1)));
        let maximum = reduced.maximum(&objective(&weights)).unwrap();
        for enough in [&maximum - 1, maximum.clone(), &maximum + 1] {
            let bound = reduced.bound(&objective(&weights), &enough).unwrap();
            assert!(best(&points, &weights) <= Some(bound.clone()), "{weights:?} in {points:?}");
            assert!(bound <= enough.max(maximum.clone()), "{weights:?} in {points:?}");
        }
    }
}

#[test]
fn a_flag_is_at_most_its_steps() {
    let reduced = Net::cell().fixpoint().reduce(&guard(&[])).unwrap();
    assert_eq!(reduced.maximum(&objective(&[(z(1), 1), (y(1), -1)])), Some(0.into()));
    assert_eq!(reduced.maximum(&objective(&[(z(1), -1), (y(1), 1)])), None);
}

#[test]
fn the_cell_has_one_output_for_the_reason_that_the_paper_gives() {
    let cell = Net::cell().fixpoint();
    let reduced = cell.reduce(&guard(&[])).unwrap();
    let outputs = |sign| objective(&[(x(2), sign), (x(6), sign), (x(10), sign)]);
    assert_eq!(
        [1, -1].map(|sign| reduced.maximum(&outputs(sign))),
        [Some(1.into()), Some((-1).into())]
    );
    let invariant = Fact::Equality(cell.equalities().remove(0));
    assert_eq!(reduced.justify(&outputs(1), &1.into()), [invariant.clone(), Fact::AtMost(y(0), 1)]);
    let facts = reduced.justify(&outputs(-1), &(-1).into());
    assert_eq!((facts.len(), &facts[0], &facts[2]), (3, &invariant, &Fact::AtLeast(BORN, 1)));
    let restated = Fact::AtMost(x(2), 1);
    assert!(!reduced.justify(&objective(&[(x(2), 1)]), &1.into()).contains(&restated));
}
