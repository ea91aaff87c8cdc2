//! All that a bound for all time rests on. Each verifier takes a candidate from anywhere, and gives a
//! [`Tail`] only if it holds.

pub(super) mod inductive;
pub(super) mod linear;
pub(super) mod returning;
mod tail;
mod unrolling;

pub(super) use tail::Tail;
pub(in crate::loops) use unrolling::Ends;
pub(super) use unrolling::{Front, Unrolling};
