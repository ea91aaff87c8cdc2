//! Runs the user's closure over every path: decisions and their replay, merge points, and limits.
//!
//! A [`Pass`] is plain data, whose methods return `Abandoned` where a path ends early. The user's
//! code reaches it through the thread-local in `thread`, and is left by unwinding.

mod call;
mod cases;
mod decisions;
mod draws;
mod entry_points;
mod likeness;
mod log_level;
mod merge;
mod meter;
mod operations;
mod panics;
mod pass;
mod plan;
mod run;
mod schedule;
mod settings;
mod stack;
mod stand_in;
mod state;
#[cfg(test)]
mod tests;
mod thread;
mod unwinding;

pub use call::Call;
pub(crate) use draws::{Picker, Restrictions, StepDraw, StepDraws};
pub(crate) use entry_points::*;
pub use entry_points::{assume, choose};
pub(crate) use likeness::are_alike;
pub use log_level::{evaluate_message, is_logged};
pub(crate) use merge::{Boxes, Ending, Next, Side, Slack, StoredState};
pub use merge::{Flow, Region};
pub use panics::destructor;
pub(crate) use panics::explore;
pub(crate) use pass::Pass;
pub(crate) use plan::{Plan, RepetitionTest};
pub(crate) use run::{Closure, run_pass};
pub(crate) use settings::{Cases, Effort, Leaping, Settings};
pub(crate) use state::{Layout, LayoutSeen};
pub use state::{Loader, Saver, State};
pub(crate) use thread::{if_running, running};
pub(crate) use unwinding::{abandon, discard, drive, without_destructors};
