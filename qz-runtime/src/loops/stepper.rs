//! Takes sets of states through the step of a loop. With its [`Surroundings`], this is all that the
//! search for an invariant knows of the pass.

use std::cell::Cell;
use std::mem::{replace, take};

use super::effects::Effects;
use super::relations::{Law, Quadric};
use super::surroundings::Surroundings;
use super::system::System;
use crate::explore::{
    Cases, Ending, Next, Saver, StepDraw, StepDraws, StoredState, drive, explore, refuse, running,
};
use crate::path::Value;
use crate::record::{Log, Place, Stop};

/// A step has at most this many paths that are not merged: in a probe, and otherwise.
const MOST_UNMERGED: [usize; 2] = [1024, 81];
/// The linear programs that each path of a probe may solve.
const PROGRAMS_OF_A_PROBE: u32 = 1;

/// Which steps of the loop a step of the analysis stands for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// None: the states may be unreachable, and nothing is recorded.
    Trial,
    /// This step.
    Step(usize),
    /// Any late step.
    Late,
}

/// What became of the states that satisfy a condition.
#[derive(Default)]
pub(super) struct Probe {
    /// Those that still do after a step.
    pub(super) images: Vec<StoredState>,
    /// Whether some may not.
    pub(super) may_leave: bool,
    pub(super) effects: Effects,
    pub(super) inputs: Vec<StepDraw>,
}

/// The condition of a probe: the user's invariant, and these quadrics.
struct Gate<'a> {
    quadrics: &'a [Quadric],
    /// If not, the states are only tested.
    takes_step: bool,
    may_leave: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Entering,
    Stepping,
    /// After so many paths had been dropped.
    Leaving(u64),
    Left,
    Arrived,
}

pub(super) struct Stepper<'a> {
    pub(super) around: Surroundings,
    system: &'a mut dyn System,
    start: Saver,
    saved: Saver,
    /// The panics of the steps that are being set aside.
    effects: Effects,
    /// Each holds at the start, and every step so far has been seen to keep it.
    laws: Vec<Law>,
    /// How many values follow the state's own floats, and go through each step untouched.
    carried: usize,
    /// Under `Pieces`, not even the ends of the paths are joined.
    cases: Cases,
    merges_probes: bool,
}

impl<'a> Stepper<'a> {
    /// The loop's region must be open.
    pub(super) fn new(system: &'a mut dyn System, place: Place) -> Self {
        let mut start = Saver::default();
        system.state().save(&mut start);
        let (around, (saved, effects, laws)) = (Surroundings::enter(place), Default::default());
        Stepper {
            around,
            system,
            start,
            saved,
            effects,
            laws,
            carried: 0,
            cases: Cases::Merged,
            merges_probes: false,
        }
    }

    /// The state before any step has been taken.
    pub(super) fn start(&self) -> Vec<StoredState> {
        let mut start = Vec::from_iter(drive(|pass| pass.export(&self.start)));
        running(|pass| pass.rewind());
        start.iter_mut().for_each(|state| state.counts.forget());
        start
    }

    /// Relates the floats by the law with these `terms`, if the start obeys one, until a step breaks
    /// it. No step that counts may have been taken.
    pub(super) fn adopt_law(&mut self, terms: Vec<(f64, usize)>) -> Option<()> {
        let law = self.around.at_entry(|path| Law::of(terms, &self.start.floats, path))?;
        self.laws.push(law);
        Some(())
    }

    /// A step that breaks a law drops it, and whatever was shown while it stood is void.
    pub(super) fn standing_laws(&self) -> usize {
        self.laws.len()
    }

    /// Runs `steps`, and returns their effects.
    pub(super) fn aside<R>(&mut self, steps: impl FnOnce(&mut Self) -> R) -> (R, Effects) {
        running(|pass| pass.recorder.asides.push(Log::default()));
        let result = steps(self);
        self.effects.log = running(|pass| pass.recorder.asides.pop()).unwrap_or_default();
        (result, take(&mut self.effects))
    }

