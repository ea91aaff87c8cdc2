//! What the maths libraries and the optimiser do to a program. Run it with `--release` too: only
//! then are the originals rewritten and folded.

mod checks;
mod libm_crate;
mod near_constants;
mod optimiser;
mod random_points;
mod single_floats;
