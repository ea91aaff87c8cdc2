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
    /// `forever` found no invariant.
    NoInvariant {
        obstacle: Obstacle,
        place: Place,
    },
    /// A mistake in the test itself, which the analysis reports by panicking.
    Misuse(String),
}

/// Why a loop has no invariant, as far as that is known.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Obstacle {
    /// The float of this name keeps growing.
    Growth(String),
    /// It has more than this many discrete states, or was still reaching new ones at that many.
    DiscreteStates(usize),
    /// Nothing was seen to grow.
    NoneFits,
    /// The user's invariant may not hold at the start, which is described here.
    NotAtStart(String),
    /// A step leaves the user's invariant.
    Left(Escape),
    /// The user's invariant could be neither proved nor broken, round the states described here.
    Undecided(String),
}

/// A state and inputs, described, from which a step leaves an invariant.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Escape {
    pub(crate) state: String,
    pub(crate) inputs: String,
    /// If not, it depends on a parameter, a choice or the maths library.
    pub(crate) is_certain: bool,
}
