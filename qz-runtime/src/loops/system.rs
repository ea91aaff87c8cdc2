//! A loop, with its types hidden so that all that works on it is compiled once.

use crate::explore::State;

/// The user's state and step.
pub(super) trait System {
    fn state(&mut self) -> &mut dyn State;

    fn step(&mut self);

    /// Whether the state satisfies the user's invariant, if there is one.
    fn keeps(&self) -> bool {
        true
    }
}

impl<S: State, F: Fn(&mut S)> System for (&mut S, F) {
    fn state(&mut self) -> &mut dyn State {
        self.0
    }

    fn step(&mut self) {
        (self.1)(self.0);
    }
}

impl<S: State, F: Fn(&mut S), K: Fn(&S) -> bool> System for (&mut S, F, K) {
    fn state(&mut self) -> &mut dyn State {
        self.0
    }

    fn step(&mut self) {
        (self.1)(self.0);
    }

    fn keeps(&self) -> bool {
        (self.2)(self.0)
    }
}
