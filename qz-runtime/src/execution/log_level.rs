//! Whether the firmware logs, which neither its source nor its test tells.

use super::choose;
use super::engine::if_running;

/// Whether the arguments of a message are evaluated. An analysis covers both answers. Outside one,
/// nothing is logged.
#[track_caller]
pub fn is_logged() -> bool {
    if_running(|_| ()).is_some() && choose([false, true])
}
