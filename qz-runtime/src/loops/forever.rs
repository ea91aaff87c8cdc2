//! Any number of steps of a control loop.

use std::panic::Location;

use super::captures::captures_of;
use super::invariant::Job;
use super::outcome::run_covered;
use super::repetition::test_if_asked;
use super::simulate::simulate;
use super::system::System;
use crate::explore::{State, if_running, running};
use crate::record::{Captures, MergedLoop, Merging, Place};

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
    match horizon(&mut (&mut state, &step), captures_of(&step)) {
        Some(steps) => return simulate(steps, state, step),
        None => run_covered(&mut (&mut state, &step), Location::caller(), Job::Forever),
    };
    state
}

/// As [`forever`], helped by an `invariant` that only you know.
///
/// The invariant is proved, never assumed: it must hold of `state`, and every step from a state that
/// satisfies it must lead to another that does, rounding included. If not, the verdict is `Unknown`,
/// and shows a state and inputs that leave it. Floats that it does not limit get ranges of their own.
///
/// Leave a margin, so that steps at its edge move inwards. The proof splits the state and the inputs,
/// so its cost grows with the number of floats. Concrete runs do not call `invariant`.
///
/// ```
/// use qz::{Quad, analyze, forever_keeping, input, lift};
///
/// // A damped rotation, by any angle up to a quarter turn.
/// let is_in_disc = |&(x, y): &(Quad<f64>, Quad<f64>)| x * x + y * y <= 1.0;
/// let rotation = analyze(|| {
///     forever_keeping(lift((1.0, 0.0)), is_in_disc, |(x, y)| {
///         let (sin, cos) = input("angle", 0.0_f64..=1.5).sin_cos();
///         (*x, *y) = ((*x * cos - *y * sin) * 0.9, (*x * sin + *y * cos) * 0.9);
///     })
///     .1
/// });
/// rotation.assert_within(-1.0..=1.0);
/// ```
#[track_caller]
pub fn forever_keeping<S: State>(
    mut state: S,
    invariant: impl Fn(&S) -> bool,
    step: impl Fn(&mut S),
) -> S {
    match horizon(&mut (&mut state, &step), captures_of(&step)) {
        Some(steps) => return simulate(steps, state, step),
        None => run_covered(&mut (&mut state, &step, invariant), Location::caller(), Job::Keeping),
    };
    state
}

/// Notes an endless loop. Returns the number of steps at which this pass cuts it off, if it does.
#[track_caller]
fn horizon(system: &mut dyn System, captures: Captures) -> Option<usize> {
    let place: Place = Location::caller();
    let Some(horizon) = if_running(|pass| {
        pass.recorder.endless_loop();
        pass.plan.horizon.or(pass.plan.picker.map(|_| 0))
    }) else {
        panic!("`forever` was used outside an analysis. Call it in the closure given to `analyze`")
    };
    if horizon.is_some() {
        test_if_asked(system, place, usize::MAX);
    } else {
        let merged = MergedLoop { place, captures, merging: Merging::Endless };
        running(|pass| pass.recorder.merged_loop(merged));
    }
    horizon
}
