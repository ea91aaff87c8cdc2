//! The analysis as a user drives it: bounds, verdicts, control loops, limits and mistakes.

#[macro_use]
mod checks;

mod bounds;
mod closed_loops;
mod coverage;
mod faults;
mod forever;
mod jumps;
mod keeping;
mod late;
mod limits;
mod loops;
mod messages;
mod mistakes;
mod pitfalls;
mod pointwise;
mod search;
mod systems;
mod textbook;
mod tolerances;
mod wrapping;
