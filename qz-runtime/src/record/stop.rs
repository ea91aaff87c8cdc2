//! Why a pass ends early.

use super::place::Place;

/// A limit on one pass, for [`Analysis::limit`](crate::Analysis::limit). A pass that exceeds one
/// stops at once and proves nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// Paths from one merge point to the next. Default 200,000.
    Paths,
    /// Iterations of one loop, other than [`simulate`](crate::simulate). Default 1,000,000.
    Iterations,
    /// Undecided comparisons on one path; and undecided exits of one loop, after which the loop is
    /// widened and raises [`AlarmKind::EndlessLoop`](crate::AlarmKind). Default 10,000.
    UndecidedIterations,
    /// Discrete states that a loop keeps apart from one iteration to the next. Default 1,024.
    States,
    /// Integers that one cast or [`choose`](crate::choose) can give, and discrete outcomes of one
    /// merge point. Default 131,072.
    Values,
    /// Nested calls of twins, which may also use only a share of the stack. Default 1,000.
    Depth,
    /// Operations and comparisons, over all paths. Default 20,000,000.
    Operations,
    /// Bytes of values held between two merge points, and in the outcomes of one. Default 1 GiB.
    Memory,
}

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
