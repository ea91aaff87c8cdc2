//! The macros that a body may call. Their arguments are code, which must be translated too.

mod context;
mod loggers;
mod messages;
mod standard;
mod wrappers;

pub(crate) use self::context::{MacroCalls, Parts, Walk};
