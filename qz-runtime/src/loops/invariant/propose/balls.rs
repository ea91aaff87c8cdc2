//! Proposes a ball or an ellipsoid, for a loop that contracts in length though no linear part shows it:
//! an adaptive filter, or one that switches between gains.
//!
//! A long run on random inputs gives the centre, and its covariance the ellipsoid.

use nalgebra::{DMatrix, DVector};

use super::cells::{MANY_AXES, prove};
use super::points::next_point;
use super::survey::Survey;
use crate::interval::Interval;
use crate::loops::invariant::verify::{Front, Tail};
use crate::loops::relations::Quadric;
use crate::loops::stepper::Stepper;
use crate::record::Obstacle;
use crate::semantics::Floats;

const MOST_FLOATS: usize = 12;
const RUN: usize = 1500;
/// The radii that are tried, as multiples of the farthest point of the run.
const RADII: [f64; 8] = [1.1, 1.4, 1.8, 2.4, 3.2, 4.5, 7.0, 12.0];
/// A radius that no point refutes gets this many cells, and so many radii of each shape may fail so.
const MOST_CELLS: usize = 1500;
const MOST_FAILURES: usize = 2;
/// With many floats there is no hope in splitting, and each radius gets only these.
const FEW_CELLS: usize = 8;

/// A tail from `front`.
pub(in crate::loops::invariant) fn search(
    stepper: &mut Stepper<'_>,
    front: &Front,
    survey: &Survey,
) -> Option<Tail> {
    let mut boxes = survey.first_boxes(stepper, front);
    let (words, sides) =
        boxes.iter().next().map(|(words, sides)| (words.clone(), sides.to_vec()))?;
    let varying = sides.iter().filter(|side| side.fixed.is_none()).count();
    (varying <= MOST_FLOATS).then_some(())?;
    let most_cells = if varying + 1 < MANY_AXES { MOST_CELLS } else { FEW_CELLS };
    let start: Vec<f32> = sides.iter().map(|side| side.floats.range.mid() as f32).collect();
    let mut run = |first: &[f32], steps: usize| {
        let (mut points, mut random, mut seed) =
            (vec![first.to_vec()], fastrand::Rng::with_seed(1), 0);
        for step in 0..steps {
            // Inputs change at every step at first, and later hold for a while.
            if step < steps / 2 || random.u8(..16) == 0 {
                seed = random.u64(..);
            }
            points.push(next_point(stepper, (&words, &sides), &points[step], seed)?);
        }
        Some(points)
    };
    let points = run(&start, RUN)?;
    // A delay line forgets where it began, and is left to its box.
    let [near, far] = [&start, &points[RUN]].map(|first| run(first, 2 * MOST_FLOATS));
    let (near, far) = (near?.pop()?, far?.pop()?);
    let slots: Vec<usize> = (0..sides.len()).filter(|&at| near[at] != far[at]).collect();
    (slots.len() > 1).then_some(())?;

    let samples =
        DMatrix::from_fn(slots.len(), points.len(), |row, at| f64::from(points[at][slots[row]]));
    let centre: DVector<f64> = samples.columns(RUN / 4, RUN / 2).column_mean();
    let offsets =
        DMatrix::from_fn(slots.len(), points.len(), |row, at| samples[(row, at)] - centre[row]);
    offsets.iter().all(|offset| offset.is_finite()).then_some(())?;
    let identity = DMatrix::identity(slots.len(), slots.len());
    let covariance =
        DMatrix::from_fn(slots.len(), slots.len(), |i, j| offsets.row(i).dot(&offsets.row(j)));
    for factor in
        [Some(identity.clone()), covariance.cholesky().map(|it| it.l())].into_iter().flatten()
    {
        let metric = factor.solve_lower_triangular(&identity)?;
        let farthest = offsets.column_iter().map(|it| (&metric * it).norm()).fold(0.0, f64::max);
        let mut failures = 0;
        for radius in RADII.map(|share| share * farthest) {
            let square = |row: usize| {
                let terms = (0..slots.len()).filter(|&at| metric[(row, at)] != 0.0);
                let shift = terms.clone().map(|at| metric[(row, at)] * centre[at]).sum();
                (terms.map(|at| (metric[(row, at)], slots[at])).collect(), shift)
            };
            let squares = (0..slots.len()).map(square).collect();
            let quadric = Quadric { squares, range: Interval::new(0.0, radius * radius) };
            for (_, sides) in boxes.iter_mut() {
                for (row, &at) in slots.iter().enumerate() {
                    let reach = 1.001 * radius * factor.row(row).norm();
                    let range = Interval::new(centre[row] - reach, centre[row] + reach);
                    sides.get_mut(at)?.floats = Floats::new(range, false);
                }
            }
            match prove(stepper, front, (&[quadric], &boxes), most_cells) {
                Ok(tail) => return Some(tail),
                Err(Some(Obstacle::Undecided(_))) if most_cells == MOST_CELLS => failures += 1,
                Err(_) => {}
            }
            if failures == MOST_FAILURES || stepper.around.is_spent() {
                break;
            }
        }
    }
    None
}
