//! Steps from single states, on single inputs. They show what a step really does, and prove nothing.

use crate::explore::{Restrictions, Side, StepDraws};
use crate::interval::Interval;
use crate::loops::relations::Quadric;
use crate::loops::stepper::{Probe, Stepper};
use crate::path::{Entry, Operand};
use crate::semantics::Format;

/// A step from the state with these `values` in place of the sides that are not fixed.
pub(super) fn step_from(
    stepper: &mut Stepper<'_>,
    (words, sides): (&[u64], &[Side]),
    values: &[f32],
    quadrics: &[Quadric],
    (inputs, seed): (&Restrictions, u64),
) -> Option<Probe> {
    // An `f32` is a float of either format.
    let entry = |(side, &value): (&Side, &f32)| {
        Entry::Outer(side.fixed.unwrap_or(Operand::Constant(value.into())))
    };
    let state = stepper.around.state_of(words, sides.iter().zip(values).map(entry), 0);
    let draws = StepDraws { restrictions: inputs.clone(), seed: Some(seed), met: Vec::new() };
    stepper.probe(state, quadrics, draws, false)
}

/// The floats after such a step, on any inputs, if there are as many as before.
pub(super) fn next_point(
    stepper: &mut Stepper<'_>,
    state: (&[u64], &[Side]),
    values: &[f32],
    seed: u64,
) -> Option<Vec<f32>> {
    let probe = step_from(stepper, state, values, &[], (&Vec::new(), seed))?;
    let image = probe.images.first().filter(|image| image.floats.len() == values.len())?;
    let middle =
        |at: usize| stepper.around.at_entry(|path| image.floats.floats(at, path).range.mid());
    Some((0..values.len()).map(|at| middle(at) as f32).collect())
}

/// A value of `range`: often an end.
pub(super) fn point_of(range: Interval, random: &mut fastrand::Rng) -> f32 {
    let floats = Some(Format::F32.inward(range)).filter(|it| it.is_finite());
    let Some(floats) = floats else { return range.mid() as f32 };
    let share = [0.0, 1.0, random.f64()][random.usize(..3)];
    ((1.0 - share) * floats.lo() + share * floats.hi()) as f32
}
