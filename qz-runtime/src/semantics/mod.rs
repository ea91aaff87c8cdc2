//! What each operation of the program means: its rounding, and its infinities and NaNs.

mod arithmetic;
mod constants;
mod enclose;
mod floats;
mod format;
mod fused;
mod library;
mod model;
mod operation;
mod piecewise;
mod power;
mod rounding;
#[cfg(test)]
mod tests;

pub(crate) use constants::{host_function, in_any_build, is_open, signed_zero};
pub(crate) use floats::Floats;
pub use format::Format;
pub use model::Semantics;
pub(crate) use model::{Enclosure, Fault, Model};
pub(crate) use operation::{Comparison, Operation};
