//! Random switched systems of several states, long enough for their symbols to be folded and their
//! branches to be joined. Outputs mix the states, so a relation that is wrong shows.

use fastrand::Rng;
use qz::{Domain, abstract_eval, analyze, assume, input, lift, observe, simulate};

use crate::setting;

const STEPS: usize = 24;

#[abstract_eval]
#[derive(Clone, Copy, Debug)]
struct System {
    /// For each mode, rows over the states, the input and the number 1.
    modes: [[[f64; 5]; 3]; 2],
    guard: [f64; 5],
    bend: f64,
    /// Only runs that keep this mix below 1 count.
    fence: [f64; 5],
    outputs: [[f64; 5]; 4],
}

#[abstract_eval]
fn mix(row: &[f64; 5], x: [f64; 3], u: f64) -> f64 {
    row[0] * x[0] + row[1] * x[1] + row[2] * x[2] + row[3] * u + row[4]
}

#[abstract_eval]
impl System {
    fn step(&self, x: [f64; 3], u: f64, v: f64) -> [f64; 3] {
        let x = if mix(&self.guard, x, v) > 0.0 {
            self.modes[0].map(|row| mix(&row, x, u))
        } else {
            self.modes[1].map(|row| mix(&row, x, u))
        };
        [x[0], x[1] + self.bend * x[0].sin() * u, x[2]]
    }
}

fn draw(rng: &mut Rng) -> System {
    let mut row = |size: f64| [(); 5].map(|()| size * (2.0 * rng.f64() - 1.0));
    let (first, other, mut guard) = ([0.6; 3].map(&mut row), [0.6; 3].map(&mut row), row(1.0));
    let (outputs, mut fence) = ([1.0; 4].map(&mut row), row(0.7));
    let second = match rng.u8(..4) {
        0 => other,
        1 => other.map(|row| [0.0, 0.0, 0.0, 0.0, row[4]]),
        2 => first.map(|[a, b, c, u, offset]| [a, b, c, u, -8.0 * offset]),
        _ => first,
    };
    if rng.bool() {
        guard[..3].fill(0.0);
    }
    // A fence outlasts a round only where no paths are joined.
    if rng.u8(..4) == 0 {
        guard = [0.0; 5];
    } else {
        fence = [0.0; 5];
    }
    let bend = if rng.bool() { 0.3 } else { 0.0 };
    System { modes: [first, second], guard, bend, fence, outputs }
}

/// The greatest value of `output` at the end that a climb over the inputs' ends finds.
fn climb(system: &System, output: impl Fn([f64; 3]) -> f64, rng: &mut Rng) -> f64 {
    let run = |inputs: &[f64; 2 * STEPS]| {
        let step = |x, pair: &[f64]| {
            Some(system.step(x, pair[0], pair[1])).filter(|&x| mix(&system.fence, x, 0.0) < 1.0)
        };
        inputs.chunks(2).try_fold([0.0; 3], step).map_or(f64::NEG_INFINITY, &output)
    };
    let mut inputs = [(); 2 * STEPS].map(|()| if rng.bool() { 1.0 } else { -1.0 });
    let mut best = run(&inputs);
    for at in (0..3).flat_map(|_| (0..2 * STEPS).rev()) {
        inputs[at] *= -1.0;
        let value = run(&inputs);
        if value >= best {
            best = value;
        } else {
            inputs[at] *= -1.0;
        }
    }
    best
}

#[test]
fn switched_systems_cover_their_worst_runs() {
    let (first, count) = (setting("QZ_TEST_SEED", 0), 60 * setting("QZ_TEST_SCALE", 1));
    let mut close = 0;
    for seed in first..first + count {
        let mut rng = Rng::with_seed(seed);
        let system = draw(&mut rng);
        let analysis = analyze(|| {
            let twin = lift(system);
            let x = simulate(STEPS, lift([0.0; 3]), |x| {
                *x = twin.step(*x, input("u", -1.0..=1.0), input("v", -1.0..=1.0));
                assume(mix::eval(&twin.fence, *x, lift(0.0)) < 1.0);
            });
            for (at, row) in twin.outputs.iter().enumerate() {
                observe(at.to_string(), mix::eval(row, x, lift(0.0)));
            }
        });
        let domain = if rng.bool() { Domain::Quadratic } else { Domain::Affine };
        let analysis = analysis.domain(domain).max_symbols(rng.usize(12..40));
        let report = analysis.max_quadratic_symbols(rng.usize(2..8)).bounds();
        assert!(report.is_complete(), "seed {seed}: {report}");
        for (at, row) in system.outputs.iter().enumerate() {
            let [hi, lo] = [1.0, -1.0]
                .map(|sign| sign * climb(&system, |x| sign * mix(row, x, 0.0), &mut rng));
            if lo.is_infinite() || hi.is_infinite() {
                continue;
            }
            let range = report.range_of(&at.to_string());
            assert!(
                range.contains(lo) && range.contains(hi),
                "seed {seed}: {range} misses {lo} to {hi}"
            );
            close += u64::from(range.width() < 1.1 * (hi - lo));
        }
    }
    assert!(close > count / 2, "only {close} bounds were close enough to have failed");
}
