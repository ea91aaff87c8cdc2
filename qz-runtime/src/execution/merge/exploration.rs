//! The progress of one region, in rounds: every path from every state of a round gives the states
//! of the next, and the region's outcomes.
//!
//! A *run* starts from a state and follows one path. It goes on through iterations for as long as
//! nothing has forked, so straight-line loops copy their state only now and then, to free the arena.

use std::mem::{replace, take};

use super::groups::Groups;
use super::snapshot::Snapshot;
use super::watch::Watch;
use crate::execution::engine::{Engine, Mark};
use crate::execution::schedule::{Schedule, unrepeatable};
use crate::execution::state::Saver;
use crate::execution::stop::abandon;
use crate::execution::{Limit, Place, Stop, layout};
use crate::zonotope::reduce_order;

/// A run that has not forked ends after making this many values, plus two for each in the state.
const VALUES_PER_RUN: usize = 96;

#[derive(Debug)]
enum Phase {
    /// Exploring from the state in which the region was entered.
    First,
    /// Exploring from the last of these states.
    Round(Vec<Snapshot>),
    /// The path goes on from the last of these outcomes.
    Over(Vec<Snapshot>),
}

/// What a region keeps between the paths of the code around it.
#[derive(Debug)]
pub(in crate::execution) struct Exploration {
    pub(in crate::execution) place: Place,
    phase: Phase,
    /// The decisions of the current run. While the region is open, those of the code around it.
    schedule: Schedule,
    /// How many iterations led to this round's states, and to the next round's.
    iterations: u64,
    next_iterations: u64,
    repeating: Groups,
    leaving: Groups,
    has_alternatives: bool,
    pub(super) watch: Watch,
}

impl Exploration {
    pub(in crate::execution) fn has_alternatives(&self) -> bool {
        self.has_alternatives
    }

    /// Whether the path after `advance` counts against the limit. Those that leave a loop early do
    /// not: a long loop may have one at every iteration.
    pub(in crate::execution) fn multiplies_paths(&self) -> bool {
        self.iterations == 0 || matches!(self.phase, Phase::Over(_))
    }

    /// Moves on from the outcome or the run with which the code around it went on. False if
    /// nothing is left.
    pub(in crate::execution) fn advance(&mut self) -> bool {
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
    fn finish_state(&mut self) -> bool {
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
pub(in crate::execution) struct OpenRegion {
    pub(in crate::execution) exploration: Exploration,
    pub(super) entry: Mark,
    ordinal: u64,
    is_resumed: bool,
    /// The size of the arena and the next symbol when the current run began.
    run_start: (u32, u32),
}

/// What a region does next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Next {
    /// Run the code from the state in which the region was entered.
    Enter,
    /// Run the code from the state just written, which this many iterations led to.
    Resume(u64),
    /// The round is complete.
    RoundOver,
    /// Go on after the region, from the outcome just written.
    Leave,
}

/// Where the state at the end of a run goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Ending {
    /// To the next round, after so many iterations in all.
    Repeat { iterations: u64 },
    /// To the outcomes.
    Leave,
}

impl Engine {
    pub(super) fn region(&mut self) -> &mut OpenRegion {
        self.regions.last_mut().expect("a region is open")
    }

    pub(super) fn open_region(&mut self, place: Place) {
        let (ordinal, earlier) = self.schedule.enter_region();
        let is_resumed = earlier.is_some();
        let mut exploration = earlier.map_or_else(
            || Exploration {
                place,
                phase: Phase::First,
                schedule: Schedule::default(),
                iterations: 0,
                next_iterations: 0,
                repeating: Groups::default(),
                leaving: Groups::default(),
                has_alternatives: false,
                watch: Watch::default(),
            },
            |earlier| *earlier,
        );
        if exploration.place != place {
            self.stop(unrepeatable(place));
        }
        exploration.schedule.rewind();
        std::mem::swap(&mut exploration.schedule, &mut self.schedule);
        let entry = self.mark();
        self.regions.push(OpenRegion {
            exploration,
            entry,
            ordinal,
            is_resumed,
            run_start: (0, 0),
        });
    }

