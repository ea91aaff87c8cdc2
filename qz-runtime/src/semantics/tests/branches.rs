//! The model at the operands where the `libm` crate or std changes its method.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, LN_2, PI, SQRT_2};

use fastrand::Rng;

use super::reference::{assert_modelled, exact};
use crate::interval::tests::oracle::real;
use crate::interval::tests::strategies::config;
use crate::interval::{Function, Interval};
use crate::semantics::{Floats, Format, Model, Operation};

const FORMATS: [Format; 2] = [Format::F32, Format::F64];

fn two_to(exponent: i32) -> f64 {
    libm::scalbn(1.0, exponent)
}

/// The sizes at which libm 0.2.16 branches in either format, or std's formula overflows.
fn thresholds(function: Function) -> Vec<f64> {
    use Function::*;
    let overflows = [88.722_84, 709.782_712_893_384];
    let (sizes, exponents): (Vec<f64>, &[i32]) = match function {
        Cbrt => (vec![], &[0, 1, 2]),
        Exp => {
            let underflows = [87.336_55, 103.972_08, 708.396_418_532_264_1, 745.133_219_101_941_1];
            ([&[0.5 * LN_2, 1.5 * LN_2][..], &overflows, &underflows].concat(), &[-28, -13])
        }
        Exp2 => (vec![126.0, 149.0, 150.0, 1022.0, 1074.0, 1075.0], &[-54, -25, -9, -5, 7, 10]),
        ExpM1 => {
            let steps = [0.5, 1.5, 19.5, 22.5, 27.0, 56.0, 56.5, 127.5, 1023.5].map(|k| k * LN_2);
            ([&steps[..], &[LN_2 - 0.25], &overflows].concat(), &[-54, -25])
        }
        Ln | Log2 | Log10 => (vec![SQRT_2, 0.5 * SQRT_2], &[0]),
        Ln1p => {
            (vec![SQRT_2 - 1.0, 1.0 - 0.5 * SQRT_2, 2.0 * SQRT_2 - 1.0], &[-53, -24, 0, 25, 54])
        }
        Sin | Cos | Tan => {
            let turns = (1..10).map(|eighths| f64::from(eighths) * FRAC_PI_4);
            let others = [0.6744, two_to(20) * FRAC_PI_2, two_to(28) * FRAC_PI_2, 1e4 * PI];
            (turns.chain(others).collect(), &[-27, -26, -12])
        }
        Asin | Acos => (vec![0.975], &[-57, -26, -12, -1, 0]),
        Atan => (vec![0.4375, 0.6875, 1.1875, 2.4375], &[-27, -12, 26, 66]),
        Sinh | Cosh => {
            ([&[LN_2, 89.415_99, 710.475_860_073_944][..], &overflows].concat(), &[-26, -12, 0])
        }
        Tanh => (vec![0.255_412_811_882_995, 0.549_306_144_334_055, 10.0, 20.0], &[]),
        Asinh | Acosh => (vec![], &[-26, -12, 0, 1, 12, 26, 64, 126, 127, 512, 1022, 1023]),
        Atanh => (vec![], &[-32, -1, 0]),
        Recip | Sqrt | Powi(_) => (vec![], &[]),
    };
    sizes.into_iter().chain(exponents.iter().map(|&exponent| two_to(exponent))).collect()
}

/// Values of `format` at `centre`, next to it, and a little way off on both sides.
fn near(format: Format, centre: f64, rng: &mut Rng) -> Vec<f64> {
    let centre = format.nearest(centre);
    let mut values = vec![centre, format.next_down(centre), format.next_up(centre)];
    for _ in 0..config(1).cases {
        // libm compares only the high word of an `f64`.
        let offset = centre * rng.f64() * two_to(-rng.i32(16..24));
        values.extend([centre - offset, centre + offset].map(|value| format.nearest(value)));
    }
    values.retain(|value| value.is_finite());
    values
}

#[test]
fn functions_are_modelled_on_both_sides_of_each_branch() {
    use Function::*;
    let mut rng = Rng::with_seed(1);
    for function in [
        Cbrt, Exp, Exp2, ExpM1, Ln, Log2, Log10, Ln1p, Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh,
        Tanh, Asinh, Acosh, Atanh,
    ] {
        for format in FORMATS {
            let ends = [format.min_subnormal(), format.min_normal(), format.max_finite()];
            for size in thresholds(function).into_iter().chain(ends) {
                for x in near(format, size, &mut rng) {
                    let x = if rng.bool() && function.domain().contains(-x) { -x } else { x };
                    assert_modelled(Operation::Function(function), format, &[x]);
                }
            }
        }
    }
}

#[test]
fn sides_and_angles_are_modelled_where_libm_rescales_or_drops_an_operand() {
    let mut rng = Rng::with_seed(2);
    for (format, scales, gaps) in [
        (Format::F32, [-149, -126, -60, 0, 60, 127], [0, 12, 25, 26]),
        (Format::F64, [-1074, -1022, -450, 0, 511, 1023], [0, 27, 64, 65]),
    ] {
        for (scale, gap) in scales.into_iter().flat_map(|scale| gaps.map(|gap| (scale, gap))) {
            for large in near(format, two_to(scale), &mut rng) {
                let small = format.nearest(large * two_to(-gap) * (0.5 + 0.5 * rng.f64()));
                let mut operands = [large, small].map(|size| if rng.bool() { size } else { -size });
                rng.shuffle(&mut operands);
                assert_modelled(Operation::Hypot, format, &operands);
                assert_modelled(Operation::Atan2, format, &operands);
            }
        }
    }
}

