//! What a pass finds: outputs, alarms, and hints for the search and the pictures.
//!
//! All of it goes through a [`Recorder`], which reads paths and never changes one.

mod alarm;
mod draw;
mod log;
mod loops;
mod observer;
mod output;
mod place;
mod profiles;
mod recorder;
mod results;
mod search_hints;
mod stop;
#[cfg(test)]
mod tests;

pub use alarm::{Alarm, AlarmKind};
pub(crate) use draw::{Draw, DrawKey, DrawKind};
pub(crate) use log::Log;
pub(crate) use loops::{Captures, MergedLoop, Merging, Unrepeated};
pub(crate) use observer::{Maker, Observer};
pub(crate) use output::{Focus, LATE, Output};
pub(crate) use place::{Place, locate, source_file};
pub(crate) use profiles::Profile;
pub(crate) use recorder::{Interest, Recorder};
pub(crate) use results::{Moment, Record};
pub(crate) use search_hints::{Hint, Lead, Target};
pub use stop::Limit;
pub(crate) use stop::{Escape, Obstacle, Stop};