    /// Runs `steps` on states that have so many further `values` and `symbols`.
    pub(super) fn carrying<R>(
        &mut self,
        (values, symbols): (usize, usize),
        cases: Cases,
        steps: impl FnOnce(&mut Self) -> R,
    ) -> R {
        self.around.allow_terms(Some(symbols));
        (self.carried, self.cases) = (values, cases);
        let result = steps(self);
        (self.carried, self.cases) = (0, Cases::Merged);
        self.around.allow_terms(None);
        result
    }

    /// One step, over every path from `states`. Unless it is a trial, its effects must be set aside.
    ///
    /// `None` if a step other than an unrolled one broke a law or hit a limit, for which its states
    /// may be to blame. Any other stop ends the pass.
    pub(super) fn advance(
        &mut self,
        states: Vec<StoredState>,
        purpose: Purpose,
    ) -> Option<Vec<StoredState>> {
        self.round(states, purpose, None)
    }

    /// A late step from those of `state` that satisfy the user's invariant and the `quadrics`. One that
    /// `is_sliced` ends at the first path that may leave them.
    pub(super) fn probe(
        &mut self,
        state: StoredState,
        quadrics: &[Quadric],
        draws: StepDraws,
        is_sliced: bool,
    ) -> Option<Probe> {
        let mut counted = state.clone();
        counted.counts.begin_step();
        let programs = running(|pass| {
            pass.draws.in_step = Some(draws.clone());
            pass.solvers.linear_programs
        });
        self.cases = match self.merges_probes {
            true => Cases::Merged,
            false if is_sliced => Cases::Slices,
            false => Cases::Unmerged,
        };
        self.around.allow_terms(is_sliced.then_some(0));
        let mut gate = Gate { quadrics, takes_step: true, may_leave: false };
        let (images, effects) =
            self.aside(|this| this.round(vec![counted], Purpose::Late, Some(&mut gate)));
        self.around.allow_terms(None);
        self.cases = Cases::Merged;
        let inputs = running(|pass| {
            pass.solvers.linear_programs = programs;
            pass.draws.in_step.take().unwrap_or_default().met
        });
        match images {
            Some(images) => Some(Probe { images, may_leave: gate.may_leave, effects, inputs }),
            None if is_sliced => Some(Probe { may_leave: true, inputs, ..Probe::default() }),
            None if replace(&mut self.merges_probes, true) => None,
            None => self.probe(state, quadrics, draws, false),
        }
    }

    /// Whether all of `states` satisfy the user's invariant and the `quadrics`.
    pub(super) fn all_satisfy(&mut self, states: Vec<StoredState>, quadrics: &[Quadric]) -> bool {
        let mut gate = Gate { quadrics, takes_step: false, may_leave: false };
        self.round(states, Purpose::Trial, Some(&mut gate)).is_some() && !gate.may_leave
    }

    /// The path to each float of `state`.
    pub(super) fn names(&mut self, state: &StoredState) -> Vec<String> {
        running(|pass| pass.import(state, &mut self.saved));
        self.saved.restore(self.system.state());
        let names = Saver::float_names(self.system.state());
        running(|pass| pass.rewind());
        self.start.restore(self.system.state());
        names
    }

    fn round(
        &mut self,
        states: Vec<StoredState>,
        purpose: Purpose,
        mut gate: Option<&mut Gate<'_>>,
    ) -> Option<Vec<StoredState>> {
        let (is_unrolled, laws) = (matches!(purpose, Purpose::Step(_)), self.laws.len());
        let most_paths = MOST_UNMERGED[usize::from(gate.is_none())];
        // The ends of slices are many, and only their ranges count.
        let is_apart = matches!(self.cases, Cases::Pieces | Cases::Slices);
        running(|pass| pass.start_round(states));
        for paths in 0.. {
            if drive(|pass| pass.begin_run(&mut self.saved)) == Next::RoundOver {
                break;
            }
            let has_arrived = self.follow_path(purpose, gate.as_deref_mut());
            self.saved.words.extend(is_apart.then_some(paths as u64));
            let is_stuck = self.laws.len() < laws
                || (self.cases != Cases::Merged && paths >= most_paths)
                || (self.cases == Cases::Slices && gate.as_ref().is_some_and(|it| it.may_leave));
            let is_given_up = drive(|pass| {
                let is_limit = matches!(pass.meter.stopped, Some(Stop::Limit { .. }));
                if !is_unrolled && (is_limit || (is_stuck && pass.meter.stopped.is_none())) {
                    pass.meter.stopped = None;
                    pass.rewind();
                    return pass.meter.check_size(&pass.path).map(|()| true);
                }
                let reached = has_arrived.then_some(&self.saved);
                pass.end_run(reached, Ending::Repeat { iterations: 1 }).map(|()| false)
            });
            if is_given_up {
                return None;
            }
        }
        let mut states = drive(|pass| pass.take_round());
        states.iter_mut().filter(|_| is_apart).for_each(|state| _ = state.words.pop());
        Some(states)
    }

