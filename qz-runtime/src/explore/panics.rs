//! Catches the panics of explored paths, in silence. All other panics print as before.

use std::any::Any;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::panic;
use std::sync::Once;

use super::stand_in;
use super::thread::{on_thread, running};
use super::unwinding::{
    Payload, catching, discard, follow, is_abandoned, is_unwinding, note_unwinding,
    skips_destructor,
};
use crate::record::{Alarm, AlarmKind, source_file};

fn install_hook() {
    static INSTALL: Once = Once::new();
    // The hook cannot be changed while this thread is panicking.
    if !INSTALL.is_completed() && !std::thread::panicking() {
        INSTALL.call_once(|| {
            let previous = panic::take_hook();
            panic::set_hook(Box::new(move |info| {
                if on_thread(|it| it.is_exploring.get()) {
                    note_unwinding();
                    let place = info.location();
                    let site =
                        place.map(|at| (source_file(at.file()).to_owned(), at.line(), at.column()));
                    on_thread(|it| it.panicked_at.set(site));
                } else {
                    previous(info);
                }
            }));
        });
    }
}

/// A panic of the analysed code.
pub(crate) struct Panic {
    payload: Payload,
    alarm: Alarm,
}

impl Panic {
    fn caught(payload: Payload) -> Self {
        running(|pass| {
            let operands = pass.last_decision.as_ref().map_or(&[][..], |ranges| ranges);
            let mut alarm =
                Alarm::new(AlarmKind::Panic, pass.meter.place, text(&*payload), operands);
            alarm.operands.retain(|range| !range.is_empty());
            if let Some(place) = on_thread(|it| it.panicked_at.take()) {
                (alarm.file, alarm.line, alarm.column) = place;
            }
            Panic { payload, alarm }
        })
    }

    /// A digest of where it was raised.
    pub(crate) fn site(&self) -> u64 {
        let Alarm { file, line, column, .. } = &self.alarm;
        BuildHasherDefault::<DefaultHasher>::default().hash_one((file, line, column))
    }

    /// Goes on unwinding, as if it had not been caught.
    pub(crate) fn resume(self) -> ! {
        let Alarm { file, line, column, .. } = self.alarm;
        on_thread(|it| it.panicked_at.set(Some((file, line, column))));
        note_unwinding();
        panic::resume_unwind(self.payload)
    }

    /// Ends the unwinding, and drops the payload.
    pub(crate) fn dismiss(self) {
        discard(self.payload);
    }

    fn record(self) {
        running(|pass| pass.recorder.alarm(self.alarm, &pass.path, &[]));
        discard(self.payload);
    }
}

/// Runs one path of the running analysis. `None` if it was abandoned.
pub(crate) fn explore(path: impl FnOnce()) -> Option<Result<(), Panic>> {
    install_hook();
    stand_in::begin_path();
    let outer =
        (on_thread(|it| it.is_exploring.replace(true)), on_thread(|it| it.panicked_at.take()));
    let outcome = follow(path).map(|outcome| outcome.map_err(Panic::caught));
    on_thread(|it| it.is_exploring.set(outer.0));
    on_thread(|it| it.panicked_at.set(outer.1));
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
    if !is_unwinding() || !on_thread(|it| it.is_exploring.get()) {
        return body();
    }
    // A second panic would abort the original. Here it is one more alarm.
    let first = (on_thread(|it| it.panicked_at.take()), running(|pass| pass.last_decision));
    if let Err(payload) = catching(body)
        && !is_abandoned()
    {
        Panic::caught(payload).record();
    }
    on_thread(|it| it.panicked_at.set(first.0));
    running(|pass| pass.last_decision = first.1);
}

fn text(payload: &(dyn Any + Send)) -> &str {
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    owned.or(payload.downcast_ref::<&str>().copied()).unwrap_or("a panic with no message")
}
