//! Any number of steps of a control loop.

use std::mem::replace;
use std::panic::Location;

use super::captures::captures_of;
use super::invariant::reachable_states;
use super::repetition::test_if_asked;
use super::simulate::simulate;
use super::stepper::{Panics, Stepper};
use super::system::System;
use crate::explore::{Pass, Saver, State, abandon, drive, explore, if_running, running};
use crate::record::{LATE, MergedLoop, Merging, Place};

/// Covers every state that `step` can reach from `state` in any number of steps, zero included.
///
/// The returned state, the observations and the alarms all hold for all time. They rest on a
/// verified inductive invariant; if none is found, the verdict is `Unknown` and names the part of
/// the state that grows. The result keeps each float's range, and not its relations to others, so
/// `observe` a combination inside the step. As for [`simulate`], all that the step changes belongs in
/// the state.
///
/// ```
/// use qz::{analyze, forever, input, lift};
///
/// analyze(|| forever(lift(0.0), |y| *y = *y * 0.5 + input("e", -1.0..=1.0)))
///     .assert_within(-2.01..=2.01);
/// ```
#[track_caller]
pub fn forever<S: State>(mut state: S, step: impl Fn(&mut S)) -> S {
    let place = Location::caller();
    let Some(horizon) = if_running(|pass| {
        pass.recorder.endless_loop();
        pass.plan.horizon.or(pass.plan.picker.map(|_| 0))
    }) else {
        panic!("`forever` was used outside an analysis. Call it in the closure given to `analyze`")
    };
    if let Some(steps) = horizon {
        test_if_asked(&mut (&mut state, &step), place, usize::MAX);
        return simulate(steps, state, step);
    }
    let merged = MergedLoop { place, captures: captures_of(&step), merging: Merging::Endless };
    running(|pass| pass.recorder.merged_loop(merged));
    let mut saved = outcome(&mut (&mut state, &step), place);
    let (is_panic, site) = (saved.words[0] != 0, saved.words[1]);
    saved.words.drain(..2);
    saved.restore(&mut state);
    if is_panic {
        panic_again(&mut || step(&mut state), site);
    }
    state
}

/// One of the ways in which the loop ends. Its first two words say whether the next step panics,
/// and at which site; the state follows.
fn outcome(system: &mut dyn System, place: Place) -> Saver {
    drive(|pass| pass.open_region(place));
    let _open = CloseRegion;
    if !running(Pass::is_region_over) {
        let outer = running(|pass| {
            pass.recorder.thresholds.clear();
            (pass.recorder.step, pass.recorder.is_muted)
        });
        let mut panics = Panics::new();
        let reach = reachable_states(Stepper::new(system, place, &mut panics));
        running(|pass| {
            (pass.recorder.step, pass.recorder.is_muted) = outer;
            let panics = panics.iter().map(|(&site, boxes)| ([1, site], boxes));
            let mut outcomes = Vec::new();
            for (tag, boxes) in panics.chain([([0, 0], &reach)]) {
                for mut state in boxes.states(&pass.path, &pass.draws.counts) {
                    state.words.splice(..0, tag);
                    outcomes.push(state);
                }
            }
            pass.finish_region(outcomes);
        });
    }
    let mut saved = Saver::default();
    drive(|pass| pass.begin_run(&mut saved));
    saved
}

/// Takes a step that may panic at `site`, and lets that panic unwind to whoever catches it. All else
/// that the step does has been recorded, so its other paths are left.
fn panic_again(step: &mut dyn FnMut(), site: u64) -> ! {
    let outer = running(|pass| {
        let step = pass.recorder.step.or(Some(LATE));
        (replace(&mut pass.recorder.step, step), replace(&mut pass.recorder.is_muted, true))
    });
    let outcome = explore(step);
    running(|pass| (pass.recorder.step, pass.recorder.is_muted) = outer);
    match outcome {
        Some(Err(panic)) if panic.site() == site => panic.resume(),
        Some(Err(panic)) => panic.dismiss(),
        _ => {}
    }
    abandon()
}

struct CloseRegion;

impl Drop for CloseRegion {
    fn drop(&mut self) {
        if_running(Pass::close_region);
    }
}
