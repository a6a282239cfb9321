use super::*;
use num_bigint::BigInt;

#[test]
fn counters_sort_by_kind_and_keep_their_index() {
    let last = (1 << 30) - 1;
    assert!([BORN, x(0), x(last), z(0), z(last), y(0), y(last)].is_sorted());
    assert_eq!((z(last).kind(), z(last).index()), (Kind::Happened, last));
}

#[test]
fn coefficients_may_pass_64_bits() {
    let (p, q, r) = ((1 << 61) - 1, (1 << 62) + 1, (1 << 63) - 25);
    let corners = [vec![(x(0), p)], vec![(x(1), q)], vec![(x(7), r)]];
    let plane = hull(Components::Product, &corners);
    let [equality] = &plane.equalities()[..] else { panic!("a plane has one equality") };
    let product = BigInt::from(p) * q * r;
    assert_eq!(equality.left, [(x(0), &product / p), (x(1), &product / q), (x(7), &product / r)]);
    assert_eq!(equality.constant, product);
    assert!(corners.iter().all(|corner| plane.contains(corner) && equality.holds(corner)));
    assert!(!plane.contains(&[(x(0), p - 1), (x(1), 2)]));

    let corner = plane.reduce(&[(x(0), Interval::ZERO), (x(1), Interval::ZERO)]).unwrap();
    assert_eq!(corner.interval(x(7)), Interval::exactly(r));
    let weight = BigInt::from(1) << 100_u32;
    let total = [x(0), x(1), x(7)].map(|counter| (counter, weight.clone()));
    assert_eq!(plane.reduce(&[]).unwrap().maximum(&total), Some(weight * r));
}

#[test]
fn a_derived_bound_past_64_bits_is_loosened() {
    let line = hull(Components::Equalities, &[vec![], vec![(x(0), 1), (x(1), 1 << 63)]]);
    let reduced = line.reduce(&[(x(0), Interval { low: 2, high: Some(4) })]).unwrap();
    assert_eq!(reduced.interval(x(1)), Interval::at_least(u64::MAX));
    assert_eq!(reduced.maximum(&[(x(1), 1.into())]), Some(BigInt::from(1) << 65_u32));
}
