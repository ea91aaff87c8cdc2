//! The source's own `macro_rules`, which its user cannot write out.
//!
//! They are expanded as the source is read, since their scope follows the order of its text. A
//! function that is written in the source keeps its calls, and only its twin gets their expansions.

mod arguments;
mod bodies;
mod expansion;
mod format_strings;
mod marks;
mod scope;

pub(crate) use self::arguments::visit_arguments;
pub(crate) use self::bodies::{Bodies, attached_body};
pub(crate) use self::expansion::Expander;
pub(crate) use self::format_strings::rename_captures;
pub(crate) use self::marks::{Context, Marks, holds_unexpanded, is_unexpanded, mark_of};
pub(crate) use self::scope::Macros;
