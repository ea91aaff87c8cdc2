//! Catches the panics of explored paths, in silence. All other panics print as before.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::panic;
use std::sync::Once;

use super::engine::running;
use super::unwinding::{
    Payload, catching, discard, follow, is_abandoned, is_unwinding, note_unwinding,
    skips_destructor,
};
use super::{Alarm, AlarmKind, source_file, stand_in};

thread_local! {
    static EXPLORING: Cell<bool> = const { Cell::new(false) };
    static PANICKED_AT: RefCell<Option<(String, u32, u32)>> = const { RefCell::new(None) };
}

fn install_hook() {
    static INSTALL: Once = Once::new();
    // The hook cannot be changed while this thread is panicking.
    if !INSTALL.is_completed() && !std::thread::panicking() {
        INSTALL.call_once(|| {
            let previous = panic::take_hook();
            panic::set_hook(Box::new(move |info| {
                if EXPLORING.get() {
                    note_unwinding();
                    let place = info.location();
                    PANICKED_AT.set(
                        place.map(|at| (source_file(at.file()).to_owned(), at.line(), at.column())),
                    );
                } else {
                    previous(info);
                }
            }));
        });
    }
}

/// A panic of the analysed code.
pub(super) struct Panic {
    payload: Payload,
    alarm: Alarm,
}

impl Panic {
    fn caught(payload: Payload) -> Self {
        running(|engine| {
            let operands = engine.last_decision.as_ref().map_or(&[][..], |ranges| ranges);
            let mut alarm = Alarm::new(AlarmKind::Panic, engine.place, text(&*payload), operands);
            alarm.operands.retain(|range| !range.is_empty());
            if let Some(place) = PANICKED_AT.take() {
                (alarm.file, alarm.line, alarm.column) = place;
            }
            Panic { payload, alarm }
        })
    }

    /// A digest of where it was raised.
    pub(super) fn site(&self) -> u64 {
        let Alarm { file, line, column, .. } = &self.alarm;
        BuildHasherDefault::<DefaultHasher>::default().hash_one((file, line, column))
    }

    /// Goes on unwinding, as if it had not been caught.
    pub(super) fn resume(self) -> ! {
        let Alarm { file, line, column, .. } = self.alarm;
        PANICKED_AT.set(Some((file, line, column)));
        note_unwinding();
        panic::resume_unwind(self.payload)
    }

    /// Ends the unwinding, and drops the payload.
    pub(super) fn dismiss(self) {
        discard(self.payload);
    }

    fn record(self) {
        running(|engine| engine.record_alarm(self.alarm, &[]));
        discard(self.payload);
    }
}

/// Runs one path of the running analysis. `None` if it was abandoned.
pub(super) fn explore(path: impl FnOnce()) -> Option<Result<(), Panic>> {
    install_hook();
    stand_in::begin_path();
    let outer = (EXPLORING.replace(true), PANICKED_AT.take());
    let outcome = follow(path).map(|outcome| outcome.map_err(Panic::caught));
    EXPLORING.set(outer.0);
    PANICKED_AT.set(outer.1);
    outcome
}

/// The same, where a panic becomes an alarm. True if the path reached its end.
pub(super) fn survives(path: impl FnOnce()) -> bool {
    explore(path).is_some_and(|outcome| outcome.map_err(Panic::record).is_ok())
}

/// Runs the body of a twin's destructor, where the original would run its own.
pub fn destructor(body: impl FnOnce()) {
    if skips_destructor() {
        return;
    }
    if !is_unwinding() || !EXPLORING.get() {
        return body();
    }
    // A second panic would abort the original. Here it is one more alarm.
    let first = (PANICKED_AT.take(), running(|engine| engine.last_decision));
    if let Err(payload) = catching(body)
        && !is_abandoned()
    {
        Panic::caught(payload).record();
    }
    PANICKED_AT.set(first.0);
    running(|engine| engine.last_decision = first.1);
}

fn text(payload: &(dyn Any + Send)) -> &str {
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    owned.or(payload.downcast_ref::<&str>().copied()).unwrap_or("a panic with no message")
}
