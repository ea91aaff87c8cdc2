//! Translates the names of types, traits and values to those of their twins.

mod bounds;
mod context;
mod float_methods;
mod types;
mod values;

pub(crate) use self::context::Paths;
pub(crate) use self::float_methods::Maths;
pub(crate) use self::values::Meaning;
