//! A first look at a loop: how its discrete state cycles, and which floats change.

use crate::explore::{Boxes, Side, StoredState};
use crate::loops::invariant::verify::Front;
use crate::loops::stepper::{Purpose, Stepper};

const LEAST_STEPS: usize = 8;
const LONGEST_LAP: usize = 512;
/// With more discrete states than this at once, one invariant for all is unlikely to be of use.
pub(super) const MOST_MODES: usize = 32;

pub(in crate::loops::invariant) struct Survey {
    /// After so many steps, the discrete state is among those of the boxes again.
    pub(super) lap: usize,
    /// Around the states after the first few laps.
    pub(super) boxes: Boxes,
}

/// The discrete state has not come back to that of the front.
pub(in crate::loops::invariant) enum NoCycle {
    /// But it has begun to cycle.
    Yet,
    Ever,
}

impl Survey {
    /// A lap may have at `most` so many steps.
    pub(in crate::loops::invariant) fn of(
        stepper: &mut Stepper<'_>,
        front: &Front,
        most: usize,
    ) -> Result<Self, NoCycle> {
        let first = stepper.around.boxes_around(front.states());
        let (mut states, mut seen, mut steps) = (front.states().to_vec(), first.clone(), 0);
        let mut is_cycle = first.len() == 1;
        let mut survey = loop {
            (steps < most.min(LONGEST_LAP) && (is_cycle || seen.len() <= MOST_MODES))
                .then_some(())
                .ok_or(NoCycle::Ever)?;
            let now = advance(stepper, &mut states, 1).ok_or(NoCycle::Yet)?;
            let has_recurred = seen.has_discrete_parts_of(&now);
            seen.add_boxes(&now);
            (steps, is_cycle) = (steps + 1, is_cycle && now.len() == 1);
            if has_recurred && is_cycle {
                let mut boxes =
                    first.has_discrete_parts_of(&now).then_some(now).ok_or(NoCycle::Yet)?;
                boxes.add_boxes(&first);
                break Survey { lap: steps, boxes };
            } else if has_recurred {
                break Survey { lap: 1, boxes: seen };
            }
        };
        // A delay line fills by one float at a step.
        let mut varying = 0;
        while steps < LEAST_STEPS || (varying < survey.varying() && steps < LONGEST_LAP) {
            (varying, steps) = (survey.varying(), steps + survey.lap);
            survey.boxes.add_boxes(&advance(stepper, &mut states, survey.lap).ok_or(NoCycle::Yet)?);
        }
        (survey.boxes.len() <= MOST_MODES).then_some(survey).ok_or(NoCycle::Ever)
    }

    /// Boxes around the `front`, in which only the floats that never changed are fixed. The first steps may
    /// be bounded loosely, so their ranges are left out.
    pub(super) fn first_boxes(&self, stepper: &Stepper<'_>, front: &Front) -> Boxes {
        let mut boxes = stepper.around.boxes_around(front.states());
        for (words, sides) in boxes.iter_mut() {
            let seen = self.boxes.get(words).unwrap_or_default();
            sides.iter_mut().zip(seen).for_each(|(side, seen)| side.fixed = seen.fixed);
        }
        boxes
    }

    pub(in crate::loops::invariant) fn is_single_step(&self) -> bool {
        self.lap == 1
    }

    fn varying(&self) -> usize {
        self.boxes.iter().flat_map(|(_, sides)| sides).filter(|side| side.fixed.is_none()).count()
    }

    /// The floats that change, are finite, and have the same place in every discrete state.
    pub(super) fn numbers(&self) -> Vec<usize> {
        let mut lengths = self.boxes.iter().map(|(_, sides)| sides.len());
        let length = lengths.next().filter(|&first| lengths.all(|other| other == first));
        let is_number = |side: Side| !side.floats.nan && side.floats.range.is_finite();
        let each = |at: usize| self.boxes.iter().map(move |(_, sides)| sides[at]);
        (0..length.unwrap_or(0))
            .filter(|&at| each(at).all(is_number) && each(at).any(|side| side.fixed.is_none()))
            .collect()
    }
}

/// Takes so many `steps`, and returns boxes around the states then.
fn advance(
    stepper: &mut Stepper<'_>,
    states: &mut Vec<StoredState>,
    steps: usize,
) -> Option<Boxes> {
    for _ in 0..steps {
        *states = stepper.advance(std::mem::take(states), Purpose::Trial)?;
    }
    Some(stepper.around.boxes_around(states))
}
