//! What a loop reads and sets of the pass that it runs in.

use std::time::Instant;

use crate::explore::{Boxes, Cases, Effort, StepDraws, StoredState, drive, if_running, running};
use crate::form::Symbol;
use crate::interval::Interval;
use crate::path::{Entry, Path, Rules, Snapshot};
use crate::record::{Draw, LATE, Limit, Log, Maker, Obstacle, Place, Stop};

/// A loop that has some invariant looks for a better one within this share of its limits.
const SHARE_OF_LIMITS: f64 = 0.6;

/// It lives as long as the search in one loop, whose region is open, and then puts the pass back as
/// it found it.
pub(super) struct Surroundings {
    place: Place,
    began: Instant,
    /// Once there is some invariant: the count of operations at which to stop looking for a better.
    pub(super) budget: Option<u64>,
    step: Option<usize>,
    is_muted: bool,
    cases: Cases,
    asides: usize,
    rules: Rules,
    draws: Option<StepDraws>,
}

impl Surroundings {
    pub(super) fn enter(place: Place) -> Self {
        running(|pass| {
            pass.recorder.thresholds.clear();
            Surroundings {
                place,
                began: Instant::now(),
                budget: None,
                step: pass.recorder.step,
                is_muted: pass.recorder.is_muted,
                cases: std::mem::take(&mut pass.cases),
                asides: pass.recorder.asides.len(),
                rules: *pass.path.rules(),
                draws: pass.draws.in_step.take(),
            }
        })
    }

    /// What follows is that `step`, or any late one. Nothing of a trial is recorded.
    pub(super) fn begin_step(&self, step: Option<usize>, is_trial: bool) {
        running(|pass| {
            pass.recorder.is_muted = self.is_muted || is_trial;
            pass.recorder.step = self.step.or(step).or(Some(LATE));
        });
    }

    /// Records what may happen at `step`.
    pub(super) fn commit_step(&self, log: Log, step: usize) {
        self.begin_step(Some(step), false);
        running(|pass| {
            if self.step.is_none() {
                pass.begin_step(step);
            }
            pass.recorder.commit(log, &pass.path, None);
        });
    }

    /// Records what may happen at any step from `first` on, up to an `end` if there is one.
    pub(super) fn commit_late(&self, log: Log, first: usize, end: Option<usize>) {
        self.begin_step(None, false);
        let steps = end.filter(|_| self.step.is_none()).map(|end| first..end);
        running(|pass| pass.recorder.commit(log, &pass.path, steps));
    }

    /// Reads the path as the loop found it, on which stored states rest.
    pub(super) fn at_entry<R>(&self, read: impl FnOnce(&Path) -> R) -> R {
        running(|pass| read(&pass.path))
    }

    pub(super) fn rules(&self) -> &Rules {
        &self.rules
    }

    /// Lets values keep their small terms, and states so many `more` symbols; or with `None`, not.
    pub(super) fn allow_terms(&self, more: Option<usize>) {
        let symbols = self.rules.symbols.saturating_add(more.unwrap_or(0));
        let keeps_small_terms = more.is_some() || self.rules.keeps_small_terms;
        running(|pass| pass.path.set_rules(Rules { symbols, keeps_small_terms, ..self.rules }));
    }

    /// How many operations of steps have not been linear so far, and how many of those, or of their
    /// decisions, have had several pieces.
    pub(super) fn bends(&self) -> [u64; 2] {
        running(|pass| pass.recorder.bends())
    }

    /// Whether the pass has drawn an input that a search could split.
    pub(super) fn has_parameters(&self) -> bool {
        let can_split = |draw: &Draw| draw.can_split && !draw.range.is_point();
        running(|pass| pass.recorder.so_far().draws.iter().any(can_split))
    }

    pub(super) fn boxes_around(&self, states: &[StoredState]) -> Boxes {
        self.at_entry(|path| Boxes::around(states, path))
    }

    pub(super) fn states_of(&self, boxes: &Boxes) -> Vec<StoredState> {
        running(|pass| boxes.states(&pass.path, &pass.draws.counts))
    }

    /// The first symbol that is the loop's own.
    pub(super) fn first_symbol(&self) -> Symbol {
        self.at_entry(Path::next_symbol)
    }

    /// A state after any number of steps, whose forms have so many `symbols` of the loop's own.
    pub(super) fn state_of(
        &self,
        words: &[u64],
        entries: impl Iterator<Item = Entry>,
        symbols: usize,
    ) -> StoredState {
        running(|pass| {
            let (mut floats, mut counts) =
                (Snapshot::of(entries, &pass.path), pass.draws.counts.clone());
            let own = floats.next_symbol()..floats.next_symbol() + symbols as Symbol;
            floats.skip_to_symbol(own.end);
            pass.recorder.symbols(own, Maker::Reduction, self.place);
            counts.forget();
            StoredState { words: words.to_vec(), floats, counts }
        })
    }

    /// The work of the pass so far.
    pub(super) fn operations(&self) -> u64 {
        running(|pass| pass.meter.operations)
    }

    /// Whether the budget is used up, or the limits on time and work are near.
    pub(super) fn is_spent(&self) -> bool {
        self.budget.is_some_and(|most| {
            running(|it| {
                it.meter.operations > most || !it.meter.has_room(self.began, SHARE_OF_LIMITS)
            })
        })
    }

    /// Ends the pass if it is out of time.
    pub(super) fn check_time(&self) {
        drive(|pass| pass.meter.check_work(&pass.path));
    }

    pub(super) fn most_states(&self) -> usize {
        usize::try_from(running(|pass| pass.settings.limit(Limit::States))).unwrap_or(usize::MAX)
    }

    pub(super) fn effort(&self) -> Effort {
        running(|pass| pass.settings.effort)
    }

    /// The observed name that the pass is after, and a range for it that would be tight enough.
    pub(super) fn aim(&self) -> Option<(String, Interval)> {
        running(|pass| pass.recorder.aim())
    }

    /// Constants that the step has limited values to or compared them with.
    pub(super) fn thresholds(&self) -> Vec<f64> {
        running(|pass| pass.recorder.thresholds.clone())
    }

    /// Notes that more effort might give tighter bounds.
    pub(super) fn note_spared_effort(&self) {
        running(|pass| pass.recorder.spared_effort());
    }

    pub(super) fn note_leap(&self, is_tight: bool) {
        running(|pass| pass.recorder.leap(is_tight));
    }

    /// Notes that the invariant bounds a growing float only by this `magnitude`.
    pub(super) fn note_growth(&self, name: String, magnitude: f64) {
        let stop = Stop::NoInvariant { obstacle: Obstacle::Growth(name), place: self.place };
        running(|pass| pass.recorder.growth(stop, magnitude));
    }

    /// Ends the pass, for want of an invariant around the `reached` states.
    pub(super) fn give_up(&self, reached: &Boxes, obstacle: Obstacle) -> ! {
        let states = self.states_of(reached);
        match drive::<std::convert::Infallible>(|pass| {
            pass.count_layouts(&states)?;
            pass.stop(Stop::NoInvariant { obstacle, place: self.place })
        }) {}
    }
}

impl Drop for Surroundings {
    fn drop(&mut self) {
        if_running(|pass| {
            (pass.recorder.step, pass.recorder.is_muted) = (self.step, self.is_muted);
            (pass.cases, pass.draws.in_step) = (self.cases, self.draws.take());
            pass.recorder.asides.truncate(self.asides);
            pass.path.set_rules(self.rules);
        });
    }
}
