//! Fills the index: from files, and from the items that are being expanded.

mod edges;
mod items;
mod macro_calls;
mod members;
mod scopes;
mod summaries;

pub(crate) use self::summaries::{item_key, passing, paths_in};
