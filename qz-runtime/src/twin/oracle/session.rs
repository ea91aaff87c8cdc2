//! Which calls of one concrete run are compared, and what came of it.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::explore::Settings;

/// This many calls of a function are compared, and then half as many for each doubling.
const DENSE_CALLS: u64 = 32;
/// Comparing ends once it has visited this many floats and integers.
const MOST_PARTS: u64 = 200_000;
/// A function whose copies cannot be dropped is compared until this many bytes of them have leaked.
const MOST_LEAKED: usize = 16 << 20;

static LEAKED: Mutex<BTreeMap<&'static str, usize>> = Mutex::new(BTreeMap::new());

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

struct Session {
    settings: Settings,
    /// How often each function has been called.
    counts: Vec<(&'static str, u64)>,
    parts: u64,
    found: Comparisons,
}

thread_local! {
    /// Apart from the session, as every call of a twin reads it.
    static IS_COMPARING: Cell<bool> = const { Cell::new(false) };
    static IS_UNLIKE: Cell<bool> = const { Cell::new(false) };
    static SESSION: RefCell<Option<Session>> = const { RefCell::new(None) };
}

/// Runs `pass`, which must be native, and compares the calls of twins that it makes on this thread.
pub(crate) fn comparing<R>(settings: &Settings, pass: impl FnOnce() -> R) -> (R, Comparisons) {
    let found = Comparisons::default();
    let session = Session { settings: *settings, counts: Vec::new(), parts: 0, found };
    let (outer, _restore) = (SESSION.replace(Some(session)), Outermost(IS_COMPARING.replace(true)));
    let result = pass();
    (result, SESSION.replace(outer).map(|session| session.found).unwrap_or_default())
}

/// Whether a twin that is entered now should offer itself for comparison.
#[inline]
pub fn is_comparing() -> bool {
    IS_COMPARING.get()
}

/// Notes that the running twin does on purpose what its original does not do on this machine.
#[inline]
pub fn unlike_original() {
    IS_UNLIKE.set(true);
}

/// Forgets the calls of [`unlike_original`] so far.
pub(super) fn expect_likeness() {
    IS_UNLIKE.set(false);
}

pub(super) fn is_unlike_original() -> bool {
    IS_UNLIKE.get()
}

/// Held for the length of a call that can be compared, so that the calls inside it are not.
pub struct Outermost(bool);

impl Outermost {
    pub(super) fn enter() -> Self {
        Outermost(IS_COMPARING.replace(false))
    }
}

impl Drop for Outermost {
    fn drop(&mut self) {
        IS_COMPARING.set(self.0);
    }
}

/// Counts a call of `function`. Returns the analysis's settings if this call is to be compared.
pub(super) fn select(function: &'static str) -> Option<Settings> {
    SESSION.with_borrow_mut(|session| {
        let Session { settings, counts, parts, found } = session.as_mut()?;
        let at = counts.iter().position(|&(name, _)| name == function).unwrap_or_else(|| {
            counts.push((function, 0));
            counts.len() - 1
        });
        counts[at].1 += 1;
        // An odd stride meets every phase of a period that is a power of two.
        let stride = counts[at].1.div_ceil(DENSE_CALLS).next_power_of_two() | 1;
        let is_due = counts[at].1.is_multiple_of(stride);
        let is_affordable =
            || *parts < MOST_PARTS && leaked().get(function).is_none_or(|&own| own < MOST_LEAKED);
        (is_due && found.mismatch.is_none() && is_affordable()).then_some(*settings)
    })
}

fn leaked() -> MutexGuard<'static, BTreeMap<&'static str, usize>> {
    LEAKED.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn note_leak(function: &'static str, bytes: usize) {
    *leaked().entry(function).or_default() += bytes;
}

/// Notes a call that was compared on this many parts.
pub(super) fn conclude(parts: u64, mismatch: Option<Mismatch>) {
    SESSION.with_borrow_mut(|session| {
        if let Some(session) = session {
            session.parts += parts;
            session.found = Comparisons { calls: session.found.calls + 1, mismatch };
        }
    });
}
