//! Control loops: a number of steps, or all of them.
//!
//! The search for an invariant sees the user's step only through a [`Stepper`](stepper::Stepper).

mod captures;
mod effects;
mod forever;
mod invariant;
mod outcome;
mod relations;
mod repetition;
mod simulate;
mod stepper;
mod surroundings;
mod system;
#[cfg(test)]
mod tests;

pub use forever::{forever, forever_keeping};
pub use simulate::simulate;
