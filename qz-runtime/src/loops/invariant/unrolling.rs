//! The first steps of a loop, taken one by one and recorded.

use crate::explore::{Boxes, StoredState};
use crate::loops::stepper::{Purpose, Stepper};

pub(super) struct Unrolling<'a> {
    pub(super) stepper: Stepper<'a>,
    /// The states after `steps` steps from the start, and all up to then.
    front: Vec<StoredState>,
    steps: usize,
    reach: Boxes,
    /// All states up to some earlier step, to tell what is still growing.
    earlier: Boxes,
}

impl<'a> Unrolling<'a> {
    pub(super) fn start(stepper: Stepper<'a>) -> Self {
        let (front, (reach, earlier)) = (stepper.start(), Default::default());
        Unrolling { stepper, front, steps: 0, reach, earlier }
    }

    pub(super) fn steps(&self) -> usize {
        self.steps
    }

    pub(super) fn reach(&self) -> &Boxes {
        &self.reach
    }

    pub(super) fn earlier(&self) -> &Boxes {
        &self.earlier
    }

    /// Measures growth from here on.
    pub(super) fn set_earlier(&mut self) {
        self.earlier = self.reach.clone();
    }

    pub(super) fn is_front_in(&self, boxes: &Boxes) -> bool {
        self.stepper.at_entry(|path| self.front.iter().all(|state| boxes.contains(state, path)))
    }

    /// Goes on until so many `steps` have been taken, and returns boxes around the states on the way.
    pub(super) fn unroll_to(&mut self, steps: usize) -> Boxes {
        let mut passed = self.stepper.boxes_around(&self.front);
        while self.steps < steps {
            let front = std::mem::take(&mut self.front);
            self.front = self.stepper.advance(front, Purpose::Step(self.steps)).unwrap_or_default();
            self.steps += 1;
            self.stepper.at_entry(|path| passed.add_states(&self.front, path));
            if passed.len() as u64 > self.stepper.most_states() {
                self.reach.add_boxes(&passed);
                self.give_up();
            }
        }
        self.reach.add_boxes(&passed);
        passed
    }

    /// Ends the pass, blaming what has grown most lately.
    pub(super) fn give_up(&mut self) -> ! {
        let worst = self.earlier.excesses(&self.reach).max_by(|a, b| a.0.total_cmp(&b.0));
        let growing = match worst.filter(|worst| worst.0 > 0.0) {
            _ if !self.earlier.has_discrete_parts_of(&self.reach) => {
                "the number of discrete states (a counter that never wraps?)".to_owned()
            }
            Some((_, words, at)) => {
                let states = self.stepper.states_of(&self.reach);
                let state = states.iter().find(|state| state.words == words);
                format!("`{}`", self.stepper.name_of(state.expect("a box has these words"), at))
            }
            None => "every candidate around the reachable states".to_owned(),
        };
        self.stepper.give_up(&self.reach, growing)
    }
}
