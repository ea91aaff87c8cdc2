//! Runs the user's closure: values, decisions, and the merging of paths.

mod alarm;
mod arena;
#[cfg(feature = "plots")]
mod detail;
mod draws;
mod engine;
mod expansion;
mod layout;
mod leads;
mod likeness;
mod log_level;
mod merge;
mod orders;
mod panics;
mod pass;
mod place;
mod primitives;
mod ranges;
mod record;
mod schedule;
mod settings;
mod stack;
mod stand_in;
mod state;
mod state_impls;
mod stop;
mod transfer;
mod unwinding;
mod value;

pub use alarm::{Alarm, AlarmKind};
#[cfg(feature = "plots")]
pub(crate) use detail::{DetailRequest, Enclosure, Source, Widest};
pub(crate) use draws::{Draw, DrawKey, DrawKind, Picker, Restrictions};
pub(crate) use layout::{Layout, LayoutSeen};
pub(crate) use leads::{Hint, Lead, Target};
pub(crate) use likeness::are_alike;
pub use log_level::{evaluate_message, is_logged};
pub use merge::{Call, Flow, Region, forever, simulate};
pub(crate) use merge::{Captures, MergedLoop, Merging, Profile, RepetitionTest, Unrepeated};
pub use panics::destructor;
pub(crate) use pass::{Closure, Plan, run_pass};
pub(crate) use place::{Place, locate, source_file};
pub(crate) use primitives::*;
pub use primitives::{assume, choose};
#[cfg(feature = "plots")]
pub(crate) use record::LATE;
pub(crate) use record::{Focus, Moment, Output, Record};
pub(crate) use settings::Settings;
pub use settings::{Domain, Limit};
pub use state::{Loader, Saver, State};
pub(crate) use stop::Stop;
pub(crate) use transfer::signed_ends;
pub(crate) use unwinding::{discard, without_destructors};
pub(crate) use value::{Handle, Value};
