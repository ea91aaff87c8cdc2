//! Calls that an optimised build rewrites or folds. Each test also spells out the optimiser's result,
//! so that it bites in any build.

use std::hint::black_box;

use num_traits::ToPrimitive;
use qz::{abstract_eval, analyze, input, lift};

use crate::checks::{assert_reaches, relative_width};

#[abstract_eval]
fn attenuation(stages: f32) -> f32 {
    0.03125_f32.powf(stages)
}

#[abstract_eval]
fn capacity(order: f64) -> f64 {
    4096.0_f64.powf(order)
}

#[test]
fn a_power_of_a_power_of_two_may_be_an_exponential() {
    for x in (1..24).map(|at| at as f32 * 1.037) {
        for result in [attenuation(black_box(x)), (-5.0 * x).exp2()] {
            assert_reaches(analyze(|| attenuation::eval(input("x", 0.0..=x))), result);
            assert_reaches(analyze(|| attenuation::eval(lift(x))), result);
        }
        let x = f64::from(x) * 3.3;
        for result in [capacity(black_box(x)), (12.0 * x).exp2()] {
            assert_reaches(analyze(|| capacity::eval(input("x", 0.0..=x))), result);
            assert_reaches(analyze(|| capacity::eval(lift(x))), result);
        }
    }
    analyze(|| attenuation::eval(input("x", -2.0..=0.0))).assert_within(1.0..=1024.002);
}

#[abstract_eval]
fn octal_or_nothing(base: f32, digits: f32) -> f32 {
    if base == 8.0 { base.powf(digits) } else { 1.0 }
}

#[test]
fn a_guard_can_make_the_base_a_constant() {
    for digits in (1..12).map(|at| 30.0 + at as f32 * 1.013) {
        let twin = || octal_or_nothing::eval(input("base", 2.0..=10.0), lift(digits));
        for result in [octal_or_nothing(black_box(8.0), black_box(digits)), (3.0 * digits).exp2()] {
            assert_reaches(analyze(twin), result);
        }
    }
}

/// A function with a constant that the optimiser folds, and that constant computed in `f64`.
macro_rules! folded {
    ($($name:ident: $float:ident, $constant:expr, $in_double:expr;)*) => {
        $(
            #[abstract_eval]
            fn $name(x: $float) -> $float {
                x * $constant
            }
        )*

        #[test]
        fn folded_constants_are_covered_closely() {
            $(
                let twin = || analyze(|| $name::eval(lift(1.0)));
                let at_run_time = $name::eval(lift(1.0)).as_constant().unwrap();
                for result in [$name(black_box(1.0)), $in_double as $float, at_run_time] {
                    assert_reaches(twin(), result);
                    assert_reaches(twin().library_ulps(4.0), result);
                }
                assert!(relative_width(twin()) < 100.0 * f64::from($float::EPSILON));
            )*
        }
    };
}

folded! {
    leak: f32, 0.97_f32.powi(60), f64::from(0.97_f32).powf(60.0);
    discount: f64, 1.03_f64.powi(-45), 1.03_f64.powf(-45.0);
    lean: f32, 0.68_f32.sin(), f64::from(0.68_f32).sin();
    slope: f32, 0.71_f32.tan(), f64::from(0.71_f32).tan();
    decades: f32, 1.8_f32.log10(), f64::from(1.8_f32).log10();
    knee: f32, 0.11_f32.tanh(), f64::from(0.11_f32).tanh();
    stretch: f32, 0.3_f32.atanh(), 0.5 * f64::from(0.6_f32 / (1.0 - 0.3)).ln_1p();
}

#[test]
fn constants_on_which_builds_agree_stay_constants() {
    analyze(|| {
        let agreed = [lift(2.0_f32).powi(-9), lift(1.5).powi(4), lift(9.0).powf(lift(0.5))];
        assert_eq!(agreed.map(|x| x.as_constant()), [1.0 / 512.0, 5.0625, 3.0].map(Some));
        assert!(lift(0.4_f64).cos().as_constant().is_some());
    })
    .assert_safe();
}

#[test]
fn a_constant_that_builds_disagree_on_still_gives_a_plain_float() {
    let plain = || analyze(|| lift(lift(0.97_f32).powi(60).to_f32().unwrap()));
    plain().assert_within(0.1608..=0.1609);
    assert_reaches(plain(), black_box(0.97_f32).powi(black_box(60)));
    assert_reaches(plain(), f64::from(0.97_f32).powf(60.0) as f32);
}

#[test]
fn a_power_that_overflows_in_one_build_only_raises_an_alarm() {
    let root_of_max = |n: i32| f64::from(f32::MAX).powf(1.0 / f64::from(n)) as f32;
    let differs = |&(x, n): &(f32, i32)| {
        x.powi(n).is_finite() && (f64::from(x).powf(n.into()) as f32).is_infinite()
    };
    let (x, n) = (100..3000).map(|n| (root_of_max(n), n)).find(differs).unwrap();
    assert!(!analyze(|| lift(x).powi(n)).check_safe().is_proved());
    analyze(|| lift(x).powi(n - 1)).assert_safe();
}

#[abstract_eval]
fn sign_of_ratio(top: f32, bottom: f32) -> f32 {
    1.0_f32.copysign(top / bottom)
}

#[abstract_eval]
fn sign_of_least(a: f32, b: f32) -> f32 {
    a.min(b).signum()
}

#[test]
fn no_sign_that_rust_leaves_open_is_taken_from_the_host() {
    for sign in [-1.0, 1.0] {
        assert_reaches(analyze(|| sign_of_ratio::eval(lift(0.0), lift(0.0))), sign);
        assert_reaches(analyze(|| sign_of_least::eval(lift(0.0), lift(-0.0))), sign);
        let plain = || lift(0.0_f32).min(lift(-0.0)).to_f32().unwrap();
        assert_reaches(analyze(|| lift(plain().signum())), sign);
    }
    analyze(|| sign_of_least::eval(lift(-0.0), lift(1.0))).assert_within(-1.0..=-1.0);
    analyze(|| lift(1.0).copysign(-lift(f32::NAN).abs())).assert_within(-1.0..=-1.0);
}

#[abstract_eval]
fn interval_ratio(x: f64) -> f64 {
    x * 0.792_547_594_854_306_4_f64.exp2()
}

#[test]
fn exp2_of_a_constant_may_be_folded_by_pow() {
    assert_reaches(analyze(|| interval_ratio::eval(lift(1.0))), interval_ratio(black_box(1.0)));
    let by_pow = |x: f64| black_box(2.0_f64).powf(x);
    let octaves = (1..20_000).map(|at| f64::from(at) / 1200.0);
    for x in octaves.filter(|&x| by_pow(x) != x.exp2()) {
        for result in [by_pow(x), x.exp2()] {
            assert_reaches(analyze(|| lift(x).exp2()), result);
            assert_reaches(analyze(|| lift(4.0).powf(lift(x / 2.0))), result);
        }
    }
}
