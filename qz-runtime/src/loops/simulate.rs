//! A fixed number of steps of a control loop.

use std::panic::Location;

use super::captures::captures_of;
use super::invariant::Job;
use super::outcome::run_covered;
use super::repetition::test_if_asked;
use crate::explore::{Flow, Leaping, Pass, Region, State, if_running, running};
use crate::record::{Captures, MergedLoop, Merging, Place};

/// A longer loop needs its merge point, which also keeps the number of symbols down.
const MOST_UNROLLED: usize = 128;
/// Up to this many steps are taken one by one at first, which also gives each its own range.
const MOST_STEPPED: usize = 4096;
/// Past this many, any invariant is preferred to taking them.
const MOST_AFFORDABLE: usize = 100_000;

/// Runs `step` on `state`, `steps` times, and returns the final state.
///
/// Paths are merged after each step, and kept apart only by their discrete part: integers, `bool`s
/// and enum variants. Time per step and memory do not grow with the number of steps. The state is
/// any twin, or a tuple, array, `Vec` or `Option` of twins.
///
/// The later steps of a long run are covered by an invariant, as in [`forever`](crate::forever), where
/// that loses next to nothing. A million steps of a stable linear loop then cost no more than a thousand.
///
/// All that the step changes belongs in the state: merged paths would share a captured `Cell`.
///
/// ```
/// use qz::{analyze, input, lift, simulate};
///
/// analyze(|| simulate(1000, lift(0.0), |y| *y = *y * 0.5 + input("e", -1.0..=1.0)))
///     .assert_within(-2.001..=2.001);
/// ```
#[track_caller]
pub fn simulate<S: State>(steps: usize, mut state: S, step: impl Fn(&mut S)) -> S {
    let (place, captures) = (Location::caller(), captures_of(&step));
    test_if_asked(&mut (&mut state, &step), place, steps);
    if let Some(job) = if_running(|pass| leap(pass, steps, captures)).flatten() {
        // Even a search that fails has run the step out of turn.
        let merged = MergedLoop { place, captures, merging: Merging::Endless };
        running(|pass| pass.recorder.merged_loop(merged));
        if run_covered(&mut (&mut state, &step), place, job) {
            return state;
        }
    }
    let mut counter = Counter::start(place, captures);
    if captures == Captures::Cells
        && steps <= MOST_UNROLLED
        && if_running(|pass| pass.settings.unrolls_cells) == Some(true)
    {
        for done in 0..steps {
            counter.begin_step(done);
            step(&mut state);
        }
        return state;
    }
    let mut done = 0_usize;
    let mut region = Region::enter_bounded();
    while region.next::<()>(&mut [&mut done, &mut state]).is_none() {
        let flow = if done < steps {
            counter.begin_step(done);
            step(&mut state);
            done += 1;
            Flow::Repeat
        } else {
            Flow::Leave(())
        };
        if region.arrive(&mut [&mut done, &mut state], flow).is_some() {
            break;
        }
    }
    counter.reach(steps);
    state
}

/// The invariant to look for, in place of taking all the `steps`.
fn leap(pass: &mut Pass, steps: usize, captures: Captures) -> Option<Job> {
    let is_abstract = pass.plan.picker.is_none() && pass.plan.horizon.is_none();
    // A destructor that runs during an unwinding could not leave a path.
    if steps <= MOST_UNROLLED || !is_abstract || std::thread::panicking() {
        return None;
    }
    // A step that changes a cell is right only when it is taken in turn.
    if captures == Captures::Cells {
        return None;
    }
    pass.recorder.long_loop(steps);
    match pass.settings.leaping {
        Leaping::IfTight if steps > MOST_STEPPED => {
            Some(Job::Leap { steps, is_choosy: steps <= MOST_AFFORDABLE })
        }
        Leaping::Always => Some(Job::Leap { steps, is_choosy: false }),
        _ => None,
    }
}

/// Numbers the steps of the outermost loop, and notes a loop that does not take its own in order.
struct Counter {
    place: Place,
    captures: Captures,
    is_outermost: bool,
    next: usize,
}

impl Counter {
    fn start(place: Place, captures: Captures) -> Self {
        let is_outermost = if_running(|pass| pass.recorder.step.is_none()).unwrap_or(false);
        Counter { place, captures, is_outermost, next: 0 }
    }

    fn begin_step(&mut self, step: usize) {
        self.reach(step);
        self.next = step + 1;
        if self.is_outermost {
            if_running(|pass| pass.begin_step(step));
        }
    }

    fn reach(&self, step: usize) {
        let Counter { place, captures, next, .. } = *self;
        if step != next {
            let merging = if step < next { Merging::Repeated } else { Merging::Skipped };
            if_running(|pass| pass.recorder.merged_loop(MergedLoop { place, captures, merging }));
        }
    }
}

/// Ends the count of steps, even if a panic ends the loop.
impl Drop for Counter {
    fn drop(&mut self) {
        if self.is_outermost {
            if_running(|pass| pass.recorder.step = None);
        }
    }
}
