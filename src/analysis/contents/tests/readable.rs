use super::nets::Net;
use super::*;
use crate::analysis::contents::Equality;
use crate::linear::{Span, Vector};
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

fn shown(contents: &Contents) -> Vec<String> {
    let side = |terms: &[(Counter, BigInt)], constant: &BigInt| {
        let term = |(counter, factor): &(Counter, BigInt)| {
            if factor.is_one() { format!("{counter:?}") } else { format!("{factor} {counter:?}") }
        };
        let constant = (!constant.is_zero()).then(|| constant.to_string());
        terms.iter().map(term).chain(constant).collect::<Vec<_>>().join(" + ")
    };
    let text =
        |e: Equality| format!("{} = {}", side(&e.left, &BigInt::ZERO), side(&e.right, &e.constant));
    contents.equalities().into_iter().map(text).collect()
}

#[test]
fn the_equalities_are_a_basis() {
    let mut rng = Rng::with_seed(8);
    for _ in 0..2000 {
        let points = random_points(&mut rng);
        let contents = hull(Components::Product, &points);
        let mut span = Span::new([]);
        for counter in COUNTERS.into_iter().filter(|&counter| contents.interval(counter).is_fixed())
        {
            span.insert(&Vector::unit(counter));
        }
        for equality in contents.equalities() {
            assert!(
                points.iter().all(|counts| equality.holds(counts)),
                "{equality:?} on {points:?}"
            );
            assert!(equality.left.iter().chain(&equality.right).all(|term| term.1.is_positive()));
            let right = equality.right.iter().map(|(counter, factor)| (*counter, -factor));
            assert!(
                span.insert(&right.chain(equality.left.clone()).collect()),
                "{equality:?} is implied"
            );
        }
        let dimension = contents.space.as_ref().unwrap().directions().rows().len();
        assert_eq!(span.rows().len() + dimension, COUNTERS.len(), "{contents:?}");
    }
}

#[test]
fn the_cell_reads_as_in_the_paper() {
    let expected = [
        "x2 + x6 + x10 = y0",
        "x2 + y3 + y4 = y0",
        "x5 + y3 + y5 + y7 = y1",
        "x6 + y6 = y3 + y7",
        "x9 + y4 + y6 + y8 = y2",
        "y0 = born",
        "z0 = y0",
        "z3 = y3",
        "z4 = y4",
    ];
    assert_eq!(shown(&Net::cell().fixpoint()), expected);
}

#[test]
fn a_lock_reads_as_conservation_laws() {
    let mut net = Net::new(&[1, 2, 9]);
    net.step(&[1, 9], &[3]).step(&[3], &[1, 9]).step(&[2, 9], &[4]).step(&[4], &[2, 9]);
    assert_eq!(shown(&net.fixpoint())[..3], ["x1 + x3 = y0", "x2 + x4 = y0", "x3 + x4 + x9 = y0"]);
}

#[test]
fn coefficients_are_the_smallest_integers_and_threads_go_left() {
    let line = |from: Counts, to: Counts| shown(&hull(Components::Product, &[from, to]));
    assert_eq!(line(vec![], vec![(BORN, 1), (x(1), 2)]), ["x1 = 2 born"]);
    assert_eq!(line(vec![(x(1), 4)], vec![(x(2), 6)]), ["3 x1 + 2 x2 = 12"]);
    assert_eq!(line(vec![(x(2), 1)], vec![(x(1), 1), (x(2), 2)]), ["x2 = x1 + 1"]);
    assert!(shown(&hull(Components::Intervals, &[vec![], vec![(x(1), 1), (x(2), 1)]])).is_empty());
}

#[test]
fn a_large_class_has_only_the_long_rows_that_it_needs() {
    let rows = shown(&Net::lock(40).fixpoint());
    let outputs: Vec<_> = (1000..=1040).map(|place| format!("x{place}")).collect();
    assert_eq!(rows[0], format!("{} = y0", outputs.join(" + ")));
    assert_eq!(rows.iter().filter(|row| row.matches('+').count() > 2).count(), 1, "{rows:#?}");
}