    /// Hands the region back to the code around it, with whatever it has left to do.
    pub(super) fn close_region(&mut self) {
        let Some(OpenRegion { mut exploration, ordinal, is_resumed, .. }) = self.regions.pop()
        else {
            return;
        };
        std::mem::swap(&mut exploration.schedule, &mut self.schedule);
        let mut misstep = exploration.schedule.unreached();
        exploration.has_alternatives |= match &exploration.phase {
            Phase::Over(outcomes) => outcomes.len() > 1,
            Phase::First => exploration.schedule.has_forked,
            Phase::Round(_) => true,
        };
        let is_plain = matches!(exploration.phase, Phase::First) && exploration.schedule.is_empty();
        let place = exploration.place;
        if (is_resumed || !is_plain) && !self.schedule.leave_region(ordinal, Box::new(exploration))
        {
            misstep = Some(place);
        }
        if let Some(place) = misstep {
            self.record.stop.get_or_insert(unrepeatable(place));
        }
    }

    /// Sets the path up for what comes next, and writes any state to load into `saved`.
    pub(super) fn begin_run(&mut self, saved: &mut Saver) -> Next {
        let (place, paths) = (self.region().exploration.place, self.schedule.extra_paths + 1);
        self.enforce(Limit::Paths, paths, place);
        self.tick(place);
        let Exploration { phase, iterations, .. } = &mut self.region().exploration;
        let (phase, iterations) = (replace(phase, Phase::First), *iterations);
        let (next, state) = match &phase {
            Phase::First => (Next::Enter, None),
            Phase::Round(states) if states.is_empty() => (Next::RoundOver, None),
            Phase::Round(states) => (Next::Resume(iterations), states.last()),
            Phase::Over(outcomes) => (Next::Leave, outcomes.last()),
        };
        if let Some(state) = state {
            self.import(state, saved);
        }
        let is_dead_end = next == Next::Leave && state.is_none();
        let run_start = (self.arena.len(), self.context.next_symbol);
        let region = self.region();
        (region.exploration.phase, region.run_start) = (phase, run_start);
        if is_dead_end {
            abandon();
        }
        next
    }

    /// Whether the current run is the only one, so that it has nothing to be merged with.
    pub(super) fn is_alone(&mut self) -> bool {
        let has_forked = self.schedule.has_forked;
        let Exploration { phase, repeating, .. } = &self.region().exploration;
        let is_only_state = match phase {
            Phase::Round(states) => states.len() == 1,
            _ => true,
        };
        !has_forked && is_only_state && repeating.is_empty()
    }

    pub(super) fn is_first_round(&mut self) -> bool {
        matches!(self.region().exploration.phase, Phase::First)
    }

    /// The state from which the current run began, after the first round.
    pub(super) fn run_origin(&self) -> Option<&Snapshot> {
        match &self.regions.last()?.exploration.phase {
            Phase::Round(states) => states.last(),
            _ => None,
        }
    }

    /// Whether a run over a state of `floats` values has grown enough to be worth compacting.
    pub(super) fn is_run_long(&mut self, floats: usize) -> bool {
        let (nodes, symbols) = self.region().run_start;
        (self.arena.len() - nodes) as usize > VALUES_PER_RUN + 2 * floats
            || (self.context.next_symbol - symbols) as usize > floats.max(self.settings.symbols / 4)
    }

    /// Ends the current run, keeps the state that it reached, if any, and takes the path back to the
    /// region's entry.
    pub(super) fn end_run(&mut self, reached: Option<&Saver>, ending: Ending) {
        let entry = self.region().entry.clone();
        let state = reached.and_then(|saved| self.export(saved, &entry));
        self.undo(&entry);
        if let Ending::Repeat { iterations } = ending {
            let next = &mut self.region().exploration.next_iterations;
            *next = iterations.max(*next);
        }
        if let Some(state) = state {
            self.add_to_group(state, ending != Ending::Leave);
        }
        if !self.next_path() {
            if self.record.stop.is_some() {
                abandon();
            }
            self.schedule.extra_paths = 0;
            self.region().exploration.phase.finish_state();
        }
    }

