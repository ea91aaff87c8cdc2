//! Bounds for all time. A *proposer* guesses an invariant, and only a *verifier* can accept it.

mod boxes;
mod returning;
mod unrolling;

use super::stepper::Stepper;
use crate::explore::Boxes;
use unrolling::Unrolling;

/// Boxes around every reachable state. Ends the pass if there is no invariant to be found.
pub(super) fn reachable_states(stepper: Stepper<'_>) -> Boxes {
    boxes::search(Unrolling::start(stepper))
}
