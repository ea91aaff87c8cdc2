//! A loop, with its types hidden so that all that works on it is compiled once.

use crate::explore::State;

/// The user's state and step.
pub(super) trait System {
    fn state(&mut self) -> &mut dyn State;
    fn step(&mut self);
}

impl<S: State, F: Fn(&mut S)> System for (&mut S, F) {
    fn state(&mut self) -> &mut dyn State {
        self.0
    }

    fn step(&mut self) {
        (self.1)(self.0);
    }
}
