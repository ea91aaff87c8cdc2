//! Leaving a path that does not go on, and what may run on the way out.
//!
//! The original never takes this exit, so nothing of the program may notice it: destructors of twins
//! are skipped, and a handler that catches it is left again at its first operation.

use std::any::Any;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::thread;

thread_local! {
    /// Whether the current path is impossible, or the pass has stopped.
    static IS_ABANDONED: Cell<bool> = const { Cell::new(false) };
    /// Whether the unwinding in progress began outside the innermost [`catching`].
    static IS_SHELTERED: Cell<bool> = const { Cell::new(false) };
    /// While values are being discarded, how many destructors have been skipped.
    static SKIPPED: Cell<Option<u64>> = const { Cell::new(None) };
}

pub(super) type Payload = Box<dyn Any + Send>;

/// The payload that leaves a path.
struct Abandoned;

/// Leaves the current path without running the panic hook.
pub(super) fn abandon() -> ! {
    IS_ABANDONED.set(true);
    note_unwinding();
    panic::resume_unwind(Box::new(Abandoned))
}

pub(super) fn note_unwinding() {
    IS_SHELTERED.set(false);
}

#[inline]
pub(super) fn is_abandoned() -> bool {
    IS_ABANDONED.get()
}

/// Whether this code runs in a destructor, from which a second unwinding would abort the process.
#[inline]
pub(super) fn is_unwinding() -> bool {
    thread::panicking() && !IS_SHELTERED.get()
}

/// Runs `code`, which may unwind even if the thread is doing so already.
pub(super) fn catching<R>(code: impl FnOnce() -> R) -> Result<R, Payload> {
    let outer = IS_SHELTERED.replace(thread::panicking());
    // A path's state is thrown away or restored before the next one starts.
    let outcome = panic::catch_unwind(AssertUnwindSafe(code));
    IS_SHELTERED.set(outer);
    outcome
}

/// Runs one path. `None` if it was abandoned, whatever happened after that.
pub(super) fn follow(path: impl FnOnce()) -> Option<Result<(), Payload>> {
    let outer = (IS_ABANDONED.replace(false), SKIPPED.take());
    let outcome = catching(path);
    SKIPPED.set(outer.1);
    (!IS_ABANDONED.replace(outer.0)).then_some(outcome)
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
    let skipped = SKIPPED.get();
    SKIPPED.set(skipped.map(|count| count + 1));
    skipped.is_some() || is_abandoned()
}

/// Runs `code`, in which the values that are dropped are the engine's copies and not the program's.
/// Returns how many destructors of twins that skipped.
pub(crate) fn without_destructors(code: impl FnOnce()) -> u64 {
    struct Restore(Option<u64>);

    impl Drop for Restore {
        fn drop(&mut self) {
            SKIPPED.set(self.0);
        }
    }

    let _outer = Restore(SKIPPED.replace(Some(0)));
    code();
    SKIPPED.get().unwrap_or(0)
}

/// Drops `value` without running the destructors of twins.
pub(crate) fn discard<T>(value: T) {
    if std::mem::needs_drop::<T>() {
        without_destructors(|| drop(value));
    }
}
