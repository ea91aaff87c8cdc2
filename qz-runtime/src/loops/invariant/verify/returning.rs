//! Verifies boxes to which every execution returns.
//!
//! Let `F` be one step. Unroll `T` steps from the start, and find boxes `B` that contain the state
//! then, and to which every execution from `B` returns within `k` steps. Every later state is less
//! than `k` steps from a visit to `B`. So for any `m`, every state after step `T + m` lies in one of
//! `Fᵐ(B)` to `Fᵐ⁺ᵏ⁻¹(B)`, and the earlier ones come from unrolling. In a stable system `Fᵐ` forgets
//! how generous `B` was.

use super::tail::Tail;
use super::unrolling::Unrolling;
use crate::explore::{Boxes, StoredState};
use crate::loops::stepper::{Purpose, Stepper};

/// `B`, `k`, and boxes around the states on the way back to `B`.
pub(in crate::loops::invariant) struct Returning {
    boxes: Boxes,
    period: usize,
    passed: Boxes,
    /// `T`.
    start: usize,
    /// What other tails know of all states from `T` on.
    known: Option<Boxes>,
}

/// `Fᵐ(B)`.
#[derive(Clone)]
pub(in crate::loops::invariant) struct Image {
    states: Vec<StoredState>,
    delay: usize,
}

impl Image {
    pub(in crate::loops::invariant) fn delay(&self) -> usize {
        self.delay
    }

    pub(in crate::loops::invariant) fn states(&self) -> &[StoredState] {
        &self.states
    }
}

/// Is shown boxes around the states that are still away after so many steps, and whether the budget is
/// spent. Says whether to go on.
type Patience<'a> = dyn FnMut(usize, &Boxes, bool) -> bool + 'a;

impl Returning {
    /// Follows the executions from `candidate` until each is back in it.
    pub(in crate::loops::invariant) fn verify(
        unrolling: &mut Unrolling<'_>,
        candidate: &Boxes,
        patience: &mut Patience<'_>,
    ) -> Option<Self> {
        let (front, around) = (unrolling.front(), &unrolling.stepper.around);
        candidate.encloses(&around.boxes_around(front.states())).then_some(())?;
        let (start, boxes) = (front.steps(), candidate.clone());
        let known = unrolling.known_from(start).map(|tail| tail.hull);
        let mut this = Returning { boxes, period: 0, passed: Boxes::default(), start, known };
        (this.period, this.passed) =
            this.follow(&mut unrolling.stepper, Purpose::Trial, patience)?;
        Some(this)
    }

    fn follow(
        &self,
        stepper: &mut Stepper<'_>,
        purpose: Purpose,
        patience: &mut Patience<'_>,
    ) -> Option<(usize, Boxes)> {
        let mut states = self.image(stepper).states;
        // Unlike the candidate's, these sides allow a fixed parameter all of its values.
        let mut passed = stepper.around.boxes_around(&states);
        for period in 1.. {
            states = stepper.advance(states, purpose)?;
            self.known.iter().for_each(|known| known.clip(&mut states));
            let around = &stepper.around;
            around.at_entry(|path| states.retain(|state| !self.boxes.contains(state, path)));
            if states.is_empty() {
                return Some((period, passed));
            }
            let away = around.boxes_around(&states);
            passed.add_boxes(&away);
            if !patience(period, &away, around.is_spent()) {
                break;
            }
        }
        None
    }

    pub(in crate::loops::invariant) fn boxes(&self) -> &Boxes {
        &self.boxes
    }

    pub(in crate::loops::invariant) fn period(&self) -> usize {
        self.period
    }

    pub(in crate::loops::invariant) fn passed(&self) -> &Boxes {
        &self.passed
    }

    /// `B` itself.
    pub(in crate::loops::invariant) fn image(&self, stepper: &Stepper<'_>) -> Image {
        let mut states = stepper.around.states_of(&self.boxes);
        self.known.iter().for_each(|known| known.clip(&mut states));
        Image { states, delay: 0 }
    }

    /// The image so many `steps` later, and boxes around the states that they start from.
    pub(in crate::loops::invariant) fn advance(
        &self,
        stepper: &mut Stepper<'_>,
        Image { mut states, delay }: Image,
        steps: usize,
        purpose: Purpose,
    ) -> Option<(Image, Boxes)> {
        let mut seen = Boxes::default();
        for _ in 0..steps {
            stepper.around.at_entry(|path| seen.add_states(&states, path));
            states = stepper.advance(states, purpose)?;
            self.passed.clip(&mut states);
        }
        Some((Image { states, delay: delay + steps }, seen))
    }

    /// The steps from `T` on.
    pub(in crate::loops::invariant) fn tail(&self, stepper: &mut Stepper<'_>) -> Option<Tail> {
        let mut patience = |steps: usize, _: &Boxes, _: bool| steps < 2 * self.period;
        let (followed, effects) = stepper.aside(|it| self.follow(it, Purpose::Late, &mut patience));
        Some(Tail { from: self.start, hull: followed?.1, effects, section: None })
    }

    /// The steps from `T + m` on.
    pub(in crate::loops::invariant) fn later_tail(
        &self,
        stepper: &mut Stepper<'_>,
        image: Image,
    ) -> Option<Tail> {
        let from = self.start + image.delay;
        let (window, effects) =
            stepper.aside(|stepper| self.advance(stepper, image, self.period, Purpose::Late));
        Some(Tail { from, hull: window?.1, effects, section: None })
    }
}
