//! The merge points that the macro writes into twins.

use std::panic::Location;

use super::rounds::{Ending, Next};
use crate::explore::pass::Pass;
use crate::explore::settings::Cases;
use crate::explore::state::{Loader, Saver, State};
use crate::explore::thread::{if_running, running};
use crate::explore::unwinding::{
    abandon, attempt, discard, drive, drive_if_running, is_abandoned, is_unwinding,
    without_destructors,
};
use crate::record::{Limit, Place};

/// How one run of a region's body ended.
#[derive(Debug)]
pub enum Flow<R> {
    /// A loop goes round again.
    Repeat,
    /// The region is over, with this result.
    Leave(R),
}

/// Runs a piece of code over every path from the current state, and merges the outcomes.
///
/// ```text
/// let mut region = Region::enter();
/// let result = loop {
///     if let Some(result) = region.next(&mut [&mut a, &mut self.b]) { break result }
///     let flow = /* the code, once */;
///     if let Some(result) = region.arrive(&mut [&mut a, &mut self.b], flow) { break result }
/// };
/// drop(region);
/// ```
///
/// The places must cover all that the code can change and that outlives it. The code may leave
/// early (`return`, `?`, an outer `break`, a panic): that path then goes on alone, and the
/// enclosing region replays up to here for the others.
#[derive(Debug)]
pub struct Region {
    place: Place,
    /// The flattened states at the entry and now, while the region is open. A run on constants
    /// opens none.
    open: Option<Box<[Saver; 2]>>,
    stage: Stage,
    iterations: u64,
    /// Whether the loop is known to end, so that nothing need watch or count it.
    is_bounded: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Stage {
    /// The places are as they were at the entry.
    Entered,
    /// The run goes on into the next iteration.
    Running,
    /// The last run has ended.
    Between,
}

impl Region {
    /// Opens a region. The caller's location names it in messages.
    #[track_caller]
    pub fn enter() -> Self {
        let place = Location::caller();
        // Merging may abandon the path, which a destructor cannot do while it is unwinding.
        let opens = |pass: &mut Pass| {
            if pass.plan.native || pass.cases != Cases::Merged || is_unwinding() {
                return Ok(None);
            }
            pass.open_region(place)?;
            Ok(Some(pass.spare_savers.pop().unwrap_or_default()))
        };
        let open = attempt(|| drive_if_running(opens)).flatten().flatten();
        Region { place, open, stage: Stage::Entered, iterations: 0, is_bounded: false }
    }

    /// Opens a region for a loop that counts its own iterations.
    #[track_caller]
    pub(crate) fn enter_bounded() -> Self {
        let mut region = Region::enter();
        region.is_bounded = true;
        region
    }

    /// Sets the places for the next run of the code; or, when none is left, sets them to a merged
    /// outcome and returns its result.
    pub fn next<R: State>(&mut self, places: &mut [&mut dyn State]) -> Option<R> {
        let result = R::build(&mut self.load(places)?);
        self.close();
        Some(result)
    }

    /// Takes the outcome of a run. Returns the result if this path goes on as it is.
    pub fn arrive<R: State>(&mut self, places: &mut [&mut dyn State], flow: Flow<R>) -> Option<R> {
        if self.open.is_some() && is_abandoned() {
            abandon();
        }
        match flow {
            Flow::Repeat => {
                self.repeat(places);
                None
            }
            Flow::Leave(result) if self.goes_on_alone(places, &result) => Some(result),
            Flow::Leave(result) => {
                discard(result);
                None
            }
        }
    }

    /// Counts one iteration of a loop that could not be made a region, against the limit on
    /// iterations. `count` starts at zero.
    #[track_caller]
    pub fn count_iteration(count: &mut u64) {
        count_iteration(count, Location::caller());
    }

    /// Sets the places. After the last run, returns the rest of the outcome.
    fn load(&mut self, places: &mut [&mut dyn State]) -> Option<Loader<'_>> {
        let [entry, current] = self.open.as_deref_mut()?;
        let stage = std::mem::replace(&mut self.stage, Stage::Running);
        match stage {
            Stage::Running => return None,
            Stage::Entered => save(places, entry),
            Stage::Between => {}
        }
        let next = drive(|pass| pass.begin_next(current, self.is_bounded));
        self.iterations = if let Next::Resume(iterations) = next { iterations } else { 0 };
        if next == Next::Enter && stage == Stage::Entered {
            return None;
        }
        let mut loader = Loader::new(if next == Next::Enter { entry } else { current });
        without_destructors(|| places.iter_mut().for_each(|place| place.restore(&mut loader)));
        (next == Next::Leave).then_some(loader)
    }

    fn repeat(&mut self, places: &[&mut dyn State]) {
        if self.is_bounded {
            self.iterations += 1;
            // A step may do nothing else that the limits on work would notice.
            attempt(|| drive_if_running(|pass| pass.tick(self.place)));
        } else {
            count_iteration(&mut self.iterations, self.place);
        }
        let Some([entry, current]) = self.open.as_deref() else { return };
        let floats = entry.floats.len().max(current.floats.len());
        // A replay goes through the iterations that the first run went through, to reach its fork.
        let goes_on = |pass: &mut Pass| {
            pass.schedule.unreached().is_some() || pass.is_alone() && !pass.is_run_long(floats)
        };
        if !running(goes_on) {
            self.end_run(places, &(), Ending::Repeat { iterations: self.iterations });
        }
    }

    fn goes_on_alone(&mut self, places: &[&mut dyn State], result: &dyn State) -> bool {
        let is_alone = self.open.is_none()
            || running(|pass| pass.is_first_round() && pass.is_alone())
            || !self.end_run(places, result, Ending::Leave);
        if is_alone {
            self.close();
        }
        is_alone
    }

    /// False if the path has changed something that cannot be put back, so that it must go on.
    fn end_run(&mut self, places: &[&mut dyn State], result: &dyn State, ending: Ending) -> bool {
        let Some([entry, current]) = self.open.as_deref_mut() else { return false };
        save(places, current);
        result.save(current);
        if current.pins != entry.pins {
            return false;
        }
        drive(|pass| pass.end_run(Some(current), ending));
        self.stage = Stage::Between;
        true
    }

    fn close(&mut self) {
        if let Some(mut savers) = self.open.take() {
            savers[1].clear();
            if_running(|pass| {
                pass.close_region();
                pass.spare_savers.push(savers);
            });
        }
    }
}

impl Drop for Region {
    fn drop(&mut self) {
        self.close();
    }
}

fn save(places: &[&mut dyn State], to: &mut Saver) {
    to.clear();
    places.iter().for_each(|place| place.save(to));
}

fn count_iteration(count: &mut u64, place: Place) {
    *count += 1;
    attempt(|| {
        drive_if_running(|pass| {
            pass.tick(place)?;
            pass.meter.enforce(Limit::Iterations, *count, place)
        })
    });
}
