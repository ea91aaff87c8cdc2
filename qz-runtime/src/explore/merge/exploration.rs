//! The progress of one region, in rounds: every path from every state of a round gives the states
//! of the next, and the region's outcomes.

use std::mem::replace;

use super::allowance::Allowance;
use super::groups::Groups;
use super::stored::StoredState;
use super::watch::Watch;
use crate::explore::draws::Counts;
use crate::explore::schedule::{Resumable, Schedule};
use crate::path::Mark;
use crate::record::Place;

#[derive(Debug)]
pub(super) enum Phase {
    /// Exploring from the state in which the region was entered.
    First,
    /// Exploring from the last of these states.
    Round(Vec<StoredState>),
    /// The path goes on from the last of these outcomes.
    Over(Vec<StoredState>),
}

#[derive(Debug)]
pub(in crate::explore) struct Exploration {
    pub(super) place: Place,
    pub(super) phase: Phase,
    /// The decisions of the current run. While the region is open, those of the code around it.
    pub(super) schedule: Schedule<Exploration>,
    /// How many iterations led to this round's states, and to the next round's.
    pub(super) iterations: u64,
    pub(super) next_iterations: u64,
    pub(super) repeating: Groups,
    pub(super) leaving: Groups,
    pub(super) has_alternatives: bool,
    pub(super) watch: Watch,
    /// Present in a counted loop.
    pub(super) allowance: Option<Allowance>,
    /// Whether a region inside has kept outcomes apart, which this one is not to undo.
    pub(super) passes_on: bool,
}

impl Exploration {
    pub(super) fn new(place: Place) -> Self {
        Exploration {
            place,
            phase: Phase::First,
            schedule: Schedule::default(),
            iterations: 0,
            next_iterations: 0,
            repeating: Groups::default(),
            leaving: Groups::default(),
            has_alternatives: false,
            watch: Watch::default(),
            allowance: None,
            passes_on: false,
        }
    }

    pub(super) fn groups(&mut self, repeats: bool) -> &mut Groups {
        if repeats { &mut self.repeating } else { &mut self.leaving }
    }
}

impl Resumable for Exploration {
    fn place(&self) -> Place {
        self.place
    }

    fn has_alternatives(&self) -> bool {
        self.has_alternatives
    }

    /// Paths that leave a loop early do not: a long loop may have one at every iteration.
    fn multiplies_paths(&self) -> bool {
        self.iterations == 0 || matches!(self.phase, Phase::Over(_))
    }

    fn advance(&mut self) -> bool {
        if let Phase::Over(outcomes) = &mut self.phase {
            outcomes.pop();
            return !outcomes.is_empty();
        }
        // The run left early, by `return` for instance, which for a loop is an exit like any other.
        self.watch.has_left = true;
        self.schedule.advance()
            || self.phase.finish_state()
            || !(self.repeating.is_empty() && self.leaving.is_empty())
    }
}

impl Phase {
    /// Drops the current state of a round, and says whether the round has another.
    pub(super) fn finish_state(&mut self) -> bool {
        let mut states = match replace(self, Phase::First) {
            Phase::Round(states) => states,
            _ => Vec::new(),
        };
        states.pop();
        let has_more = !states.is_empty();
        *self = Phase::Round(states);
        has_more
    }
}

/// A region that the current path is inside.
#[derive(Debug)]
pub(in crate::explore) struct OpenRegion {
    pub(super) exploration: Exploration,
    /// The path and its counts of draws, as the region found them.
    pub(super) entry: Mark,
    pub(super) counts: Counts,
    pub(super) ordinal: u64,
    pub(super) is_resumed: bool,
    /// The number of nodes and the next symbol when the current run began.
    pub(super) run_start: (u32, u32),
}
