//! Long loops whose states must not be boxed again and again, by reductions or by joins.

use qz::{Domain, Quad, abstract_eval, analyze, choose, forever, input, lift, observe, simulate};

type Q = Quad<f64>;

/// A lightly damped mass on a spring, seen through a slow lag.
#[abstract_eval]
fn shake(state: &mut [f64; 3], push: f64, is_caught: bool) {
    if is_caught {
        *state = [0.0; 3];
    }
    state[1] += 0.02 * (push - state[0] - 0.3 * state[1]);
    state[0] += 0.02 * state[1];
    state[2] += 0.01 * (state[0] - state[2]);
}

#[abstract_eval]
fn shake_unless_quiet(state: &mut [f64; 3], push: f64, noise: f64) {
    if noise < 0.1 {
        *state = [0.0; 3];
    }
    shake(state, push, false);
}

fn push() -> Q {
    input("push", -1.0..=1.0)
}

/// The greatest value that the lag reaches in so many `steps`: the sum of its impulse response.
fn worst_lag(steps: usize) -> f64 {
    let mut state = [0.0; 3];
    let response = (0..steps).map(|step| {
        shake(&mut state, f64::from(step == 0), false);
        state[2].abs()
    });
    response.sum()
}

#[test]
fn a_slow_system_stays_near_its_impulse_response() {
    let run = || simulate(2000, lift([0.0; 3]), |state| shake::eval(state, push(), false))[2];
    for (symbols, excess) in [(256, 1.005), (48, 1.1)] {
        let bound = analyze(run).max_symbols(symbols).bounds().range().hi();
        assert!(worst_lag(2000) <= bound && bound < excess * worst_lag(2000), "{bound}");
    }
}

#[test]
fn a_reset_reaches_nothing_new() {
    let steps: [fn(&mut [Q; 3]); 2] = [
        |state| shake::eval(state, push(), choose([false, true])),
        |state| shake_unless_quiet::eval(state, push(), input("noise", 0.0..=1.0)),
    ];
    for step in steps {
        let bound = analyze(|| simulate(400, lift([0.0; 3]), step)[2]).bounds().range().hi();
        assert!(worst_lag(400) <= bound && bound < 1.05 * worst_lag(400), "{bound}");
    }
}

#[abstract_eval]
fn ring(pair: &mut [f64; 2], sample: f64, level: f64) {
    if level > 0.9 {
        *pair = [0.5, 0.5];
    }
    *pair = [0.8 * pair[0] - 0.5 * pair[1] + sample, 0.5 * pair[0] + 0.8 * pair[1]];
}

#[test]
fn a_rotation_that_may_be_reset_has_an_invariant() {
    let step = |pair: &mut [Q; 2]| ring::eval(pair, push(), input("level", 0.0..=1.0));
    let analysis = analyze(|| forever(lift([0.0; 2]), step)[0]);
    analysis.assert_within(-20.0..=20.0);
    assert!(!analysis.check(-3.0..=3.0).is_proved());
}

#[test]
fn a_reset_by_the_state_itself_stays_bounded() {
    let run = || {
        let step = |pair: &mut [Q; 2]| ring::eval(pair, input("sample", 0.0..=1.0), pair[0] * 0.3);
        simulate(150, lift([0.0; 2]), step)[1]
    };
    let range = analyze(run).bounds().range();
    assert!(range.width() < 20.0, "{range}");
    let mut random = fastrand::Rng::with_seed(6);
    for _ in 0..200 {
        let mut pair = [0.0; 2];
        for _ in 0..150 {
            let level = pair[0] * 0.3;
            ring(&mut pair, f64::from(random.bool()), level);
        }
        assert!(range.contains(pair[1]), "{range} misses {}", pair[1]);
    }
}

#[abstract_eval]
fn flip(pair: [f64; 2], level: f64) -> [f64; 2] {
    if level > 0.0 { [pair[0] + 1.0, pair[1] + 2.0] } else { [pair[0] - 1.0, pair[1] - 2.0] }
}

#[abstract_eval]
fn cleared(pair: [f64; 2], level: f64) -> [f64; 2] {
    if level > 0.0 { pair } else { [0.0; 2] }
}

#[test]
fn a_join_keeps_relations_within_and_invents_none_without() {
    let report = analyze(|| {
        let (x, level) = (push(), input("level", -1.0..=1.0));
        let flipped = flip::eval([x, x * 2.0], level);
        observe("selector", flipped[1] - flipped[0] * 2.0);
        let kept = cleared::eval([x, x * 3.0], level);
        observe("within", kept[1] - kept[0] * 3.0);
        observe("without", kept[0] - x);
    })
    .bounds();
    assert!(
        report.range_of("selector").width() + report.range_of("within").width() < 1e-9,
        "{report}"
    );
    assert!(report.range_of("without").contains(-1.0) && report.range_of("without").contains(1.0));
}

#[test]
fn quadratic_forms_are_not_much_wider_than_affine_ones_under_a_saturation() {
    let laws: [fn(Q) -> Q; 3] = [Q::tanh, Q::atan, |x| x.clamp(lift(-1.0), lift(1.0))];
    for (law, reach) in laws.into_iter().flat_map(|law| [0.6, 1.2, 1.7].map(|reach| (law, reach))) {
        let step = |[tilt, spin]: &mut [Q; 2]| {
            *spin += (tilt.sin() * 1.5 - law(*tilt * 4.0 + *spin * 2.5) * 5.5) * 0.04;
            *tilt += *spin * 0.04;
        };
        let run = || simulate(80, [(); 2].map(|()| input("start", 0.1..=reach)), step)[0];
        let [quadratic, affine] = [Domain::Quadratic, Domain::Affine]
            .map(|domain| analyze(run).domain(domain).bounds().range().width());
        assert!(quadratic < 1.5 * affine, "{quadratic} against {affine}, from {reach}");
    }
}
