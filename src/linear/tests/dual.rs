//! The dual method, resumed after each change, against the primal one from scratch.

use crate::linear::{DualSimplex, Feasibility, Interval, Rational, Row, Simplex, Tableau};
use fastrand::Rng;

const FREE: usize = 4;

#[test]
fn resuming_agrees_with_starting_afresh() {
    let (mut rng, mut feasible, mut infeasible) = (Rng::with_seed(3), 0, 0);
    for trial in 0..120 {
        let sum: Row = (0..FREE).map(|variable| (variable, rng.i64(1..4))).collect();
        let mut dual = DualSimplex::new(FREE, [].into_iter(), sum.clone());
        let (mut rows, mut bounds) = (Vec::<Row>::new(), vec![Interval::at_least(0); FREE]);
        // The least cost is promised as long as no ceiling is lifted.
        let lifts = trial % 2 == 0;
        for _ in 0..14 {
            if rng.u32(..3) == 0 {
                rows.push((0..FREE).map(|variable| (variable, rng.i64(-2..4))).collect());
                dual.add_row(rows[rows.len() - 1].clone());
                bounds.push(Interval::at_least(0));
            }
            let (variable, low) = (rng.usize(..bounds.len()), rng.u64(..4));
            let high = if lifts && rng.bool() { None } else { Some(low + rng.u64(..6)) };
            bounds[variable] = Interval { low, high };
            dual.set_bounds(variable, low.into(), high.map(Rational::from));

            let mut tableau = Tableau::new([]);
            (FREE..).zip(&rows).for_each(|(slack, row)| tableau.define(slack, row.clone()));
            let value = |dual: &DualSimplex, row: &Row| {
                let mut total = Rational::ZERO;
                row.terms().iter().for_each(|term| total.add_product(&term.1, dual.value(term.0)));
                total
            };
            match (dual.solve(), Simplex::feasible(tableau, &bounds)) {
                (Feasibility::Infeasible(_), None) => infeasible += 1,
                (Feasibility::Feasible, Some(primal)) => {
                    feasible += 1;
                    for (variable, Interval { low, high }) in bounds.iter().copied().enumerate() {
                        let own = dual.value(variable);
                        assert!(*own >= low.into() && high.is_none_or(|high| *own <= high.into()));
                    }
                    assert!(
                        (FREE..).zip(&rows).all(|(at, row)| value(&dual, row) == *dual.value(at))
                    );
                    let negated = sum.terms().iter().map(|term| (term.0, -&term.1)).collect();
                    let least = -&primal.maximise(negated).unwrap().value;
                    assert!(lifts || value(&dual, &sum) == least, "trial {trial}");
                }
                _ => panic!("trial {trial}: the two disagree"),
            }
        }
    }
    assert!(feasible > 300 && infeasible > 100, "{feasible} and {infeasible}");
}
