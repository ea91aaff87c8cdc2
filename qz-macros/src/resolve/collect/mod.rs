//! Fills the index: from files, and from the items that are being expanded.

mod edges;
mod items;
mod macro_calls;
mod members;
mod scopes;
mod summaries;

pub(crate) use self::summaries::{
    inclusion_key, item_key, passing, paths_in, words_after_attributes,
};
