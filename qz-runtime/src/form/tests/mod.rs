//! Pointwise soundness: at a given value of the symbols, each result encloses the exact one.

mod arithmetic;
mod bounded;
pub(crate) mod exact;
mod public;
pub(crate) mod rewriting;
pub(crate) mod strategies;
mod sweeps;
mod tightness;
