//! Merging paths. There is one mechanism: run code over every path from a state, group the
//! outcomes by their discrete part, and join the floats in each group.

mod allowance;
mod apart;
mod boxes;
mod exploration;
mod groups;
mod region;
mod resizing;
mod rounds;
mod stored;
mod watch;

pub(crate) use boxes::{Boxes, Side};
pub(super) use exploration::{Exploration, OpenRegion};
pub use region::{Flow, Region};
pub(crate) use resizing::Slack;
pub(crate) use rounds::{Ending, Next};
pub(crate) use stored::StoredState;
