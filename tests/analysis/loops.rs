//! Loops of many steps, and loops whose exit depends on a float.

use qz::{
    AlarmKind, Limit, Precision, Quad, abstract_eval, analyze, input, lift, observe, simulate,
};

use crate::checks::{assert_hugs, refuted, sample};
use crate::systems::{filter_extremes, filter_step, householder_step};

fn filter<F: Precision>(steps: usize) -> Quad<F> {
    let step = |state: &mut _| _ = filter_step(state, input("e", F::zero()..=F::one()));
    simulate(steps, [Quad::default(); 4], step)[0]
}

#[test]
fn a_filter_stays_tight_for_ten_thousand_steps_in_constant_memory() {
    let (lo, hi) = filter_extremes();
    assert!((lo + 1.09072).abs() < 1e-5 && (hi - 2.75739).abs() < 1e-5);
    let double = analyze(|| filter::<f64>(10_000)).limit(Limit::Memory, 1 << 20).bounds();
    assert_hugs(double.range(), lo, hi, 1e-6);
    let single = analyze(|| filter::<f32>(10_000)).limit(Limit::Memory, 1 << 20).bounds();
    assert_hugs(single.range(), lo, hi, 1e-4);
}

#[test]
fn generic_code_stays_tight_with_no_merge_point() {
    let (lo, hi) = filter_extremes();
    let report = analyze(|| {
        let mut state = [lift(0.0_f32); 4];
        (0..1000).fold(lift(0.0), |_, _| filter_step(&mut state, input("e", 0.0..=1.0)))
    });
    assert_hugs(report.bounds().range(), lo, hi, 1e-4);
}

#[test]
fn the_worst_sequence_comes_from_the_signs_of_the_coefficients() {
    let found = refuted(analyze(|| filter::<f64>(300)).check(-1.1..=2.7573));
    let mut state = [0.0; 4];
    let replayed = found.inputs().map(|(_, e)| filter_step(&mut state, e)).last();
    assert_eq!((found.value(), found.step()), (replayed, Some(299)));
    analyze(|| filter::<f64>(300)).assert_within(-1.1..=2.7574);
}

#[test]
fn each_step_has_its_own_range() {
    let analysis = analyze(|| {
        simulate(1000, lift(0.0625), |x| {
            *x = householder_step::eval(*x, input("a", 16.0..=20.0));
            observe("x", *x);
        });
    });
    let report = analysis.bounds();
    let steps = report.steps_of("x");
    assert_eq!(steps.len(), 1000);
    assert_hugs(steps[0], householder_step(0.0625, 20.0), householder_step(0.0625, 16.0), 1e-9);
    for x in &steps[5..] {
        assert!(x.contains(0.22361) && x.contains(0.25) && x.width() <= 0.031, "{x}");
    }

    let found = refuted(analysis.check_observed("x", 0.0..=0.2));
    assert_eq!((found.step(), found.inputs().count()), (Some(2), 3));
}

#[abstract_eval]
fn pendulum_step((angle, rate): (f64, f64), push: f64) -> (f64, f64) {
    let torque = (-30.0 * angle - 8.0 * rate).clamp(-15.0, 15.0);
    (angle + 0.02 * rate, rate + 0.02 * (9.81 * angle.sin() + torque + push))
}

#[test]
fn an_inverted_pendulum_settles() {
    let analysis = analyze(|| {
        let start = (input("angle", -0.3..=0.3), lift(0.0));
        simulate(250, start, |state| *state = pendulum_step::eval(*state, input("w", -0.1..=0.1))).0
    });
    analysis.assert_within(-0.01..=0.01);
    let found = refuted(analysis.check(-0.004..=0.004));
    let start = (found.input("angle").unwrap(), 0.0);
    let end = found.inputs().skip(1).fold(start, |state, (_, w)| pendulum_step(state, w));
    assert_eq!(found.value(), Some(end.0));
}

#[test]
fn a_parameter_keeps_its_identity_under_a_small_cap() {
    let analysis = analyze(|| {
        let target = input("target", -5.0..=5.0);
        let step = |y: &mut Quad<f64>| *y += (target - *y) * 0.01 + input("noise", -1e-3..=1e-3);
        simulate(3000, lift(0.0), step) - target
    });
    assert_hugs(analysis.max_symbols(8).bounds().range(), -0.0999, 0.0999, 1e-3);
}

#[test]
fn a_small_cap_does_not_wrap_a_rotation() {
    // Boxing this rotation at every step would grow it by a quarter each time.
    let (sin, cos) = 0.3_f64.sin_cos();
    let rotate = move |x, y| (0.99 * (cos * x - sin * y), 0.99 * (sin * x + cos * y));
    let impulse = std::iter::successors(Some((1.0, 0.0)), |&(x, y)| Some(rotate(x, y)));
    let worst: f64 = impulse.take(2000).map(|(x, _)| f64::abs(x)).sum();
    let analysis = analyze(|| {
        simulate(2000, lift((0.0, 0.0)), |(x, y): &mut (Quad<f64>, Quad<f64>)| {
            (*x, *y) = ((*x * cos - *y * sin) * 0.99, (*x * sin + *y * cos) * 0.99);
            *x += input("u", -1.0..=1.0);
        })
        .0
    });
    assert_hugs(analysis.max_symbols(64).bounds().range(), -worst, worst, 0.5 * worst);
}

