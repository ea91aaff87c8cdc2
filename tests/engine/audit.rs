//! Concrete runs take away an answer that rests on a variable which a merge point did not save.

use std::sync::atomic::{AtomicU32, Ordering};

use qz::__private::{Flow, Region};
use qz::{
    Quad, Semantics, Verdict, abstract_eval, analyze, assume, input, lift, observe, simulate,
};

use crate::checks::{assert_unknown, refuted};

/// `x > 0.5`, by a merge point that forgets its variable, and so always answers true.
fn is_high(x: Quad<f64>) -> bool {
    let (mut is_high, mut region) = (false, Region::enter());
    while region.next::<()>(&mut []).is_none() {
        is_high |= x > 0.5;
        if region.arrive(&mut [], Flow::Leave(())).is_some() {
            break;
        }
    }
    is_high
}

fn level() -> Quad<f64> {
    lift(if is_high(input("x", 0.0..=1.0)) { 3.0 } else { 7.0 })
}

#[test]
fn a_result_outside_the_bounds_withdraws_them() {
    for semantics in [Semantics::Float, Semantics::Real] {
        let analysis = analyze(level).semantics(semantics);
        assert_unknown(analysis.check(0.0..=4.0), &["the result is 7.0", "[3, 3]", "x = 0."]);
        for report in [analysis.bounds(), analysis.tighten(0.1)] {
            assert!(!report.is_complete() && report.range().width() == f64::INFINITY, "{report}");
            assert!(report.to_string().contains("the result is 7.0"), "{report}");
        }
    }
}

#[test]
fn a_refutation_stands_without_the_bounds() {
    let found = refuted(analyze(level).check(5.0..=6.0));
    assert_eq!(found.value(), Some(7.0));
    assert!(!found.report().is_complete(), "{found}");
}

#[test]
fn observations_steps_and_faults_are_checked_too() {
    let is_low = || !is_high(input("x", 0.0..=1.0));
    assert_unknown(analyze(|| observe("y", level())).check_safe(), &["`y` is 7.0"]);
    assert_unknown(analyze(|| assert!(!is_low(), "low")).check_safe(), &["panic", "low"]);
    let pole = analyze(|| _ = 1.0 / (level() - 7.0));
    assert_unknown(pole.check_safe(), &["division by zero"]);
    let nan = analyze(|| lift(if is_low() { f64::NAN } else { 0.0 }));
    assert_unknown(nan.check(0.0..=0.0), &["the result is NaN"]);
    let early = analyze(|| {
        let first = level();
        simulate(2, first, |y| observe("y", std::mem::replace(y, lift(7.0))));
    });
    assert_unknown(early.check_observed("y", 3.0..=7.0), &["`y` is 7.0 at step 0"]);
}

#[test]
fn the_run_that_survives_a_thin_assumption_is_checked() {
    let analysis = analyze(|| {
        let rare = input("rare", 0.0..=1.0);
        assume(rare > 0.3 && rare < 0.300_001);
        lift(if is_high(input("x", 0.0..=0.500_001)) { 3.0 } else { 7.0 })
    });
    assert_unknown(analysis.check(0.0..=4.0), &["the result is 7.0", "rare = 0.3"]);
}

#[test]
fn a_tiny_straight_line_gets_one_run() {
    let runs = AtomicU32::new(0);
    let analysis = analyze(|| {
        runs.fetch_add(1, Ordering::Relaxed);
        input("x", 0.0..=1.0).sin() * 2.0
    });
    assert!(analysis.bounds().is_complete());
    assert_eq!(runs.load(Ordering::Relaxed), 2);
}

#[test]
fn exact_bounds_need_not_hold_native_values() {
    let lost = analyze(|| (input("x", 1.0_f32..=2.0) + 1e10) - 1e10);
    lost.semantics(Semantics::Real).assert_within(0.99..=2.01);
}

fn sensor(_: f32) -> f32 {
    0.5
}

fn any_reading(_: Quad<f32>) -> Quad<f32> {
    input("reading", 0.0..=1.0)
}

#[abstract_eval(model(sensor = any_reading))]
fn drive(demand: f32) -> f32 {
    if demand > 0.0 { sensor(demand) } else { 2.0 * demand }
}

#[test]
fn a_refutation_says_whether_its_own_run_went_through_a_model() {
    assert_eq!((drive(1.0), drive(-1.0)), (0.5, -2.0));
    let analysis = analyze(|| drive::eval(input("demand", -1.0..=1.0)));
    for (claim, is_modelled) in [(-2.0..=0.9, true), (-1.5..=1.0, false)] {
        let verdict = analysis.check(claim);
        assert!(verdict.is_refuted(), "{verdict}");
        assert_eq!(verdict.to_string().contains("the model of `sensor`"), is_modelled);
        let saved = serde_json::to_value(&verdict).unwrap();
        assert_eq!(saved["verdict"]["models"][0] == "sensor", is_modelled);
        assert_eq!(serde_json::from_value::<Verdict>(saved).unwrap(), verdict);
    }
}

#[test]
fn the_count_of_compared_calls_is_saved_and_shown() {
    let mut saved = serde_json::to_value(analyze(|| input("x", 0.0..=1.0)).bounds()).unwrap();
    assert_eq!(saved["compared_calls"], 0);
    saved["compared_calls"] = 12.into();
    let report: qz::Report = serde_json::from_value(saved).unwrap();
    assert_eq!(report.compared_calls(), 12);
    for shown in [report.to_string(), report.to_html()] {
        assert!(shown.contains("12 calls compared with their originals"), "{shown}");
    }
}