#[test]
fn powers_are_modelled_for_huge_exponents() {
    let mut rng = Rng::with_seed(3);
    for (format, exponents, reach) in [(Format::F32, 25..30, 160.0), (Format::F64, 29..35, 1100.0)]
    {
        for _ in 0..config(300).cases {
            let size = two_to(rng.i32(exponents.clone())) * (1.0 + rng.f64().powi(3));
            let y = format.nearest(if rng.bool() { size } else { -size }).round();
            let x = format.nearest(((2.0 * rng.f64() - 1.0) * reach / y).exp2());
            assert_modelled(Operation::Powf, format, &[if rng.bool() { x } else { -x }, y]);
        }
    }
}

#[test]
fn powers_are_modelled_where_the_optimiser_rewrites_them() {
    let mut rng = Rng::with_seed(4);
    for (format, reach) in [(Format::F32, 155.0), (Format::F64, 1080.0)] {
        for _ in 0..config(300).cases {
            let k = rng.i32(1..=64) * if rng.bool() { 1 } else { -1 };
            let y = format.nearest((2.0 * rng.f64() - 1.0) * reach / f64::from(k));
            assert_modelled(Operation::Powf, format, &[two_to(k), y]);
        }
    }
}

#[test]
fn acosh_may_be_anything_below_minus_two() {
    let op = Operation::Function(Function::Acosh);
    let operands = [Floats::new(Interval::new(-9000.0, 3.0), false)];
    let exact = Function::Acosh.range(operands[0].range);
    let rounded = Model::default().round(op, Format::F32, &operands, exact);
    let strays: Vec<f32> =
        (2..9000).map(|x| libm::acoshf(-x as f32)).filter(|y| *y < 0.0).collect();
    assert!(!strays.is_empty() && strays.iter().all(|&y| rounded.contains(y.into())));
    assert_eq!(Model::default().rounding_error(op, Format::F32, &operands, exact), f64::INFINITY);
}

/// `(1 + u)(1 - u + u²)` is `1 + u³`, and likewise `(1 - u)(1 + u + u²)`. Half an ulp times that all
/// but ties, and libm's software takes it for a tie.
#[test]
fn a_fused_result_that_nearly_ties_may_go_either_way() {
    let mut rng = Rng::with_seed(5);
    for (format, u, ulps) in
        [(Format::F32, two_to(-11), [-149; 3]), (Format::F64, two_to(-25), [-1000, 0, 900])]
    {
        for (u, ulp) in [u, -u].into_iter().flat_map(|u| ulps.map(|ulp| (u, ulp))) {
            let steps = (0.5 + 0.5 * rng.f64()) / format.epsilon();
            let steps = if format == Format::F32 { steps } else { 2.0 * steps }.floor();
            for c in [steps, steps + 1.0, -steps, -steps - 1.0].map(|steps| steps * two_to(ulp)) {
                let a = (1.0 + u) * two_to(ulp / 2);
                let b = (1.0 - u + u * u) * two_to(ulp - ulp / 2 - 1);
                let operands = [a, b, c].map(Floats::constant);
                let model = Model::default();
                let range = model.enclose(Operation::MulAdd, format, &operands).floats.range;
                let nearest = if u > 0.0 { c + two_to(ulp) } else { c };
                let even = if (c / two_to(ulp)) % 2.0 == 0.0 { c } else { c + two_to(ulp) };
                assert!(range.contains(nearest) && range.contains(even), "{c:e}: {range:?}");
                let error = model.rounding_error(Operation::MulAdd, format, &operands, range);
                let exact = exact(Operation::MulAdd, format, [a, b, c]).unwrap();
                assert!([nearest, even].iter().all(|&end| exact.is_near(real(end), error)));
            }
        }
    }
}

#[test]
fn ordinary_fused_results_stay_exact() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..config(2000).cases {
        // Short operands make many exact ties.
        let mut draw = || if rng.bool() { rng.f64() - 0.5 } else { f64::from(rng.i8(..)) / 4.0 };
        let [a, b, c] = [draw(), draw(), draw()];
        let single = f64::from((a as f32).mul_add(b as f32, c as f32));
        for (format, native) in [(Format::F32, single), (Format::F64, a.mul_add(b, c))] {
            let operands = [a, b, c].map(|value| Floats::constant(format.nearest(value)));
            let range = Model::default().enclose(Operation::MulAdd, format, &operands).floats.range;
            assert_eq!(range, Interval::point(native), "{a:e} {b:e} {c:e}");
        }
    }
}

#[test]
fn ordinary_powers_keep_the_plain_allowance() {
    for format in FORMATS {
        let exponent = format.nearest(9.3);
        for (bases, y) in [((0.0, 10.0), exponent), ((16.0, 16.0), exponent), ((8.0, 8.0), 9.5)] {
            let operands =
                [Floats::new(Interval::new(bases.0, bases.1), false), Floats::constant(y)];
            let range = Model::default().enclose(Operation::Powf, format, &operands).floats.range;
            assert!(range.hi() <= bases.1.powf(y) * (1.0 + 4.0 * format.epsilon() + 2e-15));
        }
    }
}
