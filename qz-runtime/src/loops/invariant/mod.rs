//! Bounds for all time. A *proposer* guesses an invariant, and only a *verifier* can accept it.

mod propose;
mod strategy;
mod verify;

pub(super) use strategy::{Job, cover};
pub(super) use verify::Ends;
