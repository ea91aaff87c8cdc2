//! Takes a pass through the rounds of its innermost region.
//!
//! A *run* starts from a state and follows one path. It goes on through iterations for as long as
//! nothing has forked, so straight-line loops copy their state only now and then, to free the arena.

use std::mem::{replace, swap, take};

use super::apart::{MOST_GROUPS, divide, may_divide, note_division};
use super::exploration::{Exploration, OpenRegion, Phase};
use super::groups::Groups;
use super::stored::StoredState;
use crate::explore::meter::Abandoned;
use crate::explore::pass::Pass;
use crate::explore::schedule::{Schedule, unrepeatable};
use crate::explore::state::{Saver, surplus};
use crate::path::{Operand, Path, Snapshot, is_past};
use crate::record::{AlarmKind, Limit, Maker, Place, Stop};

/// A run that has not forked ends after making this many values, plus two for each in the state.
const VALUES_PER_RUN: usize = 96;

/// A loop that counts its rounds cannot be widened, and most such loops end by their count. So the
/// pass over all inputs has this many times the patience with one.
const COUNTED_PATIENCE: u64 = 32;

/// What a region does next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Next {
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
pub(crate) enum Ending {
    /// To the next round, after so many iterations in all.
    Repeat { iterations: u64 },
    /// To the outcomes.
    Leave,
}

impl Pass {
    fn region(&mut self) -> &mut OpenRegion {
        self.regions.last_mut().expect("a region is open")
    }

    fn exploration(&mut self) -> &mut Exploration {
        &mut self.region().exploration
    }

    pub(crate) fn open_region(&mut self, place: Place) -> Result<(), Abandoned> {
        let (ordinal, earlier) = self.schedule.enter_region();
        let is_resumed = earlier.is_some();
        let mut exploration = earlier.map_or_else(|| Exploration::new(place), |earlier| *earlier);
        if exploration.place != place {
            return self.stop(unrepeatable(place));
        }
        exploration.schedule.rewind();
        swap(&mut exploration.schedule, &mut self.schedule);
        let (entry, counts, run_start) = (self.path.mark(), self.draws.counts.clone(), (0, 0));
        self.regions.push(OpenRegion {
            exploration,
            entry,
            counts,
            ordinal,
            is_resumed,
            run_start,
        });
        Ok(())
    }

