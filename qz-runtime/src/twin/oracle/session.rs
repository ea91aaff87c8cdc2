//! Which calls of one concrete run are compared, and what came of it.

use std::cell::RefCell;

use crate::execution::Settings;

/// A call on which a twin and its original disagree.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mismatch {
    pub(crate) function: &'static str,
    /// As in `x = 0.5, self.gain = 2.0`.
    pub(crate) arguments: String,
    /// What differs: `the result`, or a part of it or of an argument.
    pub(crate) part: String,
    pub(crate) original: String,
    pub(crate) twin: String,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Comparisons {
    pub(crate) calls: u64,
    /// The first, after which no more calls are compared.
    pub(crate) mismatch: Option<Mismatch>,
}

thread_local! {
    static SESSION: RefCell<Option<Comparisons>> = const { RefCell::new(None) };
}

/// Runs `pass`, which must be native, and compares the calls of twins that it makes on this thread.
pub(crate) fn comparing<R>(_: &Settings, pass: impl FnOnce() -> R) -> (R, Comparisons) {
    let outer = SESSION.replace(Some(Comparisons::default()));
    let result = pass();
    (result, SESSION.replace(outer).unwrap_or_default())
}
