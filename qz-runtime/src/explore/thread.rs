//! All that qz keeps for a thread. The user's code reaches the running pass through it.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;

use super::pass::Pass;
use super::stack::{Extent, Stack};

/// A file, a line and a column.
pub(super) type PanicSite = (String, u32, u32);

pub(super) struct Thread {
    pub(super) pass: RefCell<Option<Box<Pass>>>,
    /// The large stack, while a pass runs on it.
    pub(super) stack: Cell<Option<Extent>>,
    /// Whether the current path is impossible, or the pass has stopped.
    pub(super) is_abandoned: Cell<bool>,
    /// Whether the unwinding in progress began outside the innermost `catching`.
    pub(super) is_sheltered: Cell<bool>,
    /// While values are being discarded, how many destructors have been skipped.
    pub(super) skipped: Cell<Option<u64>>,
    /// Whether panics are those of an explored path, and so silent.
    pub(super) is_exploring: Cell<bool>,
    pub(super) panicked_at: Cell<Option<PanicSite>>,
    /// How many comparisons have had a stand-in's answer on this path.
    pub(super) guesses: Cell<u64>,
}

/// What one pass leaves to the next, only to save making it again.
#[derive(Default)]
pub(super) struct Spare {
    pub(super) pass: Cell<Option<Box<Pass>>>,
    pub(super) stack: Cell<Option<Stack>>,
}

thread_local! {
    /// It owns nothing between passes. With no destructor, it costs no test at each access.
    static THREAD: ManuallyDrop<Thread> = const {
        ManuallyDrop::new(Thread {
            pass: RefCell::new(None),
            stack: Cell::new(None),
            is_abandoned: Cell::new(false),
            is_sheltered: Cell::new(false),
            skipped: Cell::new(None),
            is_exploring: Cell::new(false),
            panicked_at: Cell::new(None),
            guesses: Cell::new(0),
        })
    };
    pub(super) static SPARE: Spare = Spare::default();
}

#[inline]
pub(super) fn on_thread<R>(action: impl FnOnce(&Thread) -> R) -> R {
    THREAD.with(|thread| action(thread))
}

/// Calls `action` if an analysis is running on this thread.
#[inline]
pub(crate) fn if_running<R>(action: impl FnOnce(&mut Pass) -> R) -> Option<R> {
    on_thread(|thread| thread.pass.borrow_mut().as_deref_mut().map(action))
}

/// Calls `action` on the running analysis.
#[inline]
pub(crate) fn running<R>(action: impl FnOnce(&mut Pass) -> R) -> R {
    if_running(action).expect("an analysis is running")
}
