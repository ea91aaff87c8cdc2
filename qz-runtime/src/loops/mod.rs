//! Control loops: a number of steps, or all of them.
//!
//! The search for an invariant sees the user's step only through a [`Stepper`](stepper::Stepper).

mod captures;
mod forever;
mod invariant;
mod repetition;
mod simulate;
mod stepper;
mod system;
#[cfg(test)]
mod tests;

pub use forever::forever;
pub use simulate::simulate;
