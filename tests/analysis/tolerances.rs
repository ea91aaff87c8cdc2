//! Loops that end on a tolerance, and long loops that must not be taken for them.

use qz::{Limit, Verdict, abstract_eval, analyze, input};

use crate::checks::refuted;

#[abstract_eval]
fn reciprocal(divisor: f64) -> f64 {
    let mut guess = 0.1;
    let mut miss = 1.0 - divisor * guess;
    while miss.abs() > 1e-7 {
        guess += guess * miss;
        miss = 1.0 - divisor * guess;
    }
    guess
}

#[abstract_eval]
fn counted_root(square: f64) -> (f64, u32) {
    let (mut root, mut rounds) = (square, 0);
    while (root * root - square).abs() > 1e-5 {
        root = 0.5 * (root + square / root);
        rounds += 1;
    }
    (root, rounds)
}

#[abstract_eval]
fn fill(pour: impl Fn() -> f64) -> f64 {
    let mut level = 0.0;
    while level < 10.0 {
        level += pour();
    }
    level
}

#[test]
fn a_loop_with_a_tolerance_is_split_before_it_is_unrolled_far() {
    let analysis = analyze(|| reciprocal::eval(input("divisor", 1.0..=16.0)));
    let analysis = analysis.limit(Limit::Operations, 10_000);
    analysis.assert_within(0.062..=1.001);
    assert!(refuted(analysis.check(0.07..=1.001)).value().unwrap() < 0.07);
}

#[test]
fn so_is_one_that_counts_its_rounds() {
    let analysis = analyze(|| counted_root::eval(input("square", 1.0..=9.0)).0);
    let analysis = analysis.limit(Limit::Operations, 100_000);
    analysis.assert_within(0.99..=3.01);
    assert!(refuted(analysis.check(0.99..=2.99)).value().unwrap() > 2.99);
}

#[test]
fn a_loop_that_is_really_long_gets_its_rounds_in_one_pass() {
    for least in [0.25, 0.05, 0.01] {
        let run = || {
            let pour = input("pour", least..=1.0);
            fill::eval(|| pour)
        };
        let verdict = analyze(run).check(10.0..=11.001);
        assert!(matches!(&verdict, Verdict::Proved(report) if report.boxes() == 1), "{verdict}");
    }
}
