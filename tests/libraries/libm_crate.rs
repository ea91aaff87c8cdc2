//! The operands at which the `libm` crate is worse than std.

use std::hint::black_box;

use qz::{abstract_eval, analyze, assume, input, lift};

use crate::checks::{assert_reaches, point};

#[abstract_eval]
fn rapidity(gamma: f32) -> f32 {
    let angle = libm::acoshf(gamma);
    if angle < 0.0 { gamma } else { 0.0 }
}

#[test]
fn a_guard_on_acosh_keeps_the_operands_outside_its_domain() {
    let stray = (3..4000).map(|size| -size as f32).find(|&x| rapidity(x) != 0.0).unwrap();
    assert_reaches(analyze(|| rapidity::eval(input("gamma", -4000.0..=1.5))), stray);
    analyze(|| rapidity::eval(input("gamma", 1.0..=4000.0))).assert_within(0.0..=0.0);
}

#[abstract_eval]
fn survival(share: f32, trials: f32) -> f32 {
    libm::powf(share, trials)
}

#[test]
fn powf_may_give_up_on_a_huge_exponent() {
    let share = 1.0 - 4.5 * f32::EPSILON;
    for (trials, result) in [(1.35e8, 0.0), (-1.35e8, f32::INFINITY)] {
        assert_eq!(survival(share, trials), result);
        for base in [share, -share] {
            let power = || survival::eval(input("share", base..=base.next_up()), lift(trials));
            assert_reaches(analyze(power), result);
        }
    }
    let over =
        |most: f32| analyze(move || survival::eval(lift(share), input("trials", -most..=most)));
    assert!(!over(1.35e8).max_boxes(200).check_safe().is_proved());
    over(1.3e8).assert_within(1e-31..=1e31);
}

#[abstract_eval]
fn growth(rate: f64, ticks: f64, uses_libm: bool) -> f64 {
    if uses_libm { libm::pow(rate, ticks) } else { rate.powf(ticks) }
}

#[test]
fn both_libraries_are_covered_where_pow_is_hundreds_of_ulps_off() {
    let (ticks, mut largest_gap) = (3.1e9, 0.0_f64);
    for rate in (0..20).map(|at| 0.999_999_8 + 1.1e-11 * f64::from(at)) {
        let [by_std, by_libm] = [false, true].map(|it| growth(black_box(rate), ticks, it));
        largest_gap = largest_gap.max((by_libm / by_std - 1.0).abs());
        for (uses_libm, power) in [(false, by_std), (true, by_libm)] {
            let twin = || growth::eval(point(rate), lift(ticks), uses_libm);
            assert_reaches(analyze(twin), power);
            analyze(twin).assert_within(power * (1.0 - 1e-11)..=power * (1.0 + 1e-11));
        }
    }
    assert!(largest_gap > 100.0 * f64::EPSILON);
}

#[abstract_eval]
fn accumulate(gain: f64, sample: f64, total: f64) -> f64 {
    libm::fma(gain, sample, total)
}

#[abstract_eval]
fn accumulate_single(gain: f32, sample: f32, total: f32) -> f32 {
    libm::fmaf(gain, sample, total)
}

/// Each product is just over half an ulp of the total. Built without its `arch` feature, libm 0.2.16
/// takes that for a tie and returns the total.
#[test]
fn software_fma_may_miss_the_nearest_float() {
    let u = 1.0 / f64::from(1 << 26);
    let (gain, sample, total) = (1.0 + u, 1.0 - u + u * u, (1_u64 << 53) as f64);
    for result in [total, total + 2.0] {
        let sum = |total| accumulate::eval(lift(gain), lift(sample), total);
        assert_reaches(analyze(|| sum(lift(total))), result);
        assert_reaches(analyze(|| sum(input("total", total..=total + 64.0))), result);
    }

    let (u, scale) = (1.0 / 2048.0, f32::from_bits(52 << 23));
    let (gain, sample) = ((1.0 + u) * scale, (1.0 - u + u * u) * scale);
    let total = f32::from_bits(0x0060_0000);
    for result in [total, total.next_up()] {
        let sum = |total| accumulate_single::eval(lift(gain), lift(sample), total);
        assert_reaches(analyze(|| sum(lift(total))), result);
        assert_reaches(analyze(|| sum(input("total", total..=1.0))), result);
    }
}

#[test]
fn fma_is_exact_at_ordinary_operands() {
    let ends = [0.1, 0.7].map(|sample| f64::from(accumulate_single(0.3, sample, 1.1)));
    analyze(|| accumulate_single::eval(lift(0.3), input("sample", 0.1..=0.7), lift(1.1)))
        .assert_within(ends[0]..=ends[1]);
}

#[abstract_eval]
fn soft_limit(x: f32) -> f32 {
    libm::tanhf(x)
}

#[test]
fn libm_on_constants_is_libm_itself() {
    for x in (1..100).map(|at| at as f32 / 100.0) {
        let native = f64::from(soft_limit(x));
        analyze(|| {
            let limited = soft_limit::eval(lift(x));
            assume(limited.as_constant().is_some());
            limited
        })
        .assert_within(native..=native);
    }
}
