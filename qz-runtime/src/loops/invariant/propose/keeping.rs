//! Proposes the user's own invariant.

use super::cells::{listed, prove};
use super::survey::Survey;
use crate::loops::invariant::verify::Unrolling;
use crate::record::Obstacle;

/// In effect, only the limits on time and work end the proof.
const MOST_CELLS: usize = 4_000_000;

/// Adds the tail from the start.
pub(in crate::loops::invariant) fn search(unrolling: &mut Unrolling<'_>) -> Result<(), Obstacle> {
    let (front, stepper) = (unrolling.front().clone(), &mut unrolling.stepper);
    let start = stepper.around.boxes_around(front.states());
    if !stepper.all_satisfy(front.states().to_vec(), &[]) {
        let names = front.states().first().map(|state| stepper.names(state)).unwrap_or_default();
        let parts = names.into_iter().enumerate().map(|(at, name)| match start.range_of(at) {
            range if range.is_point() => format!("{name} = {}", range.lo()),
            range => format!("{name} in {range}"),
        });
        return Err(Obstacle::NotAtStart(listed(parts.collect())));
    }
    let boxes =
        Survey::of(stepper, &front, usize::MAX).map_or(start, |it| it.first_boxes(stepper, &front));
    let tail = prove(stepper, &front, (&[], &boxes), MOST_CELLS);
    unrolling.add(tail.map_err(|obstacle| obstacle.unwrap_or(Obstacle::NoneFits))?);
    Ok(())
}
