//! The original as the oracle: calls of twins in a concrete run are held against their originals.

mod session;

pub(crate) use session::{Comparisons, Mismatch, comparing};
