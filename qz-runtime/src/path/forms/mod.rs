//! The form part of a value: how it depends on the noise symbols.

mod bounds;
mod guard;
mod join;
mod operation;
mod recipe;
mod reduction;
mod symbols;
mod worth;

pub(super) use join::common_frame;
pub(crate) use recipe::is_linear;
pub(super) use recipe::{is_piecewise, recipe};
pub(super) use symbols::{Context, Forms};
pub(super) use worth::{is_hopeless, is_useless};
