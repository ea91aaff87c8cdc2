//! The last stage: writes twins. `items` uses `body`, and both use `paths`.
//!
//! Each job has a context of its own. It reads through a [`Resolver`](crate::resolve::Resolver), and
//! leaves in the [`Notes`] whatever does not go into its twin.

mod body;
mod confirmations;
mod deferred_errors;
mod items;
mod lints;
mod notes;
mod outlines;
mod paths;
mod spill;

pub(crate) use self::items::Items;
pub(crate) use self::lints::twin_attributes;
pub(crate) use self::notes::Notes;
pub(crate) use self::outlines::outline_originals;
pub(crate) use self::spill::spill_originals;
