//! The limit on recursion.

use std::panic::Location;

use super::thread::{if_running, on_thread};
use super::unwinding::{attempt, drive_if_running};
use crate::record::{Limit, Stop};

/// Held for the length of a twin's call, to enforce the limit on recursion.
#[derive(Debug)]
pub struct Call {}

impl Call {
    /// Counts a call.
    #[track_caller]
    pub fn enter() -> Self {
        let place = Location::caller();
        attempt(|| {
            drive_if_running(|pass| {
                pass.tick(place)?;
                let depth = pass.meter.depth;
                pass.meter.enforce(Limit::Depth, depth + 1, place)?;
                if on_thread(|it| it.stack.get()).is_some_and(|stack| stack.is_exhausted(depth)) {
                    return pass.stop(Stop::Limit { limit: Limit::Depth, value: depth, place });
                }
                pass.meter.depth += 1;
                Ok(())
            })
        });
        Call {}
    }
}

impl Drop for Call {
    fn drop(&mut self) {
        if_running(|pass| pass.meter.depth = pass.meter.depth.saturating_sub(1));
    }
}
