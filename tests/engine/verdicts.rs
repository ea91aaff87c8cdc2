//! A proof is about some execution, a counterexample can be replayed, and handlers get their panics.

use std::panic::{AssertUnwindSafe, catch_unwind, panic_any};

use qz::{
    AlarmKind, Quad, abstract_eval, analyze, assume, choose, forever, input, lift, observe,
    simulate,
};

use crate::checks::{assert_unknown, refuted};

type Q = Quad<f64>;

fn unit(name: &str) -> Q {
    input(name, 0.0..=1.0)
}

#[test]
fn forever_must_take_a_step() {
    let gated = |lo: f64, hi: f64| {
        analyze(move || {
            forever(lift(0.0), |y| {
                observe("y", *y);
                let u = unit("u");
                assume(u > lo && u < hi);
                *y = *y * 0.5 + u;
            })
        })
    };
    let none = gated(3.0, 4.0);
    for verdict in [none.check(0.0..=1.0), none.check_safe(), none.check_observed("y", 0.0..=1.0)] {
        assert_unknown(verdict, &["`assume`", "a step of `forever`"]);
    }
    let thin = gated(0.3, 0.300_001);
    thin.assert_within(-0.01..=0.61);
    thin.assert_observed_within("y", -0.01..=0.61);
}

#[test]
fn a_survivor_may_need_many_steps() {
    let analysis = analyze(|| {
        let charge = forever(lift(0.0), |y| *y = *y * 0.9 + unit("u") * 0.1);
        assume(charge > 0.99);
        charge
    });
    analysis.assert_within(0.99..=1.01);
}

#[test]
fn a_name_must_be_observed_by_an_execution_that_survives() {
    let kept_below = |limit: f64| {
        analyze(move || {
            let x = unit("x");
            if x > 0.7 {
                observe("high", x);
                assume(x < limit);
            }
        })
    };
    assert_unknown(kept_below(0.6).check_observed("high", 0.0..=1.0), &["observes `high`"]);
    kept_below(0.700_001).assert_observed_within("high", 0.0..=1.0);
    kept_below(0.6).assert_safe();
}

#[test]
fn a_counterexample_has_the_inputs_of_every_earlier_loop() {
    let analysis = analyze(|| {
        let fill =
            |steps, level, name| simulate(steps, level, |level: &mut Q| *level += unit(name));
        let level = fill(4, fill(9, lift(0.0), "first") + unit("between"), "second");
        simulate(3, level, |level| {
            *level += unit("last");
            assert!(*level < 14.5);
        });
    });
    let found = refuted(analysis.check_safe());
    assert_eq!(found.inputs().count(), 14 + found.step().unwrap() + 1);
    assert!(found.inputs().map(|(_, value)| value).sum::<f64>() >= 14.5, "{found}");
}

#[test]
fn a_counterexample_has_the_steps_of_an_earlier_forever() {
    let analysis = analyze(|| {
        let warm = forever(lift(0.0), |y| *y = *y * 0.5 + 1.0);
        simulate(2, warm, |y| *y += 1.0)
    });
    let found = refuted(analysis.check(0.0..=3.9));
    assert!(found.to_string().contains("forever   5 steps"), "{found}");
    assert_eq!(found.value(), Some((0..5).fold(0.0, |y, _| y * 0.5 + 1.0) + 2.0));
}

#[derive(Debug)]
struct Trip(u8);

/// Runs until the level passes `limit`, and then returns minus the trip's code and the level.
fn supervised(limit: f64, run: impl Fn(&mut Q, &dyn Fn(&mut &mut Q))) -> Q {
    let mut level = lift(0.0);
    let step = |level: &mut &mut Q| {
        **level = **level * 0.5 + unit("u");
        if **level > limit {
            panic_any(Trip(choose([10, 20])));
        }
    };
    match catch_unwind(AssertUnwindSafe(|| run(&mut level, &step))) {
        Ok(()) => level,
        Err(trip) => -level - f64::from(trip.downcast_ref::<Trip>().map_or(99, |trip| trip.0)),
    }
}

#[test]
fn a_handler_gets_the_payload_and_the_state() {
    type Run = fn(&mut Q, &dyn Fn(&mut &mut Q));
    let runs: [Run; 2] = [|y, step| _ = forever(y, step), |y, step| _ = simulate(12, y, step)];
    for run in runs {
        let tripping = analyze(|| supervised(1.5, run));
        let report = tripping.bounds();
        assert!(report.alarms().is_empty() && report.range().contains(-21.7), "{report}");
        tripping.assert_within(-21.8..=1.5);
        assert!(tripping.check(-15.0..=1.5).is_refuted());
        analyze(|| supervised(2.5, run)).assert_within(-0.01..=2.01);
    }
}

#[test]
fn a_panic_that_nothing_catches_is_an_alarm_at_its_own_line() {
    let line = line!() + 5;
    let analysis = analyze(|| {
        forever((lift(0.0), lift(1.0)), |(low, high): &mut (Q, Q)| {
            *low = *low * 0.5 + unit("u");
            *high = *low + 1.0;
            assert!(*low < 1.9);
        });
    });
    let report = analysis.bounds();
    let alarms: Vec<_> = report.alarms().iter().map(|alarm| (alarm.kind(), alarm.line())).collect();
    assert_eq!(alarms, [(AlarmKind::Panic, line)]);
}

#[abstract_eval]
fn checked_sum(x: f64) -> f64 {
    let mut sum = 0.0;
    for _ in 0..4 {
        sum += x;
        assert!(sum < 2.0);
    }
    sum
}

#[test]
fn a_panic_leaves_a_merge_point_for_its_handler() {
    assert_eq!(checked_sum(0.25), 1.0);
    let guarded = |lo: f64| {
        analyze(move || {
            let x = input("x", lo..=1.0);
            catch_unwind(|| checked_sum::eval(x)).unwrap_or(-x)
        })
    };
    guarded(0.0).assert_within(-1.0..=2.0);
    assert!(guarded(0.0).bounds().range().contains(-1.0));
    guarded(0.6).assert_within(-1.0..=-0.6);
}

#[test]
fn a_handler_does_not_get_a_dropped_execution() {
    let analysis = analyze(|| {
        let x = unit("x");
        if catch_unwind(|| assume(x < 0.5)).is_ok() { x } else { lift(9.0) }
    });
    analysis.assert_within(0.0..=0.5);
    assert!(analysis.check(0.0..=0.4).is_refuted());
}

#[test]
fn steps_start_again_after_a_caught_panic() {
    type Run = fn(&dyn Fn(&mut u8));
    let runs: [Run; 2] = [|step| _ = simulate(7, 0, step), |step| _ = forever(0, step)];
    for run in runs {
        let analysis = analyze(|| {
            _ = catch_unwind(|| run(&|count| *count = [1, 2][usize::from(*count)]));
            simulate(3, lift(10.0), |y| {
                observe("y", *y);
                *y += 10.0;
            });
        });
        let report = analysis.bounds();
        let steps: Vec<f64> = report.steps_of("y").iter().map(|range| range.hi()).collect();
        assert_eq!(steps, [10.0, 20.0, 30.0], "{report}");
    }
}
