//! Whether the firmware logs, which neither its source nor its test tells.

use std::panic;

use super::entry_points::choose;
use super::thread::if_running;
use super::unwinding::{Payload, catching, discard, is_abandoned, note_unwinding};

/// Whether the arguments of a message are evaluated. An analysis covers both answers. Outside one,
/// nothing is logged.
#[track_caller]
pub fn is_logged() -> bool {
    if_running(|_| ()).is_some() && choose([false, true])
}

/// Evaluates the `arguments` of a message, which change nothing. So it matters whether it is logged
/// only on a path where they panic. There, `on_panic` is called before that is chosen.
#[track_caller]
pub fn evaluate_message(arguments: impl FnOnce(), on_panic: fn()) {
    if let Err(payload) = catching(arguments) {
        on_panic();
        raise_if_logged(payload);
    }
}

#[track_caller]
fn raise_if_logged(payload: Payload) {
    // The alarm names the decision that has led to the panic.
    let decision = if_running(|pass| pass.last_decision).flatten();
    if is_abandoned() || is_logged() {
        if_running(|pass| pass.last_decision = decision);
        note_unwinding();
        panic::resume_unwind(payload);
    }
    discard(payload);
}