#[test]
fn discrete_states_stay_apart() {
    // A value goes up in one mode and comes down in the other; joining the modes would let it drift.
    let report = analyze(|| {
        let step = |(level, is_up): &mut (Quad<f64>, bool)| {
            if input("trigger", -1.0..=1.0) > 0.0 {
                *level += if *is_up { -1.0 } else { 1.0 };
                *is_up = !*is_up;
            }
        };
        simulate(500, (input("start", 0.0..=0.25), false), step).0
    });
    assert_hugs(report.bounds().range(), 0.0, 1.25, 1e-9);
}

#[abstract_eval]
fn newton_root(a: f64) -> f64 {
    let mut x = a;
    while (x * x - a).abs() > 1e-3 {
        x = 0.5 * (x + a / x);
    }
    x
}

#[test]
fn an_iteration_is_shown_to_converge() {
    holds_natively!(newton_root(a: 1.0..=4.0));
    let analysis = analyze(|| newton_root::eval(input("a", 1.0..=4.0)));
    analysis.assert_within(0.999..=2.001);
    assert!(analysis.check(0.999..=1.99).is_refuted());
}

#[abstract_eval]
fn heron(a: f64) -> f64 {
    let mut x = 1.0_f64;
    loop {
        let next = 0.5 * (x + a / x);
        if (next - x).abs() < 1e-9 {
            return next;
        }
        x = next;
    }
}

#[test]
fn a_fine_tolerance_is_bounded_in_one_pass_and_met_after_splitting() {
    assert_hugs(holds_natively!(heron(a: 1.0..=4.0)), 1.0, 2.0, 0.25);
    let analysis = analyze(|| heron::eval(input("a", 1.0..=4.0)));
    assert_eq!(analysis.bounds().alarms()[0].kind(), AlarmKind::EndlessLoop);
    analysis.assert_within(0.999..=2.001);
}

#[abstract_eval]
fn halvings(mut x: f32) -> f32 {
    let mut count = 0_u8;
    while x >= 1.0 {
        x *= 0.5;
        count += 1;
    }
    x + f32::from(count)
}

#[test]
fn a_loop_leaves_with_each_count() {
    assert_hugs(holds_natively!(halvings(x: 0.0..=1000.0)), 0.0, halvings(1000.0).into(), 1e-5);
}

#[test]
fn a_fault_inside_a_loop_is_found_with_its_step() {
    let analysis = |steps| {
        analyze(move || {
            simulate(steps, lift(10.0), |tank| {
                *tank -= input("flow", 0.0..=0.25);
                observe("pressure", tank.sqrt());
            })
        })
    };
    analysis(39).assert_safe();
    let found = refuted(analysis(100).check_safe());
    assert_eq!(found.alarm().unwrap().kind(), AlarmKind::Domain);
    assert!(found.inputs().map(|(_, flow)| flow).sum::<f64>() > 10.0);
    assert_eq!(found.step(), Some(found.inputs().count() - 1));
}

#[test]
fn an_assumption_holds_at_every_step() {
    let analysis = analyze(|| {
        simulate(200, lift(0.0), |last| {
            let next = input("x", -100.0..=100.0);
            qz::assume((next - *last).abs() <= 0.125);
            *last = next;
        })
    });
    let range = analysis.bounds().range();
    assert_hugs(range, -25.0, 25.0, 1e-6);
    analysis.assert_within(-25.001..=25.001);
    let mut random = fastrand::Rng::with_seed(3);
    assert!(range.contains((0..200).map(|_| sample(-0.125..=0.125, &mut random)).sum()));
}

#[abstract_eval]
fn pendulum_rate(angle: f64, rate: f64, push: f64) -> f64 {
    pendulum_step(pendulum_step((angle, rate), push), push).1
}

#[test]
fn the_pendulum_agrees_with_its_original() {
    holds_natively!(pendulum_rate(angle: -0.6..=0.6, rate: -1.0..=1.0, push: -0.1..=0.1));
}

#[test]
fn a_long_run_does_not_advance_a_captured_clock_unnoticed() {
    use std::sync::atomic::{AtomicU32, Ordering};
    let exact = 4999.0 * 5000.0 / 2.0;
    let by_cell = qz::analyze(|| {
        let time = std::cell::Cell::new(0_u32);
        let tick = || time.replace(time.get() + 1);
        qz::simulate(5000, qz::lift(0.0_f64), |sum| *sum += f64::from(tick()))
    });
    let report = by_cell.semantics(qz::Semantics::Real).bounds();
    assert!(report.is_complete() && report.range().contains(exact), "{report}");

    let by_atomic = qz::analyze(|| {
        let time = AtomicU32::new(0);
        let tick = || time.fetch_add(1, Ordering::Relaxed);
        qz::simulate(5000, qz::lift(0.0_f64), |sum| *sum += f64::from(tick()))
    });
    let report = by_atomic.semantics(qz::Semantics::Real).bounds();
    assert!(!report.is_complete() || report.range().contains(exact), "{report}");
}