    fn groups(&mut self, repeats: bool) -> &mut Groups {
        let exploration = &mut self.region().exploration;
        if repeats { &mut exploration.repeating } else { &mut exploration.leaving }
    }

    fn add_to_group(&mut self, state: Snapshot, repeats: bool) {
        self.region().exploration.watch.has_left |= !repeats;
        if let Some(full) = self.groups(repeats).add(state) {
            let joined = self.join(full);
            self.groups(repeats).add(joined);
        }
        let place = self.region().exploration.place;
        let (count, bytes) = (self.groups(repeats).len(), self.groups(repeats).bytes());
        self.enforce(Limit::Values, count as u64, place);
        self.enforce(Limit::Memory, bytes as u64, place);
    }

    /// The states that the round has led to, joined and reduced.
    pub(super) fn take_round(&mut self) -> Vec<Snapshot> {
        let first_own = self.context.next_symbol;
        let groups = take(self.groups(true));
        let mut states: Vec<Snapshot> = groups.into_groups().map(|g| self.join(g)).collect();
        self.count_layouts(&states);
        for state in &mut states {
            // Only the state mentions the loop's own symbols, and it is in the newest frame.
            state.frame.retain(|step| step.symbol < first_own);
            let mut forms: Vec<_> = (state.own.iter_mut())
                .filter_map(|value| value.form.as_mut().filter(|form| form.is_finite()))
                .collect();
            #[cfg(feature = "plots")]
            let first_new = state.context.next_symbol;
            reduce_order(
                &mut forms,
                self.settings.symbols,
                first_own,
                &mut state.context.next_symbol,
            );
            #[cfg(feature = "plots")]
            self.note_reduction(first_new..state.context.next_symbol);
        }
        // An input of the next round then has the same symbol from every state.
        let next_symbol = states.iter().map(|state| state.context.next_symbol).max().unwrap_or(0);
        states.iter_mut().for_each(|state| state.context.next_symbol = next_symbol);
        states
    }

    /// Starts a round from `states`, with nothing left of an earlier one.
    pub(super) fn start_round(&mut self, states: Vec<Snapshot>) {
        self.schedule = Schedule::default();
        let exploration = &mut self.region().exploration;
        exploration.repeating = Groups::default();
        exploration.iterations = exploration.next_iterations;
        exploration.phase = Phase::Round(states);
    }

    /// The outcomes so far, joined.
    pub(super) fn take_outcomes(&mut self) -> Vec<Snapshot> {
        let groups = take(self.groups(false));
        let outcomes: Vec<Snapshot> = groups.into_groups().map(|group| self.join(group)).collect();
        self.count_layouts(&outcomes);
        outcomes
    }

    /// Counts the `states` that only their layouts keep apart against the plan's allowance.
    pub(super) fn count_layouts(&mut self, states: &[Snapshot]) {
        let [first, _, ..] = states else { return };
        self.add_layout_surplus(layout::surplus(states.iter().map(|state| &state.words)), first);
    }

    /// Counts `surplus` states of the size of `state`.
    pub(super) fn add_layout_surplus(&mut self, surplus: usize, state: &Snapshot) {
        self.record.layout_surplus += (surplus * (state.words.len() + state.slots.len())) as u64;
        if self.plan.most_layout_surplus.is_some_and(|most| self.record.layout_surplus > most) {
            let (limit, value) = (Limit::States, surplus as u64);
            self.stop(Stop::Limit { limit, value, place: self.place });
        }
    }

    pub(super) fn finish_region(&mut self, mut outcomes: Vec<Snapshot>) {
        self.schedule = Schedule::default();
        outcomes.reverse();
        self.region().exploration.phase = Phase::Over(outcomes);
    }

    pub(super) fn is_region_over(&mut self) -> bool {
        matches!(self.region().exploration.phase, Phase::Over(_))
    }
}
