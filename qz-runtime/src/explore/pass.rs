//! The parts of a pass, and its paths' beginnings and ends.

use super::draws::{Counts, Draws};
use super::merge::{Exploration, OpenRegion};
use super::meter::{Abandoned, Meter};
use super::plan::Plan;
use super::schedule::{Schedule, unrepeatable};
use super::settings::{Cases, Settings};
use super::state::Saver;
use crate::interval::Interval;
use crate::path::{Mark, Operand, Path, Rules, Solvers, Value};
use crate::record::{Interest, Limit, Place, Record, Recorder, Stop, locate};

#[derive(Default)]
pub(crate) struct Pass {
    pub(crate) settings: Settings,
    pub(crate) plan: Plan,
    pub(crate) path: Path,
    pub(crate) draws: Draws,
    pub(crate) meter: Meter,
    pub(crate) recorder: Recorder,
    pub(crate) solvers: Solvers,
    /// The decisions of the innermost open region, or of the whole closure.
    pub(super) schedule: Schedule<Exploration>,
    pub(super) regions: Vec<OpenRegion>,
    pub(crate) cases: Cases,
    /// The operands of the latest comparison or cast, if it was left open.
    pub(super) last_decision: Option<[Interval; 2]>,
    /// The buffers of closed regions.
    #[expect(clippy::vec_box, reason = "the boxes are what is reused")]
    pub(super) spare_savers: Vec<Box<[Saver; 2]>>,
}

impl Pass {
    pub(super) fn start(&mut self, settings: &Settings, mut plan: Plan) {
        let Plan { claim, aim, wants_leads, wants_profiles, deadline, picker, .. } = plan;
        self.path.deadline = deadline;
        self.draws.start(&plan.restrictions, picker, wants_leads);
        self.meter = Meter::new(settings.limits, deadline);
        let (focus, observer) = (plan.focus.take(), plan.observer.take());
        self.recorder.start(Interest { focus, claim, aim, wants_leads, wants_profiles, observer });
        let Plan { linear_programs, semidefinite_programs, .. } = plan;
        self.solvers =
            Solvers { linear_programs, semidefinite_programs, deadline, ..Solvers::default() };
        (self.settings, self.plan) = (*settings, plan);
    }

    pub(super) fn finish(&mut self) -> Record {
        self.schedule = Schedule::default();
        let mut record = self.recorder.finish();
        (record.operations, record.stop) = (self.meter.operations, self.meter.stopped.take());
        record.fallbacks = std::mem::take(&mut self.solvers.fallbacks);
        record.has_cross_terms = self.solvers.met_cross_terms;
        record
    }

    /// `start` is the default mark and the default counts.
    pub(super) fn begin_path(&mut self, start: &(Mark, Counts)) -> Result<(), Abandoned> {
        self.path.undo(&start.0);
        self.path.set_rules(Rules { is_concrete: self.plan.native, ..self.settings.rules });
        self.draws.counts.clone_from(&start.1);
        self.regions.clear();
        self.recorder.asides.clear();
        (self.draws.in_step, self.cases) = (None, Cases::Merged);
        (self.recorder.step, self.recorder.is_muted) = (None, false);
        (self.last_decision, self.meter.depth) = (None, 0);
        self.meter.enforce(Limit::Paths, self.schedule.extra_paths + 1, self.meter.place)
    }

    /// Moves the innermost schedule on from a path that has ended in any way.
    pub(super) fn next_path(&mut self) -> bool {
        if let Some(place) = self.schedule.unreached() {
            _ = self.meter.stop(unrepeatable(place));
        }
        self.meter.stopped.is_none() && self.schedule.advance()
    }

    /// Counts an operation at `place`.
    #[inline]
    pub(crate) fn tick(&mut self, place: Place) -> Result<(), Abandoned> {
        self.meter.tick(place, &self.path)
    }

    pub(crate) fn stop<R>(&mut self, stop: Stop) -> Result<R, Abandoned> {
        Err(self.meter.stop(stop))
    }

    #[inline]
    pub(crate) fn operand(&mut self, value: Value) -> Result<Operand, Abandoned> {
        self.path.operand(value).ok_or_else(|| self.meter.stop(stale_value(self.meter.place)))
    }

    /// Stops the pass if the deadline has cut a solver short.
    pub(super) fn check_solvers(&mut self) -> Result<(), Abandoned> {
        if self.solvers.ran_late { self.stop(Stop::OutOfTime) } else { Ok(()) }
    }
}

#[cold]
fn stale_value(place: Place) -> Stop {
    Stop::Misuse(format!(
        "the `Quad` used at {} was made outside this run: by another analysis, on another thread, \
         or on another path. Keep values in local variables or in the state of `simulate`, and get \
         them out with `observe`",
        locate(place)
    ))
}
