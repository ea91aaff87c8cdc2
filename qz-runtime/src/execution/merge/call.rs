//! The limit on recursion.

use std::panic::Location;

use crate::execution::engine::if_running;
use crate::execution::unwinding::attempt;
use crate::execution::{Limit, Stop, stack};

/// Held for the length of a twin's call, to enforce the limit on recursion.
#[derive(Debug)]
pub struct Call {}

impl Call {
    /// Counts a call.
    #[track_caller]
    pub fn enter() -> Self {
        let place = Location::caller();
        attempt(|| {
            if_running(|engine| {
                engine.tick(place);
                engine.enforce(Limit::Depth, engine.depth + 1, place);
                if stack::is_exhausted(engine.depth) {
                    engine.stop(Stop::Limit { limit: Limit::Depth, value: engine.depth, place });
                }
                engine.depth += 1;
            })
        });
        Call {}
    }
}

impl Drop for Call {
    fn drop(&mut self) {
        if_running(|engine| engine.depth = engine.depth.saturating_sub(1));
    }
}
