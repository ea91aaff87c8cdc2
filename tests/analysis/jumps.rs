//! Outcomes that stay apart from step to step, since a value jumps between them.

use std::f64::consts::{PI, TAU};

use qz::{Limit, Quad, abstract_eval, analyze, input, lift, observe, simulate};

use crate::checks::sample;

#[abstract_eval]
fn wrapped(angle: f64) -> f64 {
    if angle > PI { angle - TAU } else { angle }
}

/// A rotor and an observer that follows it. Returns the sine of the lag between them.
#[abstract_eval]
fn track(angles: &mut [f64; 2], speed: f64) -> f64 {
    let lag = (angles[0] - angles[1]).sin();
    *angles = [wrapped(angles[0] + speed), wrapped(angles[1] + 0.2 + 0.5 * lag)];
    lag
}

#[test]
fn angles_that_wrap_keep_their_difference() {
    let analysis = analyze(|| {
        let speed = input("speed", 0.195..=0.205);
        simulate(100, lift([0.0; 2]), |angles| observe("lag", track::eval(angles, speed)));
    });
    let range = analysis.bounds().range_of("lag");
    assert!(range.width() < 0.025, "{range}");
    for speed in [0.195, 0.199, 0.205] {
        let mut angles = [0.0; 2];
        assert!((0..100).all(|_| range.contains(track(&mut angles, speed))), "{range}");
    }
}

/// The level of a tank, and the pump's switch as a float.
#[abstract_eval]
fn pump(tank: &mut [f64; 2], drain: f64) {
    if tank[0] < 1.0 {
        tank[1] = 1.0;
    } else if tank[0] > 2.0 {
        tank[1] = 0.0;
    }
    tank[0] += 0.1 * tank[1] - drain;
}

#[test]
fn a_relay_in_a_float_keeps_its_side() {
    let step = |tank: &mut [Quad<f64>; 2]| {
        pump::eval(tank, input("drain", 0.04..=0.05));
        observe("level", tank[0]);
    };
    let range = analyze(|| _ = simulate(120, lift([1.5, 0.0]), step)).bounds().range_of("level");
    assert!(0.9 < range.lo() && range.hi() < 2.1, "{range}");
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..200 {
        let mut tank = [1.5, 0.0];
        for _ in 0..120 {
            pump(&mut tank, sample(0.04..=0.05, &mut random));
            assert!(range.contains(tank[0]), "{range} misses {}", tank[0]);
        }
    }
}

#[abstract_eval]
fn sign(x: f64) -> f64 {
    if x < 0.0 { -1.0 } else { 1.0 }
}

#[test]
fn many_jumps_in_a_step_cost_a_bounded_number_of_paths() {
    let step = |mean: &mut Quad<f64>| {
        for _ in 0..20 {
            *mean = *mean * 0.99 + sign::eval(input("x", -1.0..=1.0)) * 0.01;
        }
    };
    let analysis = analyze(|| simulate(50, input("start", -1.0..=1.0), step));
    let report = analysis.limit(Limit::Paths, 16).limit(Limit::Operations, 30_000).bounds();
    assert!(report.is_complete() && report.range().contains(0.999), "{report}");
}

#[test]
fn loop_after_loop_does_not_multiply_the_paths() {
    let run = || {
        let step = |side: &mut Quad<f64>| *side = sign::eval(input("x", -1.0..=1.0));
        (0..20).map(|_| simulate(3, lift(0.0), step)).sum::<Quad<f64>>()
    };
    let report = analyze(run).limit(Limit::Paths, 8).bounds();
    assert!(report.is_complete() && report.range().contains(20.0), "{report}");
}
