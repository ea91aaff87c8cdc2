//! Runs a twin and its original on the same arguments.

use std::cell::{Cell, OnceCell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::arguments::{Arguments, Comparable, Pairing};
use super::pairs::Mirror;
use super::pairs::{Difference, Pairs};
use super::session::{self, Mismatch, Outermost};
use crate::explore::{Picker, Plan, Settings, discard, run_pass};
use crate::record::{AlarmKind, Limit};
use crate::semantics::Semantics;
use crate::twin::merge::{No, Yes};

/// The paths on which a twin may try to reach its original's values within the library's allowance.
const MOST_PATHS: u64 = 256;
const RESULT: &str = "the result";

impl Yes {
    /// Compares the call, if it is its turn. The caller keeps the result until it returns.
    pub fn compare<A: Comparable, O: Mirror<T>, T>(
        self,
        function: &'static str,
        call: Pairing<A, O, T>,
        original: impl Fn(&mut A::Originals) -> O,
        twin: impl Fn(&mut A::Twins) -> T,
    ) -> Option<Outermost> {
        let outermost = Outermost::enter();
        // An unwinding that has begun cannot be caught on either side.
        if !std::thread::panicking()
            && let Some(settings) = session::select(function)
            && let Ok(before) = catch_unwind(AssertUnwindSafe(|| call.arguments.originals()))
        {
            let mut both = Both::new(&call.arguments, before, &original, &twin);
            let verdict = judge(&both, settings);
            if let Some(Verdict { parts, difference }) = verdict {
                both.keeps_originals.update(|keeps| keeps || difference.is_some());
                session::conclude(parts, difference.map(|found| both.mismatch(function, found)));
            }
            both.release(function);
        }
        Some(outermost)
    }
}

impl No {
    /// Leaves the comparing to the calls inside this one.
    pub fn compare<A: Arguments, O, T>(
        self,
        _: &'static str,
        _: Pairing<A, O, T>,
        _: impl Fn(&mut A::Originals) -> O,
        _: impl Fn(&mut A::Twins) -> T,
    ) -> Option<Outermost> {
        None
    }
}

/// The two sides of a call, with their types hidden so that [`judge`] is compiled once.
trait Sides {
    /// Calls the twin on fresh copies. If it returns, and was meant to do as the original does, the
    /// outcome is given to `report`.
    fn try_twin(&self, report: &dyn Fn(Pairs));

    fn original_panics(&self) -> bool;
}

struct Verdict {
    parts: u64,
    difference: Option<Difference>,
}

/// `None` if the call shows nothing: it went through a model, or hit a limit.
fn judge(sides: &dyn Sides, mut settings: Settings) -> Option<Verdict> {
    let native = Plan { picker: Some(Picker::Zero), native: true, ..Plan::default() };
    let first = attempt(sides, &settings, native)?;
    if first.difference.is_none() {
        return Some(first);
    }
    // An optimised original may get other results from the maths library than the twin. So the twin
    // runs again with each such result widened by its allowance, and need only be able to agree.
    (settings.rules.model.semantics, settings.rules.foreign_library) = (Semantics::Float, true);
    settings.set_limit(Limit::Paths, MOST_PATHS);
    let widened = attempt(sides, &settings, Plan::default())?;
    Some(Verdict { difference: widened.difference.and(first.difference), ..first })
}

/// Runs the twin in a pass of its own. It agrees if it does on some path.
fn attempt(sides: &dyn Sides, settings: &Settings, plan: Plan) -> Option<Verdict> {
    let best: RefCell<Option<Verdict>> = RefCell::new(None);
    let agrees = || best.borrow().as_ref().is_some_and(|best| best.difference.is_none());
    let path = || {
        if !agrees() {
            sides.try_twin(&|pairs| {
                best.replace(Some(Verdict { parts: pairs.count, difference: pairs.difference }));
            });
        }
        None
    };
    session::expect_likeness();
    let record = run_pass(&path, settings, plan);
    if agrees() {
        return best.take();
    }
    if record.stop.is_some() || session::is_unlike_original() {
        return None;
    }
    let panic = record.alarms.iter().find(|alarm| alarm.kind() == AlarmKind::Panic);
    match panic {
        Some(_) if sides.original_panics() => Some(Verdict { parts: 1, difference: None }),
        Some(alarm) => best.take().or_else(|| {
            let twin = format!("a panic ({})", alarm.detail);
            Some(Verdict { parts: 1, difference: Some(ending("a value", &twin)) })
        }),
        None => best.take(),
    }
}

fn ending(original: &str, twin: &str) -> Difference {
    Difference { part: RESULT.to_owned(), original: original.to_owned(), twin: twin.to_owned() }
}

struct Both<'a, A: Comparable, O, T> {
    arguments: &'a A,
    original: &'a dyn Fn(&mut A::Originals) -> O,
    twin: &'a dyn Fn(&mut A::Twins) -> T,
    before: Option<A::Originals>,
    /// The original's arguments after its call, and its result unless it panicked.
    after: OnceCell<(A::Originals, Option<O>)>,
    /// Set if the copies must not be dropped, as the program never runs their destructors.
    keeps_originals: Cell<bool>,
    /// About how much memory they hold.
    bytes: Cell<usize>,
}

