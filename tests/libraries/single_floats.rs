//! A value that depends on an input is no constant, however narrow its range becomes.

use qz::{Domain, Quad, abstract_eval, analyze, input, lift};

use crate::checks::assert_reaches;

type Q = Quad<f32>;

/// Ways to arrive at exactly 2 from an input.
const TWOS: [fn() -> Q; 6] = [
    || input("x", 2.0..=2.0),
    || input("x", 2.1..=2.9).floor(),
    || input("x", 3.0..=4.0).min(lift(2.0)),
    || input("x", 1.0..=5.0).signum() * 2.0,
    || input("x", 0.0..=0.0) + 2.0,
    || {
        let x = input("x", 1.0..=5.0);
        let copy = x;
        x - copy + 2.0
    },
];

#[test]
fn the_library_keeps_its_allowance_at_a_point() {
    let host = 2.0_f32.sin();
    for (two, domain) in
        TWOS.into_iter().flat_map(|two| [(two, Domain::Quadratic), (two, Domain::Interval)])
    {
        for other_library in [host.next_down(), host.next_up()] {
            assert_reaches(analyze(|| two().sin()).domain(domain), other_library);
        }
        analyze(|| two().sin()).domain(domain).assert_within(0.909_296..=0.909_299);
    }
}

#[test]
fn exact_arithmetic_on_a_point_stays_exact() {
    let native = f64::from((2.0_f32 / 3.0).sqrt().mul_add(0.1, 7.0) % 0.3);
    for two in TWOS {
        analyze(|| (two() / 3.0).sqrt().mul_add(lift(0.1), lift(7.0)) % 0.3)
            .assert_within(native..=native);
        analyze(|| assert_eq!(two().to_bits(), 2.0_f32.to_bits())).assert_safe();
    }
}

#[test]
fn splitting_down_to_single_floats_proves_nothing_of_the_hosts_library() {
    let (lo, hi) = (1.0_f32, 1.0_f32.next_up().next_up());
    let [least, most] = [lo, hi].map(|x| f64::from(x.exp()));
    let analysis = analyze(|| input("x", lo..=hi).exp());
    assert!(!analysis.check(least..=most).is_proved());
    analysis.assert_within(least - 2e-6..=most + 2e-6);
}

#[abstract_eval]
fn rounding_residue(x: f32) -> f32 {
    x / 3.0 * 3.0 - x
}

#[test]
fn splitting_down_to_single_floats_settles_rounding() {
    let floats = || std::iter::successors(Some(1.0_f32), |x| Some(x.next_up())).take(12);
    assert!(floats().all(|x| rounding_residue(x) == 0.0));
    let last = floats().last().unwrap();
    analyze(|| rounding_residue::eval(input("x", 1.0..=last))).assert_within(0.0..=0.0);
}

#[abstract_eval]
fn side_of_root(x: f64) -> f64 {
    if (x - 1.0).sqrt().is_sign_negative() { -1.0 } else { 1.0 }
}

#[test]
fn a_nan_from_a_single_float_has_either_sign() {
    for sign in [-1.0, 1.0] {
        let below_one = 1.0_f64.next_down().next_down()..=1.0_f64.next_down();
        assert_reaches(analyze(|| side_of_root::eval(input("x", below_one.clone()))), sign);
    }
}

#[test]
fn a_single_zero_keeps_its_sign_where_that_is_specified() {
    analyze(|| (input("x", 0.0_f32..=1.0) * -2.0).signum()).assert_within(-1.0..=-1.0);
    analyze(|| input("x", 0.0_f32..=1.0).sqrt().sin().signum()).assert_within(1.0..=1.0);
    assert_reaches(analyze(|| (input("x", -0.0_f32..=1.0) * -2.0).signum()), 1.0);
    for sign in [-1.0, 1.0] {
        assert_reaches(analyze(|| input("x", 0.0_f32..=0.0).max(lift(-0.0)).signum()), sign);
        // std gives -0, and `num-traits` without std +0.
        assert_reaches(analyze(|| input("x", -0.5_f32..=-0.5).trunc().signum()), sign);
    }
}
