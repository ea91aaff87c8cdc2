//! Random linear systems for all time, stable or not, against native runs with their worst inputs.

use fastrand::Rng;
use nalgebra::DMatrix;
use qz::{Limit, Quad, Report, abstract_eval, analyze, forever, input, lift, simulate};

use crate::setting;

const STEPS: usize = 3000;

#[abstract_eval]
#[derive(Clone, Debug)]
struct System {
    rows: Vec<Vec<f64>>,
    drive: Vec<f64>,
    /// For the last state.
    limit: Option<f64>,
}

#[abstract_eval]
impl System {
    /// The parameter `gain` scales the first state.
    fn step(&self, x: &[f64], u: f64, gain: f64) -> Vec<f64> {
        let mut next = Vec::with_capacity(x.len());
        for (row, &drive) in self.rows.iter().zip(&self.drive) {
            next.push(row.iter().zip(x).fold(drive * u, |sum, (&a, &x)| sum + a * x));
        }
        next[0] *= gain;
        if let Some(limit) = self.limit {
            next[x.len() - 1] = next[x.len() - 1].clamp(-limit, limit);
        }
        next
    }
}

fn draw(rng: &mut Rng, states: usize, spectral_radius: f64) -> System {
    let mut matrix = DMatrix::from_fn(states, states, |_, _| 2.0 * rng.f64() - 1.0);
    let eigenvalues = matrix.complex_eigenvalues();
    matrix *= spectral_radius / eigenvalues.iter().map(|it| it.re.hypot(it.im)).fold(0.0, f64::max);
    let rows = matrix.row_iter().map(|row| row.iter().copied().collect()).collect();
    System { rows, drive: (0..states).map(|_| 0.2 + rng.f64()).collect(), limit: None }
}

/// The first state at each step, with inputs that have the signs of the reversed impulse response.
fn worst_run(system: &System, gain: f64) -> Vec<f64> {
    let run = |system: &System, inputs: &[f64]| {
        let mut x = vec![0.0; system.drive.len()];
        Vec::from_iter(inputs.iter().map(|&u| {
            x = system.step(&x, u, gain);
            x[0]
        }))
    };
    let impulse = Vec::from_iter((0..STEPS).map(|at| f64::from(at == 0)));
    let response = run(&System { limit: None, ..system.clone() }, &impulse);
    run(system, &Vec::from_iter(response.iter().rev().map(|h| 1.0_f64.copysign(*h))))
}

/// The first state after so many `steps`, or after any number.
fn bounds(system: &System, least_gain: f64, steps: Option<usize>) -> Report {
    let analysis = analyze(|| {
        let gain = if least_gain < 1.0 { input("gain", least_gain..=1.0) } else { lift(1.0) };
        let (twin, start) = (lift(system.clone()), lift(vec![0.0; system.drive.len()]));
        let step = |x: &mut Vec<Quad<f64>>| *x = twin.step(x, input("u", -1.0..=1.0), gain);
        match steps {
            Some(steps) => simulate(steps, start, step)[0],
            None => forever(start, step)[0],
        }
    });
    analysis.limit(Limit::Operations, 1_000_000).bounds()
}

/// Generators, each with a number of states from 2 to 12.
fn seeds(count: u64) -> impl Iterator<Item = (u64, Rng, usize)> {
    let first = setting("QZ_TEST_SEED", 0);
    (first..first + count * setting("QZ_TEST_SCALE", 1))
        .map(|seed| (seed, Rng::with_seed(seed), 2 + (seed % 11) as usize))
}

#[test]
fn stable_systems_are_bounded_by_their_impulse_response() {
    for (seed, mut rng, states) in seeds(11) {
        let radius = [0.5, 0.9, 0.99][rng.usize(..3)];
        let system = draw(&mut rng, states, radius);
        let worst = worst_run(&system, 1.0)[STEPS - 1];
        for steps in [None, Some(1_000_000)] {
            let range = bounds(&system, 1.0, steps).range();
            let is_covered = range.contains(worst) && range.contains(-worst);
            assert!(is_covered && range.width() < 2.1 * worst, "seed {seed}: {range}, {worst}");
        }
    }
}

#[test]
fn clamps_and_parameters_cover_their_worst_runs() {
    let (mut tried, mut bounded) = (0, 0);
    for (seed, mut rng, states) in seeds(12) {
        let radius = [0.4, 0.7, 0.9, 1.02][rng.usize(..4)];
        let limit = (seed % 3 != 0).then(|| 0.5 + 2.0 * rng.f64());
        let system = System { limit, ..draw(&mut rng, states, radius) };
        let least_gain = if seed % 3 == 1 { 1.0 } else { 0.95 };
        let range = bounds(&system, least_gain, None).range();
        for gain in [least_gain, 0.5 + 0.5 * least_gain, 1.0] {
            for x in worst_run(&system, gain).into_iter().filter(|x| !x.is_nan()) {
                assert!(range.contains(x) || range.width() == f64::INFINITY, "seed {seed}: {x}");
            }
        }
        tried += 1;
        bounded += u64::from(range.width().is_finite());
    }
    assert!(3 * bounded >= tried, "only {bounded} of {tried} bounds could have failed");
}

#[test]
fn unstable_systems_get_no_bound() {
    for (seed, mut rng, states) in seeds(11) {
        let radius = [1.000_001, 1.001, 1.1][rng.usize(..3)];
        let least_gain = if rng.bool() { 1.0 } else { 0.9 };
        let range = bounds(&draw(&mut rng, states, radius), least_gain, None).range();
        assert_eq!(range.width(), f64::INFINITY, "seed {seed}");
    }
}
