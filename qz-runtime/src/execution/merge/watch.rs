//! Loops whose exit depends on a float. They are unrolled while they make progress. One that does
//! not is widened to an invariant, which bounds the runs that end but does not show that all do.

use std::mem::take;

use super::boxes::Boxes;
use super::snapshot::Snapshot;
use crate::execution::engine::Engine;
use crate::execution::{AlarmKind, Limit, Stop, layout};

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
    widenings: u32,
    rounds_away: u32,
}

impl Engine {
    /// The states to go on from, given those that the round has led to. None if they are covered.
    pub(super) fn watch_round(&mut self, mut states: Vec<Snapshot>) -> Vec<Snapshot> {
        let mut watch = take(&mut self.region().exploration.watch);
        let most_undecided = self.settings.limit(Limit::UndecidedIterations);
        let most_undecided = most_undecided.min(self.plan.patience.unwrap_or(u64::MAX));
        // A deque that turns in its buffer makes a loop seem to progress.
        if let Some(state) = states.first() {
            let others = watch.boxes.discrete_parts().filter(|&words| *words != state.words);
            self.add_layout_surplus(layout::surplus(others.chain([&state.words])), state);
        }
        if watch.widenings > 0 {
            states.retain(|state| !watch.boxes.contains(state, &self.arena));
            watch.rounds_away += 1;
            if watch.rounds_away == RETURN_ROUNDS && !states.is_empty() {
                watch.widen(&Boxes::around(&states, &self.arena));
                states = watch.boxes.states(&self.context);
            }
        } else if watch.is_stuck(Boxes::around(&states, &self.arena), most_undecided) {
            self.place = self.region().exploration.place;
            if let Some(value) = self.plan.patience {
                self.stop(Stop::Limit {
                    limit: Limit::UndecidedIterations,
                    value,
                    place: self.place,
                });
            }
            self.raise(AlarmKind::EndlessLoop, "loop", &[]);
            watch.widenings = 1;
            states = watch.boxes.states(&self.context);
        }
        self.region().exploration.watch = watch;
        states
    }
}

impl Watch {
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
        self.undecided_rounds += u64::from((take(&mut self.has_left) || is_idle) && is_recurring);
        self.seen.add_boxes(&boxes);
        self.boxes = boxes;
        self.still_rounds >= PATIENCE || self.undecided_rounds > most_undecided
    }
}
