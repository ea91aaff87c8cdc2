//! The original as the oracle: calls of twins in a concrete run are held against their originals.
//!
//! A twin that is entered while [`is_comparing`] turns its arguments back into the original's types.
//! Both functions then run on copies, so the call itself goes on undisturbed.

mod arguments;
mod judge;
mod mirror;
mod pairs;
mod session;

pub use arguments::{Pairing, Type};
pub use pairs::{Mirror, Pairs};
pub(crate) use session::{Comparisons, Mismatch, comparing};
pub use session::{is_comparing, unlike_original};
