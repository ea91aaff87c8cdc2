//! The scalar that analysed code computes with, in place of `f32` and `f64`.
//!
//! Generic functions here are compiled in the user's crate, usually unoptimised, so they only
//! forward to [`precision::Native::apply`] and to the execution layer.

#[cfg(feature = "nalgebra")]
mod approximate;
mod classify;
mod convert;
mod evaluation;
mod generic;
mod generic_casts;
mod methods;
mod operators;
mod precision;
mod quad;
#[cfg(feature = "nalgebra")]
mod real_field;

pub use precision::Precision;
pub use quad::Quad;
