//! Why a pass ends early.

pub(super) use super::unwinding::abandon;
use super::{Limit, Place};

/// Why a pass is incomplete. Its ranges then bound nothing.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Stop {
    Limit {
        limit: Limit,
        value: u64,
        place: Place,
    },
    OutOfTime,
    /// The code asked a range for something that only a float has.
    Refused {
        what: String,
        place: Place,
    },
    /// The original may order the ties of an unstable sort otherwise than its twin.
    Ties(Place),
    /// A twin reads a part of a sequence's layout that the pass does not keep.
    LayoutRead(Place),
    /// A call that the model of `function` may be meant for has a generic receiver.
    ModelMissed {
        function: &'static str,
        place: Place,
    },
    /// `forever` found no invariant; `growing` names the state to blame.
    NoInvariant {
        growing: String,
        place: Place,
    },
    /// A mistake in the test itself, which the analysis reports by panicking.
    Misuse(String),
}
