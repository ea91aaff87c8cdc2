//! One pass: the closure, run over every path.

use super::panics::survives;
use super::plan::Plan;
use super::settings::Settings;
use super::stack::{Stack, run_on};
use super::thread::{SPARE, on_thread, running};
use super::unwinding::{attempt, drive};
use crate::path::Value;
use crate::record::Record;

/// The user's closure, with its result as a value.
pub(crate) type Closure<'a> = dyn Fn() -> Option<Value> + Sync + 'a;

/// Runs `closure` over every path that the plan allows.
pub(crate) fn run_pass(
    closure: &dyn Fn() -> Option<Value>,
    settings: &Settings,
    plan: Plan,
) -> Record {
    struct LeaveStack;

    impl Drop for LeaveStack {
        fn drop(&mut self) {
            on_thread(|it| it.stack.set(None));
        }
    }

    if on_thread(|it| it.stack.get()).is_some() {
        return run_paths(closure, settings, plan);
    }
    let mut stack = SPARE.with(|spare| spare.stack.take()).or_else(Stack::reserve);
    let record = run_on(stack.as_mut(), |extent| {
        on_thread(|it| it.stack.set(Some(extent)));
        let _leave = LeaveStack;
        run_paths(closure, settings, plan)
    });
    SPARE.with(|spare| spare.stack.set(stack));
    record
}

fn run_paths(closure: &dyn Fn() -> Option<Value>, settings: &Settings, plan: Plan) -> Record {
    let mut pass = SPARE.with(|spare| spare.pass.take()).unwrap_or_default();
    pass.start(settings, plan);
    let outer = on_thread(|it| it.pass.replace(Some(pass)));

    let start = Default::default();
    let mut has_path = true;
    while has_path {
        let is_finished = survives(|| {
            drive(|pass| pass.begin_path(&start));
            let result = closure();
            attempt(|| {
                drive(|pass| {
                    result.map_or(Ok(()), |result| pass.output(None, result))?;
                    pass.meter.check_size(&pass.path)
                });
            });
        });
        has_path = running(|pass| {
            if is_finished {
                pass.recorder.finished_path();
            }
            pass.next_path()
        });
    }

    let mut pass = on_thread(|it| it.pass.replace(outer)).expect("the pass was installed");
    let record = pass.finish();
    if pass.path.is_modest() {
        SPARE.with(|spare| spare.pass.set(Some(pass)));
    }
    record
}