    /// Hands the region back to the code around it, with whatever it has left to do.
    pub(crate) fn close_region(&mut self) {
        let Some(OpenRegion { mut exploration, ordinal, is_resumed, .. }) = self.regions.pop()
        else {
            return;
        };
        swap(&mut exploration.schedule, &mut self.schedule);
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
            _ = self.meter.stop(unrepeatable(place));
        }
    }

    /// Sets the path up for what comes next, and writes any state to load into `saved`.
    pub(crate) fn begin_run(&mut self, saved: &mut Saver) -> Result<Next, Abandoned> {
        let (place, paths) = (self.exploration().place, self.schedule.extra_paths + 1);
        self.meter.enforce(Limit::Paths, paths, place)?;
        self.tick(place)?;
        if !self.is_first_round() {
            self.check_deadline()?;
        }
        let Exploration { phase, iterations, .. } = self.exploration();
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
        let run_start = (self.path.node_count(), self.path.next_symbol());
        let region = self.region();
        (region.exploration.phase, region.run_start) = (phase, run_start);
        if is_dead_end { Err(Abandoned) } else { Ok(next) }
    }

    /// The same, after moving to the next round or to the outcomes if this round is over.
    pub(super) fn begin_next(
        &mut self,
        saved: &mut Saver,
        is_bounded: bool,
    ) -> Result<Next, Abandoned> {
        if is_bounded {
            self.exploration().allowance.get_or_insert_default();
        }
        let next = self.begin_run(saved)?;
        if next != Next::RoundOver {
            return Ok(next);
        }
        let mut states = self.take_round()?;
        if !is_bounded && !states.is_empty() {
            self.watch_round(&mut states)?;
        }
        if states.is_empty() {
            let outcomes = self.take_joined(false)?;
            self.finish_region(outcomes);
        } else {
            let place = self.exploration().place;
            self.meter.enforce(Limit::States, states.len() as u64, place)?;
            self.start_round(states);
        }
        self.begin_run(saved)
    }

    fn watch_round(&mut self, states: &mut Vec<StoredState>) -> Result<(), Abandoned> {
        let surplus = self.exploration().watch.layout_surplus(&states[0]);
        self.add_layout_surplus(surplus, &states[0])?;
        let (limit, is_whole) = (Limit::UndecidedIterations, self.plan.restrictions.is_empty());
        // The states of a trial step need not be reachable, so concrete runs say nothing of them.
        let patience = self.plan.patience.filter(|_| !(is_whole && self.recorder.is_muted));
        let most_undecided = self.settings.limit(limit).min(patience.unwrap_or(u64::MAX));
        let region = self.regions.last_mut().expect("a region is open");
        let (Exploration { watch, place, .. }, counts) = (&mut region.exploration, &region.counts);
        let has_stalled = watch.go_on_from(states, (&self.path, counts), most_undecided);
        let (place, counted_exits) = (*place, watch.counted_exits());
        if let Some(patience) = patience {
            let most = if is_whole { COUNTED_PATIENCE * patience } else { patience };
            if counted_exits > most || has_stalled && !is_whole {
                return self.stop(Stop::Limit { limit, value: most, place });
            }
        }
        if has_stalled {
            self.meter.place = place;
            self.recorder.raise(AlarmKind::EndlessLoop, "loop", &self.path, &[], place);
        }
        Ok(())
    }

    /// Whether the current run is the only one, so that it has nothing to be merged with.
    pub(super) fn is_alone(&mut self) -> bool {
        let has_forked = self.schedule.has_forked;
        let Exploration { phase, repeating, .. } = self.exploration();
        let is_only_state = match phase {
            Phase::Round(states) => states.len() == 1,
            _ => true,
        };
        !has_forked && is_only_state && repeating.is_empty()
    }

    pub(super) fn is_first_round(&mut self) -> bool {
        matches!(self.exploration().phase, Phase::First)
    }

    /// The state from which the current run began, after the first round.
    pub(crate) fn run_origin(&self) -> Option<&StoredState> {
        match &self.regions.last()?.exploration.phase {
            Phase::Round(states) => states.last(),
            _ => None,
        }
    }

    /// Whether a run over a state of `floats` values has grown enough to be worth compacting.
    pub(super) fn is_run_long(&mut self, floats: usize) -> bool {
        let (nodes, symbols) = self.region().run_start;
        let most_symbols = floats.max(self.path.rules().symbols / 4);
        (self.path.node_count() - nodes) as usize > VALUES_PER_RUN + 2 * floats
            || (self.path.next_symbol() - symbols) as usize > most_symbols
    }

    /// Takes the path back to the region's entry.
    pub(crate) fn rewind(&mut self) {
        let region = self.regions.last().expect("a region is open");
        self.path.undo(&region.entry);
        self.draws.counts.clone_from(&region.counts);
    }

    /// Copies out the state in `saved`, unless its path proves impossible.
    pub(crate) fn export(&mut self, saved: &Saver) -> Result<Option<StoredState>, Abandoned> {
        let mut operands = Vec::with_capacity(saved.floats.len());
        for &value in &saved.floats {
            operands.push(self.operand(value)?);
        }
        // A join loses the path's constraints, so the ranges take what they can from them now.
        let bound = |path: &mut Path, operand: Operand| match self.schedule.has_forked {
            true => self.solvers.bound(path, operand),
            false => path.sharpen(operand),
        };
        let entry = &self.regions.last().expect("a region is open").entry;
        let floats = Snapshot::export(&mut self.path, &operands, entry, bound);
        self.check_solvers()?;
        Ok(floats.ok().map(|floats| {
            let (words, counts) = (self.settings.layout.words_of(saved), self.draws.counts.clone());
            StoredState { words, floats, counts }
        }))
    }

    /// Puts the path, which is as the region found it, in `state`, and writes that to `saved`.
    pub(crate) fn import(&mut self, state: &StoredState, saved: &mut Saver) {
        saved.clear();
        saved.words.extend_from_slice(&state.words);
        saved.floats.extend(state.floats.import(&mut self.path).map(|it| self.path.value(it)));
        self.draws.counts.clone_from(&state.counts);
        let symbols = state.floats.next_symbol()..self.path.next_symbol();
        self.recorder.symbols(symbols, Maker::Operation, self.meter.place);
    }

    /// Ends the current run, keeps the state that it reached, if any, and takes the path back to the
    /// region's entry.
    pub(crate) fn end_run(
        &mut self,
        reached: Option<&Saver>,
        ending: Ending,
    ) -> Result<(), Abandoned> {
        let state = reached.map_or(Ok(None), |saved| self.export(saved))?;
        self.rewind();
        if let Ending::Repeat { iterations } = ending {
            let next = &mut self.exploration().next_iterations;
            *next = iterations.max(*next);
        }
        if let Some(state) = state {
            self.add_to_group(state, ending != Ending::Leave)?;
        }
        if !self.next_path() {
            if self.meter.stopped.is_some() {
                return Err(Abandoned);
            }
            self.schedule.extra_paths = 0;
            self.exploration().phase.finish_state();
        }
        Ok(())
    }

    fn add_to_group(&mut self, state: StoredState, repeats: bool) -> Result<(), Abandoned> {
        self.exploration().watch.has_left |= !repeats;
        if let Some(full) = self.exploration().groups(repeats).add(state) {
            let joined = self.join(full)?;
            self.exploration().groups(repeats).add(joined);
        }
        let place = self.exploration().place;
        let groups = self.exploration().groups(repeats);
        let (count, bytes) = (groups.len(), groups.bytes());
        self.meter.enforce(Limit::Values, count as u64, place)?;
        self.meter.enforce(Limit::Memory, bytes as u64, place)
    }

    /// Copying, joining and reducing large states takes far longer than an operation.
    fn check_deadline(&mut self) -> Result<(), Abandoned> {
        if is_past(self.plan.deadline) { self.stop(Stop::OutOfTime) } else { Ok(()) }
    }

    fn join(&mut self, states: Vec<StoredState>) -> Result<StoredState, Abandoned> {
        let (first, place) = (next_symbol(&states), self.exploration().place);
        let is_single = states.len() == 1;
        let joined = StoredState::join(states, &mut self.path);
        if !is_single {
            self.check_deadline()?;
        }
        self.recorder.symbols(first..joined.floats.next_symbol(), Maker::Join, place);
        Ok(joined)
    }

    fn take_joined(&mut self, repeats: bool) -> Result<Vec<StoredState>, Abandoned> {
        let groups = take(self.exploration().groups(repeats));
        let may_divide =
            (1..=MOST_GROUPS).contains(&groups.len()) && may_divide(&self.regions, repeats);
        let (count, mut states) = (groups.len(), Vec::new());
        for group in groups.into_groups() {
            for part in if may_divide { divide(group, &self.path) } else { vec![group] } {
                states.push(self.join(part)?);
            }
        }
        note_division(&mut self.regions, repeats, states.len() > count);
        self.count_layouts(&states)?;
        Ok(states)
    }

    /// The states that the round has led to, joined and reduced.
    pub(crate) fn take_round(&mut self) -> Result<Vec<StoredState>, Abandoned> {
        let (mut states, place) = (self.take_joined(true)?, self.exploration().place);
        for StoredState { floats, .. } in &mut states {
            let first = floats.next_symbol();
            self.recorder.condensing(floats.reduce(&self.path));
            if floats.next_symbol() > first {
                self.recorder.symbols(first..floats.next_symbol(), Maker::Reduction, place);
                self.check_deadline()?;
            }
        }
        // An input of the next round then has the same symbol from every state.
        let next = next_symbol(&states);
        states.iter_mut().for_each(|state| state.floats.skip_to_symbol(next));
        Ok(states)
    }

    /// Starts a round from `states`, with nothing left of an earlier one.
    pub(crate) fn start_round(&mut self, states: Vec<StoredState>) {
        self.schedule = Schedule::default();
        let exploration = self.exploration();
        exploration.repeating = Groups::default();
        exploration.iterations = exploration.next_iterations;
        exploration.phase = Phase::Round(states);
    }

    /// Counts the `states` that only their layouts keep apart against the plan's allowance.
    pub(crate) fn count_layouts(&mut self, states: &[StoredState]) -> Result<(), Abandoned> {
        let [first, _, ..] = states else { return Ok(()) };
        let parts = states.chunk_by(|a, b| a.words == b.words).map(|alike| &alike[0].words);
        self.add_layout_surplus(surplus(parts), first)
    }

    /// Counts `surplus` states of the size of `state`.
    fn add_layout_surplus(&mut self, surplus: usize, state: &StoredState) -> Result<(), Abandoned> {
        let size = surplus * (state.words.len() + state.floats.len());
        let total = self.recorder.layout_surplus(size as u64);
        if self.plan.most_layout_surplus.is_some_and(|most| total > most) {
            let (limit, value) = (Limit::States, surplus as u64);
            return self.stop(Stop::Limit { limit, value, place: self.meter.place });
        }
        Ok(())
    }

    pub(crate) fn finish_region(&mut self, mut outcomes: Vec<StoredState>) {
        self.schedule = Schedule::default();
        outcomes.reverse();
        self.exploration().phase = Phase::Over(outcomes);
    }

    pub(crate) fn is_region_over(&mut self) -> bool {
        matches!(self.exploration().phase, Phase::Over(_))
    }
}

/// The first symbol that none of `states` has used.
fn next_symbol(states: &[StoredState]) -> u32 {
    states.iter().map(|state| state.floats.next_symbol()).max().unwrap_or(0)
}
