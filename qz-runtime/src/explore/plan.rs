//! What one pass of an analysis is to do.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Instant;

use super::draws::{Picker, Restrictions};
use crate::interval::Interval;
use crate::record::{Focus, Observer, Place, Profile};

#[derive(Clone, Default)]
pub(crate) struct Plan {
    pub(crate) restrictions: Restrictions,
    /// Gives every draw a single value.
    pub(crate) picker: Option<Picker>,
    /// With a picker: computes as the compiled code does, whatever the semantics.
    pub(crate) native: bool,
    /// Makes `forever` run exactly this many steps. Such a pass proves nothing.
    pub(crate) horizon: Option<usize>,
    /// With a picker: from this step on, the draws of a name share one entry of the record.
    pub(crate) listed_steps: Option<usize>,
    pub(crate) repetition_test: Option<RepetitionTest>,
    /// Stops once the record's `layout_surplus` exceeds this.
    pub(crate) most_layout_surplus: Option<u64>,
    /// Gives up on a loop that stalls or has this many undecided exits. A pass over all inputs
    /// widens the loop then, and any other stops.
    pub(crate) patience: Option<u64>,
    pub(crate) focus: Option<Focus>,
    pub(crate) claim: Option<Interval>,
    /// A range for the focus that would be tight enough, so that an invariant need be no tighter.
    pub(crate) aim: Option<Interval>,
    pub(crate) wants_leads: bool,
    pub(crate) wants_profiles: bool,
    /// How many programs of each kind the pass may solve.
    pub(crate) linear_programs: u32,
    pub(crate) semidefinite_programs: u32,
    pub(crate) deadline: Option<Instant>,
    pub(crate) observer: Option<Rc<RefCell<dyn Observer>>>,
}

/// Turns a native run into a test of the loop at `place`, for at most `steps` steps.
#[derive(Clone, Debug)]
pub(crate) struct RepetitionTest {
    pub(crate) place: Place,
    pub(crate) steps: usize,
    /// If there are any, the test is a tour of these.
    pub(crate) profiles: Vec<Profile>,
}
