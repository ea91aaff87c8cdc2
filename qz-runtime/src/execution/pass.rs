//! One pass: the closure, run over every path.

use std::cell::Cell;
use std::time::Instant;

use super::engine::{Engine, Mark, RUNNING, running};
use super::panics::survives;
use super::schedule::{Schedule, unrepeatable};
use super::unwinding::attempt;
use super::{Focus, Limit, Picker, Record, RepetitionTest, Restrictions, Settings, Value, stack};
use crate::interval::Interval;

/// The user's closure, with its result as a value.
pub(crate) type Closure<'a> = dyn Fn() -> Option<Value> + Sync + 'a;

/// What one pass of an analysis is to do.
#[derive(Clone, Debug, Default)]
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
    /// Stops at a loop that stalls or has this many undecided exits, in place of widening it.
    pub(crate) patience: Option<u64>,
    pub(crate) focus: Option<Focus>,
    pub(crate) claim: Option<Interval>,
    pub(crate) wants_leads: bool,
    pub(crate) wants_profiles: bool,
    /// How many programs of each kind the pass may still solve.
    pub(crate) linear_programs: u32,
    pub(crate) semidefinite_programs: u32,
    pub(crate) deadline: Option<Instant>,
    #[cfg(feature = "plots")]
    pub(crate) detail: Option<super::DetailRequest>,
}

impl Plan {
    pub(super) fn is_late(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() > deadline)
    }
}

thread_local! {
    /// The previous pass's engine, for its buffers.
    static SPARE: Cell<Option<Box<Engine>>> = const { Cell::new(None) };
}

/// Runs `closure` over every path that the plan allows.
pub(crate) fn run_pass(
    closure: &dyn Fn() -> Option<Value>,
    settings: &Settings,
    plan: Plan,
) -> Record {
    stack::with_room(|| run_paths(closure, settings, plan))
}

fn run_paths(closure: &dyn Fn() -> Option<Value>, settings: &Settings, plan: Plan) -> Record {
    let mut engine = SPARE.take().unwrap_or_else(Engine::new);
    engine.draws.reset(&plan.restrictions);
    (engine.settings, engine.plan, engine.operations) = (*settings, plan, 0);
    let outer = RUNNING.replace(Some(engine));

    let start = Mark::default();
    let mut has_path = true;
    while has_path {
        let finished = survives(|| {
            running(|engine| engine.begin_path(&start));
            let result = closure();
            attempt(|| running(|engine| engine.end_path(result)));
        });
        has_path = running(|engine| {
            engine.record.finished_paths += u64::from(finished);
            engine.next_path()
        });
    }

    let mut engine = RUNNING.replace(outer).expect("the pass installed its engine");
    let record = Record { operations: engine.operations, ..std::mem::take(&mut engine.record) };
    if engine.arena.is_modest() {
        engine.schedule = Schedule::default();
        SPARE.set(Some(engine));
    }
    record
}

impl Engine {
    fn begin_path(&mut self, start: &Mark) {
        self.undo(start);
        self.regions.clear();
        (self.step, self.last_decision, self.muted, self.depth) = (None, None, false, 0);
        self.enforce(Limit::Paths, self.schedule.extra_paths + 1, self.place);
    }

    fn end_path(&mut self, result: Option<Value>) {
        if let Some(result) = result {
            let result = self.operand(result);
            self.record_output(None, result);
        }
        self.check_size();
    }

    /// Moves the innermost schedule on from a path that has ended in any way.
    pub(super) fn next_path(&mut self) -> bool {
        if let Some(place) = self.schedule.unreached() {
            self.record.stop.get_or_insert(unrepeatable(place));
        }
        self.record.stop.is_none() && self.schedule.advance()
    }
}
