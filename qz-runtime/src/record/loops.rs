//! What a pass notes of its loops, for the runs that check it.

use super::place::Place;

/// What the step of a loop holds besides its state.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Captures {
    Nothing,
    /// Plain data, or an atomic or a lock, which no trait tells from it.
    Shared,
    /// A `Cell` or a `RefCell`, or a trait object that may hide one.
    Cells,
}

/// A loop whose step was not run just once for each step, in order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MergedLoop {
    pub(crate) place: Place,
    pub(crate) captures: Captures,
    pub(crate) merging: Merging,
}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Merging {
    /// A replay left steps out.
    Skipped,
    /// A step ran on several paths.
    Repeated,
    /// Some steps stand for all.
    Endless,
}

/// A step that did two things from one state.
#[derive(Clone, Debug)]
pub(crate) struct Unrepeated {
    pub(crate) place: Place,
    /// How many steps the loop had taken.
    pub(crate) after: usize,
    /// What differed, and how, as in "`state.0` is 1.0 and then 2.0".
    pub(crate) difference: String,
}