impl<'a, A: Comparable, O: Mirror<T>, T> Both<'a, A, O, T> {
    fn new(
        arguments: &'a A,
        before: A::Originals,
        original: &'a dyn Fn(&mut A::Originals) -> O,
        twin: &'a dyn Fn(&mut A::Twins) -> T,
    ) -> Self {
        let (before, after) = (Some(before), OnceCell::new());
        let (keeps_originals, bytes) = Default::default();
        let both = Both { arguments, original, twin, before, after, keeps_originals, bytes };
        both.take_note(&both.given(Pairs::default()));
        both
    }

    fn take_note(&self, pairs: &Pairs) {
        self.keeps_originals.update(|keeps| keeps || pairs.has_destructor);
        self.bytes.update(|bytes| bytes + pairs.bytes + size_of::<f64>() * pairs.count as usize);
    }

    fn before(&self) -> &A::Originals {
        self.before.as_ref().expect("they are released last")
    }

    /// Visits the arguments as they were passed.
    fn given(&self, mut pairs: Pairs) -> Pairs {
        self.arguments.visit_given(self.before(), &mut pairs);
        pairs
    }

    /// Calls the original only once, and only after the twin has shown that the call ends.
    fn after(&self) -> &(A::Originals, Option<O>) {
        self.after.get_or_init(|| {
            let mut originals = self.arguments.originals();
            let result = catch_unwind(AssertUnwindSafe(|| (self.original)(&mut originals)));
            self.keeps_originals.update(|keeps| keeps || result.is_err());
            (originals, result.ok())
        })
    }

    fn mismatch(&self, function: &'static str, difference: Difference) -> Mismatch {
        let Difference { part, original, twin } = difference;
        let arguments = self.given(Pairs::listing()).into_list();
        Mismatch { function, arguments, part, original, twin }
    }

    fn release(&mut self, function: &'static str) {
        if self.keeps_originals.get() {
            session::note_leak(function, self.bytes.get());
            std::mem::forget((self.before.take(), self.after.take()));
        }
    }
}

impl<A: Comparable, O: Mirror<T>, T> Sides for Both<'_, A, O, T> {
    fn try_twin(&self, report: &dyn Fn(Pairs)) {
        let mut twins = A::twins(self.before());
        let result = (self.twin)(&mut twins);
        if !session::is_unlike_original() {
            let mut pairs = Pairs::default();
            match self.after() {
                (originals, Some(expected)) => {
                    pairs.field(RESULT, expected, &result);
                    self.arguments.visit(originals, &twins, &mut pairs);
                }
                (_, None) => pairs.difference = Some(ending("a panic", "a value")),
            }
            self.take_note(&pairs);
            report(pairs);
        }
        discard((twins, result));
    }

    fn original_panics(&self) -> bool {
        self.after().1.is_none()
    }
}
