//! Merging paths. There is one mechanism: run code over every path from a state, group the
//! outcomes by their discrete part, and join the floats in each group.

mod boxes;
mod call;
mod captures;
mod exploration;
mod forever;
mod groups;
mod invariant;
mod join;
mod profiles;
mod region;
mod repetition;
mod simulate;
mod snapshot;
mod stepper;
mod watch;

pub use call::Call;
pub(crate) use captures::{Captures, MergedLoop, Merging};
pub(super) use exploration::{Exploration, OpenRegion};
pub use forever::forever;
pub(crate) use profiles::Profile;
pub use region::{Flow, Region};
pub(crate) use repetition::{RepetitionTest, Unrepeated};
pub use simulate::simulate;
