//! A fixed number of steps of a control loop.

use super::{Flow, Region};
use crate::execution::State;
use crate::execution::engine::{Engine, if_running};

/// Runs `step` on `state`, `steps` times, and returns the final state.
///
/// Paths are merged after each step, and kept apart only by their discrete part: integers, `bool`s
/// and enum variants. Time per step and memory do not grow with the number of steps. The state is
/// any twin, or a tuple, array, `Vec` or `Option` of twins.
///
/// ```
/// use qz::{analyze, input, lift, simulate};
///
/// analyze(|| simulate(1000, lift(0.0), |y| *y = *y * 0.5 + input("e", -1.0..=1.0)))
///     .assert_within(-2.001..=2.001);
/// ```
#[track_caller]
pub fn simulate<S: State>(steps: usize, mut state: S, step: impl Fn(&mut S)) -> S {
    let is_outermost = if_running(|engine| engine.step.is_none()).unwrap_or(false);
    let _steps = is_outermost.then(|| EndSteps);
    let mut done = 0_usize;
    let mut region = Region::enter_bounded();
    while region.next::<()>(&mut [&mut done, &mut state]).is_none() {
        let flow = if done < steps {
            if is_outermost {
                if_running(|engine| engine.begin_step(done));
            }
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
    state
}

/// Ends the count of steps, even if a panic ends the loop.
struct EndSteps;

impl Drop for EndSteps {
    fn drop(&mut self) {
        if_running(|engine| engine.step = None);
    }
}

impl Engine {
    pub(super) fn begin_step(&mut self, step: usize) {
        self.step = Some(step);
        self.record.last_step = Some(step);
        if self.plan.listed_steps == Some(step) {
            self.context.counts.forget();
        }
    }
}
