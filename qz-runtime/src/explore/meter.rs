//! Counts the work of a pass, and stops it at its limits.

use std::panic::Location;
use std::time::Instant;

use crate::form::Symbol;
use crate::path::{Impossible, Path};
use crate::record::{Limit, Place, Stop};

/// The limits on work are checked once in this many operations.
const CHECK_EVERY: u64 = 256;

/// The current path does not go on: it is impossible, or the pass has stopped.
#[derive(Clone, Copy, Debug)]
#[must_use = "the path must be left"]
pub(crate) struct Abandoned;

impl From<Impossible> for Abandoned {
    fn from(_: Impossible) -> Self {
        Abandoned
    }
}

/// A value for each [`Limit`], in their order.
#[derive(Clone, Copy, Debug)]
pub(super) struct Limits(pub(super) [u64; 8]);

impl Default for Limits {
    fn default() -> Self {
        Limits([200_000, 1_000_000, 10_000, 1_024, 131_072, 1_000, 20_000_000, 1 << 30])
    }
}

#[derive(Debug)]
pub(crate) struct Meter {
    limits: Limits,
    deadline: Option<Instant>,
    /// Where the user's code last called in.
    pub(crate) place: Place,
    pub(crate) operations: u64,
    /// How many calls of twins are open.
    pub(super) depth: u64,
    /// It is kept here as well as unwinding, in case the user's code catches that.
    pub(crate) stopped: Option<Stop>,
}

impl Default for Meter {
    fn default() -> Self {
        Meter::new(Limits::default(), None)
    }
}

impl Meter {
    pub(super) fn new(limits: Limits, deadline: Option<Instant>) -> Self {
        let place = Location::caller();
        Meter { limits, deadline, place, operations: 0, depth: 0, stopped: None }
    }

    /// Counts an operation of `path` at `place`.
    #[inline]
    pub(crate) fn tick(&mut self, place: Place, path: &Path) -> Result<(), Abandoned> {
        self.place = place;
        self.operations += 1;
        if self.operations.is_multiple_of(CHECK_EVERY) { self.check_work(path) } else { Ok(()) }
    }

    pub(crate) fn check_size(&mut self, path: &Path) -> Result<(), Abandoned> {
        self.enforce(Limit::Operations, self.operations, self.place)?;
        self.enforce(Limit::Memory, path.bytes() as u64, self.place)
    }

    pub(crate) fn check_work(&mut self, path: &Path) -> Result<(), Abandoned> {
        self.check_size(path)?;
        if path.next_symbol() > Symbol::MAX / 2 || path.node_count() > u32::MAX / 2 {
            let (limit, value) = (Limit::Operations, self.operations);
            return Err(self.stop(Stop::Limit { limit, value, place: self.place }));
        }
        if self.deadline.is_some_and(|deadline| Instant::now() > deadline) {
            return Err(self.stop(Stop::OutOfTime));
        }
        Ok(())
    }

    /// Whether the work is within `share` of the limit on it, and so much of the time since `began` is
    /// left.
    pub(crate) fn has_room(&self, began: Instant, share: f64) -> bool {
        let is_early = |end: Instant| began.elapsed() <= (end - began.min(end)).mul_f64(share);
        self.operations as f64 <= share * self.limits.0[Limit::Operations as usize] as f64
            && self.deadline.is_none_or(is_early)
    }

    /// Stops the pass if `amount` exceeds the limit.
    #[inline]
    pub(crate) fn enforce(
        &mut self,
        limit: Limit,
        amount: u64,
        place: Place,
    ) -> Result<(), Abandoned> {
        let value = self.limits.0[limit as usize];
        if amount > value { Err(self.stop(Stop::Limit { limit, value, place })) } else { Ok(()) }
    }

    /// Ends the pass. The first reason stands.
    #[cold]
    pub(crate) fn stop(&mut self, stop: Stop) -> Abandoned {
        self.stopped.get_or_insert(stop);
        Abandoned
    }
}
