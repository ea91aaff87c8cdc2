//! Verifies boxes to which every execution returns.
//!
//! Let `F` be one step. Unroll `T` steps from the start, and find boxes `B` that contain the state
//! then, and to which every execution from `B` returns within `k` steps. Every later state is less
//! than `k` steps from a visit to `B`. So for any `m`, every state after step `T + m` lies in one of
//! `Fᵐ(B)` to `Fᵐ⁺ᵏ⁻¹(B)`, and the earlier ones come from unrolling. In a stable system `Fᵐ` forgets
//! how generous `B` was.

use super::unrolling::Unrolling;
use crate::explore::{Boxes, StoredState};
use crate::loops::stepper::{Purpose, Stepper};

/// A candidate is given up when its image sticks out by this many widths.
pub(super) const RUNAWAY: f64 = 1e6;

/// `B`, `k`, and boxes around the states on the way back to `B`.
pub(super) struct Returning {
    boxes: Boxes,
    period: usize,
    passed: Boxes,
    /// `T`.
    start: usize,
}

/// What became of the executions from a candidate.
pub(super) enum Trial {
    Returned(Returning),
    /// Some have settled outside it, in these states.
    Settled(Boxes),
    /// Some were still away when the steps ran out. These are their latest states.
    Strayed(Boxes),
    /// They ran away, so that a larger candidate would do no better; or the budget ran out.
    Failed,
}

/// `Fᵐ(B)`.
#[derive(Clone)]
pub(super) struct Image {
    states: Vec<StoredState>,
    delay: usize,
}

/// Follows the executions from `candidate` for at `most` steps, until each is back in it. Each step of
/// one discrete state is taken from the `budget`.
pub(super) fn verify(
    unrolling: &mut Unrolling<'_>,
    candidate: &Boxes,
    most: usize,
    budget: &mut usize,
) -> Trial {
    if !unrolling.is_front_in(candidate) {
        return Trial::Failed;
    }
    let start = unrolling.steps();
    follow(&mut unrolling.stepper, (candidate, start), most, Purpose::Trial, budget)
}

fn follow(
    stepper: &mut Stepper<'_>,
    (candidate, start): (&Boxes, usize),
    most: usize,
    purpose: Purpose,
    budget: &mut usize,
) -> Trial {
    let mut states = stepper.states_of(candidate);
    // Unlike the candidate's, these sides allow a fixed parameter all of its values.
    let mut passed = stepper.boxes_around(&states);
    // The states of the latest two spans of steps. Each span ends at a power of two.
    let (mut before, mut latest) = (Boxes::default(), Boxes::default());
    for period in 1..=most {
        *budget = budget.saturating_sub(states.len());
        let next = (*budget > 0).then(|| stepper.advance(states, purpose));
        let Some(next) = next.flatten() else { return Trial::Failed };
        states = next;
        stepper.at_entry(|path| states.retain(|state| !candidate.contains(state, path)));
        if states.is_empty() {
            return Trial::Returned(Returning { boxes: candidate.clone(), period, passed, start });
        }
        let now = stepper.boxes_around(&states);
        passed.add_boxes(&now);
        latest.add_boxes(&now);
        if period.is_power_of_two() && period < most {
            if period >= 8 && before.is_same_as(&latest) {
                return Trial::Settled(latest);
            }
            before = std::mem::take(&mut latest);
        }
        if candidate.excess(&now, RUNAWAY) >= RUNAWAY {
            // A side of no width, or a NaN, sticks out infinitely far without running away.
            return if period <= 2 { Trial::Strayed(now) } else { Trial::Failed };
        }
    }
    Trial::Strayed(latest)
}

impl Image {
    pub(super) fn delay(&self) -> usize {
        self.delay
    }

    pub(super) fn states(&self) -> &[StoredState] {
        &self.states
    }
}

impl Returning {
    pub(super) fn boxes(&self) -> &Boxes {
        &self.boxes
    }

    pub(super) fn period(&self) -> usize {
        self.period
    }

    pub(super) fn passed(&self) -> &Boxes {
        &self.passed
    }

    /// `B` itself.
    pub(super) fn image(&self, stepper: &Stepper<'_>) -> Image {
        Image { states: stepper.states_of(&self.boxes), delay: 0 }
    }

    /// The image so many `steps` later, and boxes around the states that they start from.
    pub(super) fn advance(
        &self,
        stepper: &mut Stepper<'_>,
        Image { mut states, delay }: Image,
        steps: usize,
        purpose: Purpose,
    ) -> Option<(Image, Boxes)> {
        let mut seen = Boxes::default();
        for _ in 0..steps {
            stepper.at_entry(|path| seen.add_states(&states, path));
            states = stepper.advance(states, purpose)?;
            self.passed.clip(&mut states);
        }
        Some((Image { states, delay: delay + steps }, seen))
    }

    /// Records all steps, from `image` on if there is one, and returns boxes around all states.
    pub(super) fn cover(self, mut unrolling: Unrolling<'_>, image: Option<Image>) -> Boxes {
        let tail = match image {
            Some(image) => {
                unrolling.unroll_to(self.start + image.delay);
                let stepper = &mut unrolling.stepper;
                self.advance(stepper, image, self.period, Purpose::Tail).map(|(_, seen)| seen)
            }
            None => {
                let (stepper, candidate) = (&mut unrolling.stepper, (&self.boxes, self.start));
                match follow(stepper, candidate, 2 * self.period, Purpose::Tail, &mut {
                    usize::MAX
                }) {
                    Trial::Returned(returning) => Some(returning.passed),
                    _ => None,
                }
            }
        };
        let Some(mut all) = tail else { unrolling.give_up() };
        all.add_boxes(unrolling.reach());
        all
    }
}
