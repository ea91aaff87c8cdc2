//! The source's own `macro_rules`, which its user cannot write out.
//!
//! They are expanded as the source is read, since their scope follows the order of its text. A
//! function that is written in the source keeps its calls, and only its twin gets their expansions.

mod arguments;
mod bodies;
mod captures;
mod expansion;
mod hygiene;
mod marks;
mod scope;

pub(super) use self::bodies::Bodies;
pub(super) use self::expansion::Expander;
pub(super) use self::hygiene::keep_variables_apart;
pub(crate) use self::marks::{holds_unexpanded, is_unexpanded};
pub(super) use self::scope::Macros;
