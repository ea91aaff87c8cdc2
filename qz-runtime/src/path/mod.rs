//! What one path through the program knows of its values.
//!
//! That knowledge is a product of parts. Each has its own rule for an operation, a guard and a join:
//!
//! | Part | Knows |
//! |---|---|
//! | [`range`] | The floats that a value may be |
//! | [`forms`] | How it depends on the noise symbols, and so on other values |
//! | [`facts`] | What holds exactly, where forms know it only up to rounding |
//!
//! [`Path`] applies the rules together, and lets each part sharpen the others. It decides nothing
//! and records nothing: an operation returns its value and its fault, and a test that could go
//! either way returns a [`Question`].

mod arena;
mod casts;
mod corners;
mod facts;
mod forms;
mod guard;
mod join;
mod jumps;
mod knowledge;
mod linear_laws;
mod operate;
mod points;
mod questions;
mod range;
mod rules;
mod snapshot;
mod solvers;
mod state;
#[cfg(test)]
mod tests;
mod value;

pub(crate) use casts::Cast;
pub(crate) use forms::is_linear;
pub(crate) use jumps::Jumps;
pub(crate) use linear_laws::{constraints_of, exact_sum, in_frame_of, solve_for};
pub(crate) use operate::Outcome;
pub(crate) use points::FewFloats;
pub(crate) use questions::{Answer, Question, digest, holds};
pub(crate) use range::{Impossible, hull, is_impossible, restrict};
pub use rules::Domain;
pub(crate) use rules::Rules;
pub(crate) use snapshot::{Entry, Snapshot};
pub(crate) use solvers::{Solvers, is_past};
pub(crate) use state::{Mark, Path};
pub(crate) use value::{Handle, Operand, Value};
