//! Loops whose exit depends on a float. They are unrolled while they make progress. One that does
//! not is widened to an invariant, which bounds the runs that end but does not show that all do.

use std::mem::take;

use super::boxes::Boxes;
use super::stored::StoredState;
use crate::explore::draws::Counts;
use crate::explore::state::surplus;
use crate::path::Path;

/// A loop has stalled after this many rounds in a row that changed nothing.
const PATIENCE: u32 = 8;

/// How many rounds the runs from a candidate invariant get to return to it.
const RETURN_ROUNDS: u32 = 8;

/// After this many widenings, a bound that still gives way goes to infinity.
const GENTLE_WIDENINGS: u32 = 12;

#[derive(Debug, Default)]
pub(super) struct Watch {
    /// Whether some path has left the loop in this round.
    pub(super) has_left: bool,
    /// The previous round's states; or, once widening has begun, the candidate invariant.
    boxes: Boxes,
    /// All states since the discrete part last changed.
    seen: Boxes,
    still_rounds: u32,
    undecided_rounds: u64,
    /// The rounds with an exit whose discrete parts were new.
    counted_exits: u64,
    widenings: u32,
    rounds_away: u32,
}

impl Watch {
    /// How many of the latest round's states and `state` differ in their layout alone. A deque that
    /// turns in its buffer makes a loop seem to progress.
    pub(super) fn layout_surplus(&self, state: &StoredState) -> usize {
        let others = self.boxes.discrete_parts().filter(|&words| *words != state.words);
        surplus(others.chain([&state.words]))
    }

    pub(super) fn counted_exits(&self) -> u64 {
        self.counted_exits
    }

    /// Turns the states that a round has led to into those to go on from: none if they are covered.
    /// Returns whether the loop has stalled just now.
    pub(super) fn go_on_from(
        &mut self,
        states: &mut Vec<StoredState>,
        (path, counts): (&Path, &Counts),
        most_undecided: u64,
    ) -> bool {
        if self.widenings > 0 {
            states.retain(|state| !self.boxes.contains(state, path));
            self.rounds_away += 1;
            if self.rounds_away == RETURN_ROUNDS && !states.is_empty() {
                self.widen(&Boxes::around(states, path));
                *states = self.boxes.states(path, counts);
            }
            return false;
        }
        let is_stuck = self.is_stuck(Boxes::around(states, path), most_undecided);
        if is_stuck {
            (self.widenings, *states) = (1, self.boxes.states(path, counts));
        }
        is_stuck
    }

    fn widen(&mut self, strays: &Boxes) {
        let is_gentle = self.widenings <= GENTLE_WIDENINGS;
        let overshoot = if is_gentle { f64::from(self.widenings).powi(2) } else { f64::INFINITY };
        self.boxes.widen(strays, overshoot);
        (self.widenings, self.rounds_away) = (self.widenings + 1, 0);
    }

    fn is_stuck(&mut self, boxes: Boxes, most_undecided: u64) -> bool {
        let is_recurring = self.boxes.has_discrete_parts_of(&boxes);
        let is_still = self.boxes.is_same_as(&boxes);
        self.still_rounds = if is_still { self.still_rounds + 1 } else { 0 };
        if !is_recurring {
            self.seen = Boxes::default();
        }
        // A round that reaches nothing new is no nearer to an exit that it does not take.
        let is_idle = self.seen.excess(&boxes, 1.0) == 0.0;
        let has_left = take(&mut self.has_left);
        self.undecided_rounds += u64::from((has_left || is_idle) && is_recurring);
        self.counted_exits += u64::from(has_left && !is_recurring);
        self.seen.add_boxes(&boxes);
        self.boxes = boxes;
        self.still_rounds >= PATIENCE || self.undecided_rounds > most_undecided
    }
}
