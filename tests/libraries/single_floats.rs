//! A value that depends on an input is no constant, however narrow its range becomes, unless the
//! input was declared as one float.

use qz::{
    Domain, Quad, abstract_eval, analyze, assume, choose, forever, input, lift, observe, simulate,
};

use crate::checks::{assert_reaches, point};

type Q = Quad<f32>;

/// Ways to arrive at exactly 2 from an input.
const TWOS: [fn() -> Q; 6] = [
    || {
        let x = input("x", 1.0..=5.0);
        assume(x == 2.0);
        x
    },
    || input("x", 2.1..=2.9).floor(),
    || input("x", 3.0..=4.0).min(lift(2.0)),
    || input("x", 1.0..=5.0).signum() * 2.0,
    || point(0.0) + 2.0,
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
        assert_reaches(analyze(|| point(0.0_f32).max(lift(-0.0)).signum()), sign);
        // std gives -0, and `num-traits` without std +0.
        assert_reaches(analyze(|| point(-0.5_f32).trunc().signum()), sign);
    }
}

#[test]
fn an_input_declared_as_one_float_is_a_constant() {
    for value in [2.5_f32, 0.0, -0.0, f32::INFINITY] {
        let bits = || input("x", value..=value).as_constant().map(f32::to_bits);
        analyze(|| assert_eq!(bits(), Some(value.to_bits()))).assert_safe();
    }
    let host = 0.4_f64.cos();
    analyze(|| input("x", 0.4_f64..=0.4).cos()).assert_within(host..=host);
    for sign in [-1.0, 1.0] {
        assert_reaches(analyze(|| input("x", -0.0_f32..=0.0).signum()), sign);
    }
}

#[abstract_eval]
fn limit_if_full(x: f32, lo: f32, hi: f32, is_checked: bool) -> f32 {
    if (lo <= hi || !is_checked) && hi == 0.3 { x.clamp(lo, hi) } else { 0.0 }
}

#[test]
fn an_order_outlives_a_guard_that_leaves_one_float() {
    let any = || input("x", -1.0..=1.0);
    let limited = |is_checked| {
        analyze(move || limit_if_full::eval(any(), any() * any(), any() * any(), is_checked))
    };
    limited(true).max_boxes(1).assert_safe();
    assert!(!limited(false).max_boxes(20).check_safe().is_proved());
}

#[abstract_eval]
fn geared(x: f32, load: f32, gear: f32) -> f32 {
    if load > 0.5 { x * gear } else { x }
}

#[test]
fn a_single_zero_keeps_its_sign_through_a_merge_point() {
    let sign = |x: Q, gear| geared::eval(x, input("load", 0.0..=1.0), lift(gear)).signum();
    analyze(|| simulate(1, input("x", 0.0_f32..=1.0), |x| *x *= choose([2.0, 3.0])).signum())
        .assert_within(1.0..=1.0);
    analyze(|| sign(point(-0.0), 2.0)).max_boxes(1).assert_within(-1.0..=-1.0);
    analyze(|| simulate(2000, point(0.0_f32), |x| *x *= 2.0).signum()).assert_within(1.0..=1.0);
    for either in [-1.0, 1.0] {
        assert_reaches(analyze(|| sign(point(0.0), -2.0)), either);
    }
}

#[test]
fn an_invariant_does_not_take_one_zero_for_the_other() {
    // The sign turns only after more steps than any run or any unrolling takes.
    let analysis = analyze(|| {
        forever((point(0.0_f32), lift(0.0_f64)), |(zero, time)| {
            observe("sign", zero.signum());
            *time = (*time + 1.0).min(lift(2e9));
            *zero *= if *time > 1e9 { -1.0 } else { 1.0 };
        });
    });
    assert!(!analysis.max_boxes(5).check_observed("sign", 1.0..=1.0).is_proved());
}

#[test]
fn a_value_prints_if_all_its_floats_give_one_text() {
    analyze(|| {
        let faded = lift(0.97_f32).powi(60);
        assert_eq!(format!("{faded:.3} {faded:>7.2?} {faded:.1e}"), "0.161    0.16 1.6e-1");
        assert_eq!(format!("{} {:?}", input("x", 2.1_f32..=2.9).floor(), point(-0.0)), "2 -0.0");
    })
    .assert_safe();
    let open = analyze(|| {
        let [across, nil] = [0.14..=0.16, -0.0..=0.01].map(|range| input::<f32>("x", range));
        let root = input("x", -1.0_f32..=4.0).sqrt().signum() + 3.0;
        let text = format!("{across:.1} {across} {nil:.1} {root:.0}");
        lift(text.matches("<range>").count() as f32)
    });
    assert!(open.bounds().range().contains(4.0));
}
