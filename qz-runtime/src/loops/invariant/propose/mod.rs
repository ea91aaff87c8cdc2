//! Guesses at invariants. No bound rests on anything here: a wrong guess costs only time.

pub(super) mod balls;
mod cells;
pub(super) mod closed_form;
mod dependence;
mod fit;
pub(super) mod keeping;
pub(super) mod laws;
mod limits;
mod points;
pub(super) mod returning;
mod settling;
pub(super) mod spheres;
pub(super) mod survey;
