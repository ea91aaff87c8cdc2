//! The third stage: what qz refuses, and the advice that it gives. Nothing here writes a twin.
//!
//! An item's arguments and its place are checked before it is expanded. The rest is checked as the
//! expansion comes to it, since only that finds the code in a macro's arguments and passes over what
//! a `cfg` or a model leaves out.

mod errors;
mod expressions;
mod items;
mod models;
mod placement;
mod types;
mod validator;
mod values;

pub(crate) use self::errors::Errors;
pub(crate) use self::expressions::PatternPlace;
pub(crate) use self::items::UNSEEN_MEMBERS;
pub(crate) use self::models::{ModelUses, idle_message};
pub(crate) use self::placement::{inclusion_arguments, outside_impls};
pub(crate) use self::validator::Validator;
pub(crate) use self::values::float_method_message;
