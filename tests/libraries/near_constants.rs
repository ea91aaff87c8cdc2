//! Limits and divisors that are constants in the source, but on which builds differ a little.

use fastrand::Rng;
use num_traits::Float;
use qz::{Quad, abstract_eval, analyze, assume, forever, input, lift, simulate};

#[abstract_eval]
fn slew(y: f32, target: f32) -> f32 {
    let most = 0.97_f32.powi(60);
    y + (target - y).clamp(-most, most)
}

#[abstract_eval]
fn lag(y: f32, target: f32) -> f32 {
    y + (target.clamp(-1.0, 1.0) - y) / 1.03_f32.powi(60)
}

#[test]
fn feedback_through_a_folded_constant_stays_bounded() {
    let slewed = |y: &mut Quad<f32>| *y = slew::eval(*y, input("target", -1.0..=1.0));
    let lagged = |y: &mut Quad<f32>| *y = lag::eval(*y, input("target", -5.0..=5.0));
    for analysis in [
        analyze(|| forever(lift(0.0), slewed)),
        analyze(|| simulate(100, lift(0.0), slewed)),
        analyze(|| forever(lift(0.0), lagged)),
    ] {
        let range = analysis.bounds().range();
        assert!((0.999..1.001).contains(&range.hi()), "{range:?}");
        assert!((-1.001..-0.999).contains(&range.lo()), "{range:?}");
    }
}

/// Feedback in which a limit or a divisor may also be an ordinary operand.
fn feedback<T: Float>(shape: u8, [y, u, p, q]: [T; 4]) -> T {
    let limited = (u - y).clamp(-p, q);
    match shape {
        0 => y + limited,
        1 => y + limited / p,
        2 => y + (u.clamp(-p, p) - y) / q,
        3 => limited - q + y,
        4 => p + (u - p).clamp(-p, q),
        5 => q + (limited - q) / q,
        _ => limited + p,
    }
}

#[test]
fn random_feedback_holds_its_corners() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..1500 {
        let shape = rng.u8(..7);
        let ends: [[f64; 2]; 4] = std::array::from_fn(|at| {
            let lo = if at < 2 { 4.0 * rng.f64() - 3.0 } else { 0.1 + 2.0 * rng.f64() };
            [lo, lo + if at < 2 { 3.0 * rng.f64() } else { lo * 0.5.powi(rng.i32(11..16)) }]
        });
        let corner = rng.u8(..16);
        let values: [f64; 4] = std::array::from_fn(|at| ends[at][usize::from(corner >> at & 1)]);
        let native = feedback(shape, values);
        // Fixing the inputs afterwards shows the form, which the range would hide.
        for fixes_inputs in [false, true] {
            let analysis = analyze(|| {
                let inputs = ends.map(|[lo, hi]| input("x", lo..=hi));
                let result = feedback(shape, inputs);
                assume(!fixes_inputs || inputs.iter().zip(values).all(|(&x, value)| x == value));
                result
            });
            let range = analysis.bounds().range();
            let holds = range.contains(native) && range.width().is_finite();
            assert!(holds, "shape {shape}, {ends:?}, corner {corner}: {native} in {range:?}");
        }
    }
}
