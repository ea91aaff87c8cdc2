//! Leaving a path that does not go on, and what may run on the way out.
//!
//! The original never takes this exit, so nothing of the program may notice it: destructors of twins
//! are skipped, and a handler that catches it is left again at its first operation.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::thread;

use super::meter::Abandoned;
use super::pass::Pass;
use super::thread::{if_running, on_thread, running};

pub(super) type Payload = Box<dyn Any + Send>;

/// Leaves the current path without running the panic hook.
pub(crate) fn abandon() -> ! {
    on_thread(|it| it.is_abandoned.set(true));
    note_unwinding();
    panic::resume_unwind(Box::new(Abandoned))
}

/// Calls `action` on the running pass, and leaves the path if it does not go on.
#[inline]
pub(crate) fn drive<R>(action: impl FnOnce(&mut Pass) -> Result<R, Abandoned>) -> R {
    running(action).unwrap_or_else(|Abandoned| abandon())
}

/// The same, if an analysis is running.
#[inline]
pub(super) fn drive_if_running<R>(
    action: impl FnOnce(&mut Pass) -> Result<R, Abandoned>,
) -> Option<R> {
    Some(if_running(action)?.unwrap_or_else(|Abandoned| abandon()))
}

pub(super) fn note_unwinding() {
    on_thread(|it| it.is_sheltered.set(false));
}

#[inline]
pub(super) fn is_abandoned() -> bool {
    on_thread(|it| it.is_abandoned.get())
}

/// Whether this code runs in a destructor, from which a second unwinding would abort the process.
#[inline]
pub(super) fn is_unwinding() -> bool {
    thread::panicking() && !on_thread(|it| it.is_sheltered.get())
}

/// Runs `code`, which may unwind even if the thread is doing so already.
pub(super) fn catching<R>(code: impl FnOnce() -> R) -> Result<R, Payload> {
    let outer = on_thread(|it| it.is_sheltered.replace(thread::panicking()));
    // A path's state is thrown away or restored before the next one starts.
    let outcome = panic::catch_unwind(AssertUnwindSafe(code));
    on_thread(|it| it.is_sheltered.set(outer));
    outcome
}

/// Runs one path. `None` if it was abandoned, whatever happened after that.
pub(super) fn follow(path: impl FnOnce()) -> Option<Result<(), Payload>> {
    let outer = (on_thread(|it| it.is_abandoned.replace(false)), on_thread(|it| it.skipped.take()));
    let outcome = catching(path);
    on_thread(|it| it.skipped.set(outer.1));
    (!on_thread(|it| it.is_abandoned.replace(outer.0))).then_some(outcome)
}

/// Runs `action` of the engine for the user's code. `None` if the path is abandoned but cannot be
/// left, since a destructor is running.
#[inline]
pub(super) fn attempt<R>(action: impl FnOnce() -> R) -> Option<R> {
    if is_abandoned() || thread::panicking() {
        attempt_on_the_way_out(action)
    } else {
        Some(action())
    }
}

#[cold]
fn attempt_on_the_way_out<R>(action: impl FnOnce() -> R) -> Option<R> {
    match (is_abandoned(), is_unwinding()) {
        (true, true) => None,
        (true, false) => abandon(),
        (false, true) => match catching(action) {
            Ok(result) => Some(result),
            Err(_) if is_abandoned() => None,
            Err(payload) => panic::resume_unwind(payload),
        },
        (false, false) => Some(action()),
    }
}

/// Whether a twin's destructor is to be skipped here, in which case it is counted.
pub(super) fn skips_destructor() -> bool {
    let skipped = on_thread(|it| it.skipped.get());
    on_thread(|it| it.skipped.set(skipped.map(|count| count + 1)));
    skipped.is_some() || is_abandoned()
}

/// Runs `code`, in which the values that are dropped are the engine's copies and not the program's.
/// Returns how many destructors of twins that skipped.
pub(crate) fn without_destructors(code: impl FnOnce()) -> u64 {
    struct Restore(Option<u64>);

    impl Drop for Restore {
        fn drop(&mut self) {
            on_thread(|it| it.skipped.set(self.0));
        }
    }

    let _outer = Restore(on_thread(|it| it.skipped.replace(Some(0))));
    code();
    on_thread(|it| it.skipped.get()).unwrap_or(0)
}

/// Drops `value` without running the destructors of twins.
pub(crate) fn discard<T>(value: T) {
    if std::mem::needs_drop::<T>() {
        without_destructors(|| drop(value));
    }
}
