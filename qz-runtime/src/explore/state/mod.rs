//! Program state, flattened so that paths can be compared, joined and restored.

mod layout;
mod saver;
mod std_types;
mod traits;

pub(super) use layout::surplus;
pub(crate) use layout::{Layout, LayoutSeen};
pub use saver::Saver;
pub use traits::{Loader, State};