    /// Takes the saved state through one path of the step. Returns whether that reached its end.
    fn follow_path(&mut self, purpose: Purpose, gate: Option<&mut Gate<'_>>) -> bool {
        let carried = self.saved.floats.split_off(self.saved.floats.len() - self.carried);
        let stage = Cell::new(Stage::Entering);
        if let Some(Err(panic)) = explore(|| self.run_step(purpose, gate.as_deref(), &stage)) {
            if stage.get() == Stage::Stepping && purpose != Purpose::Trial {
                running(|pass| {
                    pass.rewind();
                    let origin = pass.run_origin().expect("a step starts from a state");
                    let boxes = self.effects.panics.entry(panic.site()).or_default();
                    boxes.add_states(std::slice::from_ref(origin), &pass.path);
                });
            } else if let Stage::Leaving(_) = stage.get() {
                stage.set(Stage::Left);
            }
            panic.dismiss();
        }
        running(|pass| pass.cases = Cases::Merged);
        if let Some(gate) = gate {
            // The program does not evaluate the condition, so an `assume` in it drops nothing.
            let drops = running(|pass| pass.recorder.drops);
            gate.may_leave |= stage.get() == Stage::Left
                || matches!(stage.get(), Stage::Leaving(before) if before != drops);
        }
        self.saved.clear();
        self.system.state().save(&mut self.saved);
        // Even a path that did not arrive leaves its references to the next.
        if self.saved.pins != self.start.pins {
            refuse("changing a reference in the state of `forever`");
        }
        let has_arrived = stage.get() == Stage::Arrived;
        if has_arrived && !self.laws.is_empty() {
            let (laws, floats) = (&mut self.laws, &self.saved.floats);
            self.around.at_entry(|path| laws.retain(|law| law.holds_of(floats, path)));
        }
        self.saved.floats.extend(carried);
        has_arrived
    }

    fn run_step(&mut self, purpose: Purpose, gate: Option<&Gate<'_>>, stage: &Cell<Stage>) {
        for law in &self.laws {
            drive(|pass| Ok(law.apply(&mut self.saved.floats, &mut pass.path)?));
        }
        self.saved.restore(self.system.state());
        if gate.is_none_or(|gate| gate.takes_step) {
            if gate.is_some_and(|gate| !self.satisfies(gate, 0)) {
                return;
            }
            stage.set(Stage::Stepping);
            let step = if let Purpose::Step(step) = purpose { Some(step) } else { None };
            self.around.begin_step(step, purpose == Purpose::Trial);
            running(|pass| pass.cases = self.cases);
            self.system.step();
        }
        let Some(gate) = gate else { return stage.set(Stage::Arrived) };
        stage.set(Stage::Leaving(running(|pass| pass.recorder.drops)));
        let is_kept = self.satisfies(gate, PROGRAMS_OF_A_PROBE);
        stage.set(if is_kept { Stage::Arrived } else { Stage::Left });
    }

    fn satisfies(&mut self, gate: &Gate<'_>, programs: u32) -> bool {
        self.around.begin_step(None, true);
        let cases = if self.cases == Cases::Merged { Cases::Merged } else { Cases::Unmerged };
        running(|pass| (pass.solvers.linear_programs, pass.cases) = (programs, cases));
        let mut now = Saver::default();
        self.system.state().save(&mut now);
        let floats: &[Value] = &now.floats;
        let holds = gate.quadrics.iter().all(|it| it.holds_of(floats)) && self.system.keeps();
        running(|pass| pass.solvers.linear_programs = 0);
        holds
    }
}
