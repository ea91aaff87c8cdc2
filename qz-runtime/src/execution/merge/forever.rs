//! Any number of steps of a control loop.

use std::mem::replace;
use std::panic::Location;

use super::invariant::reachable_states;
use super::repetition::test_if_asked;
use super::stepper::{Panics, Stepper, System};
use super::{Captures, MergedLoop, Merging, simulate};
use crate::execution::Place;
use crate::execution::engine::{Engine, if_running, running};
use crate::execution::panics::explore;
use crate::execution::record::LATE;
use crate::execution::state::{Saver, State};
use crate::execution::unwinding::abandon;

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
    let Some(horizon) = if_running(|engine| {
        engine.record.has_forever = true;
        engine.plan.horizon.or(engine.plan.picker.map(|_| 0))
    }) else {
        panic!("`forever` was used outside an analysis. Call it in the closure given to `analyze`")
    };
    if let Some(steps) = horizon {
        test_if_asked(&mut (&mut state, &step), place, usize::MAX);
        return simulate(steps, state, step);
    }
    let merged = MergedLoop { place, captures: Captures::of(&step), merging: Merging::Endless };
    running(|engine| engine.record.note_loop(merged));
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
    running(|engine| engine.open_region(place));
    let _open = CloseRegion;
    if !running(Engine::is_region_over) {
        let outer = running(|engine| {
            engine.thresholds.clear();
            (engine.step, engine.muted)
        });
        let mut panics = Panics::new();
        let reach = reachable_states(Stepper::new(system, &mut panics));
        running(|engine| {
            (engine.step, engine.muted) = outer;
            let panics = panics.iter().map(|(&site, boxes)| ([1, site], boxes));
            let mut outcomes = Vec::new();
            for (tag, boxes) in panics.chain([([0, 0], &reach)]) {
                for mut state in boxes.states(&engine.context) {
                    state.words.splice(..0, tag);
                    outcomes.push(state);
                }
            }
            engine.finish_region(outcomes);
        });
    }
    let mut saved = Saver::default();
    running(|engine| engine.begin_run(&mut saved));
    saved
}

/// Takes a step that may panic at `site`, and lets that panic unwind to whoever catches it. All else
/// that the step does has been recorded, so its other paths are left.
fn panic_again(step: &mut dyn FnMut(), site: u64) -> ! {
    let outer = running(|engine| {
        let step = engine.step.or(Some(LATE));
        (replace(&mut engine.step, step), replace(&mut engine.muted, true))
    });
    let outcome = explore(step);
    running(|engine| (engine.step, engine.muted) = outer);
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
        if_running(Engine::close_region);
    }
}
