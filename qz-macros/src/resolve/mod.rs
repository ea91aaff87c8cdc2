//! The second stage: what the names in an item mean.
//!
//! A macro sees one item and no types, but `Fir::new(..)` needs one translation if `Fir` is
//! annotated and another if it is `Vec`. So an [`Index`] holds what the crate and its dependencies
//! declare, read from their source, and a [`Resolver`] asks it from one place in the code. The index
//! can be wrong, so each twin also has the compiler confirm what was taken from it.

mod call_site;
mod cells;
mod collect;
mod editor;
mod float_methods;
mod in_scope;
mod included;
mod index;
mod lookup;
mod macro_names;
mod macro_order;
mod models;
mod patterns;
mod reachability;
mod records;
mod resolver;
mod respelling;
mod spelling;
mod traits;
mod types;

pub(crate) use self::call_site::{CallSite, Compilation};
pub(crate) use self::collect::{inclusion_key, item_key, passing, paths_in};
pub(crate) use self::editor::Editor;
pub(crate) use self::float_methods::Supplier;
pub(crate) use self::included::{Rerooter, keep_variables_apart};
pub(crate) use self::index::Index;
pub(crate) use self::lookup::Target;
pub(crate) use self::reachability::Reached;
pub(crate) use self::records::{DefId, Kind, Namespace, Passing, ScopeId};
pub(crate) use self::resolver::{Position, Resolver};
pub(crate) use self::respelling::name_arguments;
pub(crate) use self::types::field_key;
