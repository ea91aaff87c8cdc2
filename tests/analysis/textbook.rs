//! Ordinary controllers and filters for all time, with default settings and no hints.

use qz::{Quad, abstract_eval, analyze, forever, input, lift};

type Step<F, const N: usize> = fn([F; N], F) -> [F; N];

/// Proves that `x[0]` stays within `claim` for inputs within 1, but not that it stays within what
/// native runs exceed.
fn holds<const N: usize>(native: Step<f32, N>, twin: Step<Quad<f32>, N>, claim: f64) {
    let (mut x, mut reached) = ([0.0; N], 0.0_f64);
    for half_period in [1, 3, 10, 30, 100, 300, 3000] {
        for at in 0..6000 {
            x = native(x, if at / half_period % 2 == 0 { 1.0 } else { -1.0 });
            reached = reached.max(x[0].abs().into());
        }
    }
    let step = |x: &mut [Quad<f32>; N]| *x = twin(*x, input("u", -1.0..=1.0));
    let analysis = analyze(|| forever(lift([0.0_f32; N]), step)[0]);
    let verdict = analysis.check(-claim..=claim);
    assert!(verdict.is_proved(), "{verdict}");
    let range = verdict.report().range();
    assert!(range.hi().max(-range.lo()) >= reached, "{verdict} misses {reached}");
    assert!(!analysis.check(-0.5 * reached..=0.5 * reached).is_proved());
}

macro_rules! cases {
    ($($name:ident within $claim:literal),* $(,)?) => {
        mod is_bounded {
            $(#[test] fn $name() { super::holds(super::$name, super::$name::eval, $claim) })*
        }
    };
}

cases! {
    alpha_beta_tracker within 1.8,
    dc_blocker within 2.1,
    state_variable_filter within 2.0,
    lead_compensator within 8.0,
    current_loop within 1.5,
    luenberger_observer within 2.0,
    slew_limiter within 1.1,
    envelope_follower within 1.1,
    soft_ladder within 2.0,
    back_calculation within 2.1,
}

#[abstract_eval]
fn alpha_beta_tracker([position, speed]: [f32; 2], measured: f32) -> [f32; 2] {
    let predicted = position + 0.01 * speed;
    let residual = measured - predicted;
    [predicted + 0.2 * residual, speed + 2.0 * residual]
}

#[abstract_eval]
fn dc_blocker([output, last]: [f32; 2], sample: f32) -> [f32; 2] {
    [sample - last + 0.998 * output, sample]
}

#[abstract_eval]
fn state_variable_filter([low, band]: [f32; 2], sample: f32) -> [f32; 2] {
    let low = low + 0.02 * band;
    [low, band + 0.02 * (sample - low - band)]
}

#[abstract_eval]
fn lead_compensator([output, last]: [f32; 2], error: f32) -> [f32; 2] {
    [0.8 * output + 4.0 * (error - 0.95 * last), error]
}

/// A PI law on a winding, whose voltage is applied one step late.
#[abstract_eval]
fn current_loop([current, integral, voltage]: [f32; 3], wanted: f32) -> [f32; 3] {
    let error = wanted - current;
    [current + 0.02 * (voltage - current), integral + 0.1 * error, 5.0 * error + integral]
}

/// A mass on a spring, damped through an estimate of its speed.
#[abstract_eval]
fn luenberger_observer([x, v, seen_x, seen_v]: [f32; 4], load: f32) -> [f32; 4] {
    let (force, miss) = (-2.0 * seen_v, x - seen_x);
    [
        x + 0.01 * v,
        v + 0.01 * (force + load - x),
        seen_x + 0.01 * seen_v + 0.2 * miss,
        seen_v + 0.01 * (force - seen_x) + miss,
    ]
}

#[abstract_eval]
fn slew_limiter([output]: [f32; 1], wanted: f32) -> [f32; 1] {
    [output + (wanted - output).clamp(-0.01, 0.01)]
}

#[abstract_eval]
fn envelope_follower([level]: [f32; 1], sample: f32) -> [f32; 1] {
    let size = sample.abs();
    let rate = if size > level { 0.1 } else { 0.002 };
    [level + rate * (size - level)]
}

/// Three lags, with saturating feedback round them.
#[abstract_eval]
fn soft_ladder([third, second, first]: [f32; 3], sample: f32) -> [f32; 3] {
    let first = first + 0.1 * ((sample - 1.5 * third).tanh() - first);
    let second = second + 0.1 * (first - second);
    [third + 0.1 * (second - third), second, first]
}

/// A PI law whose integrator is drawn back by what the limit cuts off.
#[abstract_eval]
fn back_calculation([speed, integral]: [f32; 2], wanted: f32) -> [f32; 2] {
    let error = wanted - speed;
    let demand = 3.0 * error + integral;
    let drive = demand.clamp(-2.0, 2.0);
    [speed + 0.01 * (drive - speed), integral + 0.02 * error + 0.1 * (drive - demand)]
}
