//! Proposes spheres, for a state that is normalised at each step: a unit quaternion, or a phasor.
//!
//! A few steps take any state onto such a sphere, however the code spells the normalisation. So the
//! squares of states that began at random obey a linear relation.

use super::cells::prove;
use super::dependence::relations;
use super::points::next_point;
use super::survey::Survey;
use crate::interval::Interval;
use crate::loops::invariant::verify::{Front, Tail};
use crate::loops::relations::Quadric;
use crate::loops::stepper::Stepper;
use crate::semantics::Floats;
use crate::zonotope::Generators;

const MOST_FLOATS: usize = 24;
const STEPS_TO_LAND: usize = 8;
/// An approximate root is this far off.
const TOLERANCE: f64 = 5e-3;
const MOST_CELLS: usize = 60_000;

/// Each is `Σ weight·float² = 1`.
pub(in crate::loops::invariant) struct Spheres(Vec<Vec<(f64, usize)>>);

impl Spheres {
    pub(in crate::loops::invariant) fn of(
        stepper: &mut Stepper<'_>,
        front: &Front,
        survey: &Survey,
    ) -> Option<Self> {
        let (words, sides) = survey.boxes.iter().next()?;
        let slots: Vec<usize> = (0..sides.len()).filter(|&at| sides[at].fixed.is_none()).collect();
        (2..=MOST_FLOATS).contains(&slots.len()).then_some(())?;
        let start = stepper.around.boxes_around(front.states());
        let scale = slots.iter().map(|&at| start.range_of(at).magnitude()).fold(0.0, f64::max);

        let (mut random, mut squares) =
            (fastrand::Rng::with_seed(0), Generators::new(slots.len() + 1));
        for _ in 0..2 * slots.len() + 8 {
            let direction: Vec<f64> = sides.iter().map(|_| 2.0 * random.f64() - 1.0).collect();
            let length = slots.iter().map(|&at| direction[at].powi(2)).sum::<f64>().sqrt();
            let size = scale * (0.8 + 0.4 * random.f64()) / length;
            let first: Vec<f32> = direction.iter().map(|part| (part * size) as f32).collect();
            let landed = (0..STEPS_TO_LAND).try_fold(first, |values, _| {
                next_point(stepper, (words, sides), &values, random.u64(..))
            });
            if let Some(landed) = landed {
                let each = slots.iter().map(|&at| f64::from(landed[at]).powi(2));
                squares.push(&Vec::from_iter([1.0].into_iter().chain(each)));
            }
        }
        (squares.len() > slots.len() + 4).then_some(())?;

        let found = relations(&squares, &Vec::from_iter(0..=slots.len()), TOLERANCE).into_iter();
        let spheres = found.filter_map(|terms| {
            let level = -terms.iter().find(|&&(_, at)| at == 0)?.0;
            let parts =
                terms.iter().filter(|&&(weight, at)| at > 0 && weight.abs() > 10.0 * TOLERANCE);
            let parts: Vec<(f64, usize)> =
                parts.map(|&(weight, at)| (weight / level, slots[at - 1])).collect();
            (parts.len() > 1 && parts.iter().all(|&(weight, _)| weight > 0.0)).then_some(parts)
        });
        Some(Spheres(spheres.collect())).filter(|spheres| !spheres.0.is_empty())
    }

    /// The tail of the shells in which each sum is within `thickness` of 1.
    pub(in crate::loops::invariant) fn tail(
        &self,
        stepper: &mut Stepper<'_>,
        (front, survey): (&Front, &Survey),
        thickness: f64,
    ) -> Option<Tail> {
        let range = Interval::new(1.0 - thickness, 1.0 + thickness);
        let factor =
            |weight: f64| if (weight - 1.0).abs() < TOLERANCE { 1.0 } else { weight.sqrt() };
        let quadric = |terms: &Vec<(f64, usize)>| Quadric {
            squares: terms.iter().map(|&(weight, at)| (vec![(factor(weight), at)], 0.0)).collect(),
            range,
        };
        let mut boxes = survey.first_boxes(stepper, front);
        for (_, sides) in boxes.iter_mut() {
            for &(weight, at) in self.0.iter().flatten() {
                let reach = Interval::symmetric(1.001 * range.hi().sqrt() / factor(weight));
                sides.get_mut(at)?.floats = Floats::new(reach, false);
            }
        }
        prove(stepper, front, (&Vec::from_iter(self.0.iter().map(quadric)), &boxes), MOST_CELLS)
            .ok()
    }
}
