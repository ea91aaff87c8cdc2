//! Tries to catch the analysis in a wrong answer, with native execution as the judge.
//!
//! `docs/soundness.md` describes the long mode.

mod check;
#[rustfmt::skip]
mod compiled;
mod exhaustive;
mod generate;
mod interpret;
mod linear;
mod machines;
mod number;
mod places;
mod print;
mod program;
mod random;
mod regressions;
mod shrink;
mod source;
mod systems;

/// A whole number from the environment.
fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect("a whole number"))
}
